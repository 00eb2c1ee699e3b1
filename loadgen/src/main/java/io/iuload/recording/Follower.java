package io.iuload.recording;

import io.iuload.capture.CaptureReader;
import io.iuload.capture.CapturedPdu;
import io.iuload.capture.CapturedConnection;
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
import io.iuload.recording.Step.Kind;
import java.util.concurrent.TimeUnit;

/** Follows each connection of a capture from its first message to its end, and hands its track to the recording. */
final class Follower implements CaptureReader.Listener {
    private static final Step ORIGINATED = Step.of(Kind.ORIGINATED).remark("the UE called by itself");
    private static final Step PAGE_NOT_SEEN =
            Step.of(Kind.ORIGINATED).remark("the answer to a page that is not in the capture");
    private static final Step LOST = Step.of(Kind.LOST).remark("the connection ended without one");
    private static final long GATEWAY_DELAY = TimeUnit.SECONDS.toNanos(2);

    /** Why the messages of a connection are not used. */
    private enum Unused {
        CUT("PDUs of connections cut by the start"),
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
    private final Pages pages;
    private final Relocations relocations = new Relocations();
    private final StepMaker maker;

    /** The first messages of UEs. */
    private final DuplicateFilter openings = new DuplicateFilter(1 << 12, GATEWAY_DELAY);

    Follower(Recording recording) {
        this.recording = recording;
        pages = new Pages(recording);
        maker = new StepMaker(recording, relocations);
    }

    @Override
    public void onPdu(CapturedPdu captured) {
        CapturedConnection connection = captured.connection();
        if (connection != null && isSettledByType(connection, captured)) {
            return;
        }
        try {
            pdu.wrap(captured.octets(), 0, captured.octets().capacity());
            if (connection == null) {
                connectionless(captured.epochNanos());
            } else {
                follow(connection, captured.isFromCaller(), captured.epochNanos());
            }
        } catch (CodecException e) {
            recording.leaveOut("PDUs that do not decode or lack an IE");
        }
    }

    /** A third of all messages are answers of which only the time counts, and those are not decoded. */
    private static boolean isSettledByType(CapturedConnection connection, CapturedPdu captured) {
        if (connection.attachment instanceof Track track && StepMaker.isBareAnswer(captured.type())) {
            if (connection == track.serving) {
                track.answered(captured.epochNanos());
            }
            return true;
        }
        return false;
    }

    private void connectionless(long nanos) {
        if (pdu.messageType() == MessageType.PAGING) {
            pages.onPaging(pdu.paging().protocolIes(), nanos);
        } else {
            recording.leaveOut(name());
        }
    }

    private String name() {
        return pdu.messageType() == MessageType.UNKNOWN
                ? "unknown procedures"
                : pdu.messageType().toString();
    }

    private void follow(CapturedConnection connection, boolean fromCaller, long nanos) {
        boolean first = connection.attachment == null;
        if (first) {
            connection.attachment = Unused.UNKNOWN_START;
            connection.attachment = open(connection, nanos);
        }
        if (connection.attachment instanceof Unused unused) {
            recording.leaveOut(unused.text);
        } else if (!first && connection.attachment instanceof Track track && !track.finished) {
            onMessage(track, connection, fromCaller == track.coreCalled, nanos);
        }
    }

    private void onMessage(Track track, CapturedConnection connection, boolean fromCore, long nanos) {
        if (connection != track.serving) {
            // A source that the UE has left, or a target that it has not reached.
            if (pdu.messageType() == MessageType.RELOCATION_COMPLETE && relocations.isTarget(track, connection)) {
                relocations.onComplete(track);
                track.answered(nanos);
            }
            return;
        }
        if (pdu.messageType() == MessageType.COMMON_ID) {
            identify(track, Outbox.imsi(pdu.commonId().protocolIes().permanentNasUeId()), nanos);
        }
        if (!maker.read(track, pdu, fromCore, nanos)) {
            recording.leaveOut(name());
        }
    }

    /** A UE that was paged by its IMSI answers with its TMSI, and only Common ID shows that they are one. */
    private void identify(Track track, long imsi, long nanos) {
        track.imsi = imsi;
        Track page =
                track.steps[0].equals(PAGE_NOT_SEEN) ? pages.answer(track.domain, imsi, Identity.NO_TMSI, nanos) : null;
        if (page != null) {
            track.steps[0] = page.steps[0];
        }
    }

    private Object open(CapturedConnection connection, long nanos) {
        if (connection.isStartMissing()) {
            return Unused.CUT;
        }
        if (pdu.messageType() == MessageType.INITIAL_UE_MESSAGE) {
            InitialUeMessageIesDecoder ies = pdu.initialUeMessage().protocolIes();
            return isMirrored(Fingerprint.of(ies.nasPdu()), connection.isIuh(), nanos)
                    ? Unused.MIRRORED
                    : initial(connection, ies, nanos);
        }
        if (pdu.messageType() == MessageType.RELOCATION_REQUEST) {
            return relocation(connection, pdu.relocationRequest().protocolIes(), nanos);
        }
        return Unused.UNKNOWN_START;
    }

    /** A capture at a home NodeB gateway has each connection twice. */
    private boolean isMirrored(long message, boolean iuh, long nanos) {
        int slot = Long.hashCode(message);
        boolean mirrored = openings.hasSeen(slot, iuh ? message : ~message, nanos);
        openings.remember(slot, mirrored ? 0 : iuh ? ~message : message, nanos);
        return mirrored;
    }

    private Track initial(CapturedConnection connection, InitialUeMessageIesDecoder ies, long nanos) {
        Domain domain = Domain.of(ies.cnDomainIndicator());
        StringView nas = ies.nasPdu();
        firstMessage.wrap(nas);
        boolean paged = firstMessage.answersPaging();
        Track track = paged ? pages.answer(domain, firstMessage.imsi(), firstMessage.tmsi(), nanos) : null;
        if (track == null) {
            track = new Track(domain, nanos);
            track.imsi = firstMessage.imsi();
            track.add(paged ? PAGE_NOT_SEEN : ORIGINATED, nanos);
        }
        track.answered(nanos);
        track.serving = connection;
        return track;
    }

    private Track relocation(CapturedConnection connection, RelocationRequestIesDecoder ies, long nanos) {
        Domain domain = Domain.of(ies.cnDomainIndicator());
        long imsi = ies.hasPermanentNasUeId() ? Outbox.imsi(ies.permanentNasUeId()) : Imsi.NONE;
        Track track = relocations.onRequest(connection, domain, imsi, ies);
        if (track == null) {
            track = new Track(domain, nanos);
            track.imsi = imsi;
            track.serving = connection;
            track.coreCalled = true;
            track.secured = ies.hasIntegrityProtectionInformation();
            Step step = Step.of(
                    Kind.RELOCATED_IN,
                    ies.hasRabSetupListRelocReq()
                            ? track.rabs().relocate(ies.rabSetupListRelocReq(), recording.bearers)
                            : "",
                    Relocations.type(ies.sourceToTargetTransparentContainer().relocationType()),
                    ies.hasCause() ? StepMaker.cause(ies.cause(), "relocation-desirable-for-radio-reasons") : "",
                    track.secured ? "" : "integrity: absent");
            track.add(recording.share(step), nanos);
        }
        return track;
    }

    @Override
    public void onEnd(CapturedConnection connection, long nanos, boolean cut) {
        if (!(connection.attachment instanceof Track track) || track.serving != connection || track.finished) {
            return;
        }
        track.finished = true;
        relocations.abandon(track);
        if (track.ending) {
            recording.add(track);
        } else if (cut) {
            recording.cut(track, nanos);
        } else {
            // A target that has refused a relocation is not sent Iu Release.
            if (!track.steps[track.count - 1].hasFailed() || track.count > 1) {
                track.add(LOST, nanos);
            }
            recording.add(track);
        }
    }

    void finish(long endNanos) {
        pages.finish(endNanos);
    }
}
