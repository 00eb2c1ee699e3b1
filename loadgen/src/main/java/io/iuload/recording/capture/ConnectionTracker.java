package io.iuload.recording.capture;

import io.iuload.capture.CaptureReader;
import io.iuload.capture.CapturedConnection;
import io.iuload.capture.CapturedPdu;
import io.iuload.capture.DuplicateFilter;
import io.iuload.iu.Outbox;
import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.InitialUeMessageIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationRequestIesDecoder;
import io.iuload.ranap.StringView;
import java.util.concurrent.TimeUnit;

/** Follows each connection of a capture from its first message to its end, and adds its history to the recording. */
final class ConnectionTracker implements CaptureReader.Listener {
    private static final RecordedStep ORIGINATED =
            RecordedStep.of(StepKind.ORIGINATED).remark("the UE started this connection");
    private static final RecordedStep PAGE_NOT_SEEN =
            RecordedStep.of(StepKind.ORIGINATED).remark("the answer to a page that is not in the capture");
    private static final RecordedStep LOST = RecordedStep.of(StepKind.LOST).remark("the connection ended without one");
    private static final long MAX_GATEWAY_DELAY_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** Why the messages of a connection are not used. */
    private enum Unused {
        CUT("PDUs of connections that began before the capture"),
        MIRRORED("PDUs of connections seen both on Iuh and on Iu"),
        UNKNOWN_START("PDUs of connections that begin with neither Initial UE Message nor Relocation Request");

        private final String text;

        Unused(String text) {
            this.text = text;
        }
    }

    private final NasReader firstMessage = new NasReader();
    private final RanapPduDecoder pdu = new RanapPduDecoder();
    private final Recording recording;
    private final PendingPages pages;
    private final RelocationMatcher relocations = new RelocationMatcher();
    private final StepExtractor stepExtractor;

    private final DuplicateFilter initialNasMessages = new DuplicateFilter(1 << 12, MAX_GATEWAY_DELAY_NANOS);

    ConnectionTracker(Recording recording) {
        this.recording = recording;
        pages = new PendingPages(recording);
        stepExtractor = new StepExtractor(recording, relocations);
    }

    @Override
    public void onPdu(CapturedPdu captured) {
        CapturedConnection connection = captured.connection();
        if (connection != null && handleWithoutDecoding(connection, captured)) {
            return;
        }
        try {
            pdu.wrap(captured.octets(), 0, captured.octets().capacity());
            if (connection == null) {
                onConnectionless(captured.epochNanos());
            } else {
                onConnectionOriented(connection, captured.isFromCaller(), captured.epochNanos());
            }
        } catch (CodecException e) {
            recording.countUnused("PDUs that do not decode or lack an IE");
        }
    }

    /** A third of all messages are answers of which only the time counts. Returns whether this was one. */
    private static boolean handleWithoutDecoding(CapturedConnection connection, CapturedPdu captured) {
        if (connection.attachment instanceof UeHistory history && StepExtractor.isBareAnswer(captured.type())) {
            if (connection == history.serving) {
                history.onAnswer(captured.epochNanos());
            }
            return true;
        }
        return false;
    }

    private void onConnectionless(long nanos) {
        if (pdu.messageType() == MessageType.PAGING) {
            pages.onPaging(pdu.paging().protocolIes(), nanos);
        } else {
            recording.countUnused(messageName());
        }
    }

    private String messageName() {
        return pdu.messageType() == MessageType.UNKNOWN
                ? "unknown procedures"
                : pdu.messageType().toString();
    }

    private void onConnectionOriented(CapturedConnection connection, boolean fromCaller, long nanos) {
        boolean first = connection.attachment == null;
        if (first) {
            connection.attachment = Unused.UNKNOWN_START;
            connection.attachment = onFirstMessage(connection, nanos);
        }
        if (connection.attachment instanceof Unused unused) {
            recording.countUnused(unused.text);
        } else if (!first && connection.attachment instanceof UeHistory history && !history.finished) {
            onMessage(history, connection, fromCaller == history.openedByCore, nanos);
        }
    }

    private void onMessage(UeHistory history, CapturedConnection connection, boolean fromCore, long nanos) {
        if (connection != history.serving) {
            // This is a source that the UE has left, or a target that it has not reached.
            if (pdu.messageType() == MessageType.RELOCATION_COMPLETE && relocations.isTarget(history, connection)) {
                relocations.onComplete(history);
                history.onAnswer(nanos);
            }
            return;
        }
        if (pdu.messageType() == MessageType.COMMON_ID) {
            onCommonId(history, Outbox.imsi(pdu.commonId().protocolIes().permanentNasUeId()), nanos);
        }
        if (!stepExtractor.read(history, pdu, fromCore, nanos)) {
            recording.countUnused(messageName());
        }
    }

    /** A UE that was paged by its IMSI answers with its TMSI, and only Common ID shows that they are one. */
    private void onCommonId(UeHistory history, long imsi, long nanos) {
        history.imsi = imsi;
        UeHistory page = history.steps[0].equals(PAGE_NOT_SEEN)
                ? pages.takeAnswered(history.domain, imsi, Identity.NO_TMSI, nanos)
                : null;
        if (page != null) {
            history.steps[0] = page.steps[0];
        }
    }

    /** Returns the connection's {@link UeHistory}, or the {@link Unused} that says why it has none. */
    private Object onFirstMessage(CapturedConnection connection, long nanos) {
        if (connection.isStartMissing()) {
            return Unused.CUT;
        }
        if (pdu.messageType() == MessageType.INITIAL_UE_MESSAGE) {
            InitialUeMessageIesDecoder ies = pdu.initialUeMessage().protocolIes();
            return isMirrored(Fingerprint.of(ies.nasPdu()), connection.isIuh(), nanos)
                    ? Unused.MIRRORED
                    : onInitialUeMessage(connection, ies, nanos);
        }
        if (pdu.messageType() == MessageType.RELOCATION_REQUEST) {
            return onRelocationRequest(connection, pdu.relocationRequest().protocolIes(), nanos);
        }
        return Unused.UNKNOWN_START;
    }

    /** A capture at a home NodeB gateway has each connection twice. */
    private boolean isMirrored(long message, boolean iuh, long nanos) {
        int slot = Long.hashCode(message);
        boolean mirrored = initialNasMessages.hasSeen(slot, iuh ? message : ~message, nanos);
        initialNasMessages.remember(slot, mirrored ? 0 : iuh ? ~message : message, nanos);
        return mirrored;
    }

    private UeHistory onInitialUeMessage(CapturedConnection connection, InitialUeMessageIesDecoder ies, long nanos) {
        Domain domain = Domain.of(ies.cnDomainIndicator());
        StringView nas = ies.nasPdu();
        firstMessage.wrap(nas);
        boolean paged = firstMessage.answersPaging();
        UeHistory history = paged ? pages.takeAnswered(domain, firstMessage.imsi(), firstMessage.tmsi(), nanos) : null;
        if (history == null) {
            history = new UeHistory(domain, nanos);
            history.imsi = firstMessage.imsi();
            history.add(paged ? PAGE_NOT_SEEN : ORIGINATED, nanos);
        }
        history.onAnswer(nanos);
        history.serving = connection;
        return history;
    }

    private UeHistory onRelocationRequest(CapturedConnection connection, RelocationRequestIesDecoder ies, long nanos) {
        Domain domain = Domain.of(ies.cnDomainIndicator());
        long imsi = ies.hasPermanentNasUeId() ? Outbox.imsi(ies.permanentNasUeId()) : Imsi.NONE;
        UeHistory history = relocations.onRequest(connection, domain, imsi, ies);
        if (history == null) {
            history = new UeHistory(domain, nanos);
            history.imsi = imsi;
            history.serving = connection;
            history.openedByCore = true;
            history.secured = ies.hasIntegrityProtectionInformation();
            RecordedStep step = RecordedStep.of(
                    StepKind.RELOCATED_IN,
                    ies.hasRabSetupListRelocReq()
                            ? history.rabs().onRelocationRequest(ies.rabSetupListRelocReq(), recording.bearers)
                            : "",
                    RelocationMatcher.typeOption(
                            ies.sourceToTargetTransparentContainer().relocationType()),
                    ies.hasCause()
                            ? StepExtractor.causeOption(ies.cause(), "relocation-desirable-for-radio-reasons")
                            : "",
                    history.secured ? "" : "integrity: absent");
            history.add(recording.intern(step), nanos);
        }
        return history;
    }

    @Override
    public void onEnd(CapturedConnection connection, long nanos, boolean cut) {
        if (!(connection.attachment instanceof UeHistory history)
                || history.serving != connection
                || history.finished) {
            return;
        }
        history.finished = true;
        relocations.abandon(history);
        if (history.awaitsRelease) {
            recording.add(history);
        } else if (cut) {
            recording.addCut(history, nanos);
        } else {
            // A target that has refused a relocation is not sent Iu Release.
            if (!history.steps[history.stepCount - 1].hasFailed() || history.stepCount > 1) {
                history.add(LOST, nanos);
            }
            recording.add(history);
        }
    }

    void finish(long endNanos) {
        pages.finish(endNanos);
    }
}
