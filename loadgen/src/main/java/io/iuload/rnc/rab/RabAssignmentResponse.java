package io.iuload.rnc.rab;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.iu.ProtocolErrors;
import io.iuload.iu.RabContexts;
import io.iuload.profile.Domain;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RabAssignmentResponseIesEncoder;
import io.iuload.ranap.RabFailedListEncoder;
import io.iuload.ranap.RabQueuedListEncoder;
import io.iuload.ranap.RabReleasedItemEncoder;
import io.iuload.ranap.RabReleasedListEncoder;
import io.iuload.ranap.RabSetupOrModifiedItemEncoder;
import io.iuload.ranap.RabSetupOrModifiedListEncoder;
import io.iuload.rnc.rab.RabOutcome.Kind;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RncListener;
import io.iuload.rnc.state.UeContexts;
import org.agrona.DirectBuffer;

/** Encodes and sends a RAB Assignment Response. */
public final class RabAssignmentResponse implements RabOutcomes.Sender {
    private final Outbox outbox;
    private final ProtocolErrors errors;
    private final UeContexts ues;
    private final Rabs rabs;
    private final RncListener listener;

    public RabAssignmentResponse(
            Outbox outbox, ProtocolErrors errors, UeContexts ues, Rabs rabs, RncListener listener) {
        this.outbox = outbox;
        this.errors = errors;
        this.ues = ues;
        this.rabs = rabs;
        this.listener = listener;
        outbox.prepare(MessageType.RAB_ASSIGNMENT_RESPONSE);
    }

    @Override
    public void send(int connection, RabOutcomes outcomes) {
        Domain domain = ues.domain(connection);
        RabAssignmentResponseIesEncoder ies =
                outbox.begin().rabAssignmentResponse().protocolIes();
        if (outcomes.count(Kind.SET_UP_OR_MODIFIED) > 0) {
            writeConfigured(ies.rabSetupOrModifiedList(), outcomes, domain);
        }
        if (outcomes.count(Kind.RELEASED) > 0) {
            writeReleased(ies.rabReleasedList(), outcomes, domain);
        }
        if (outcomes.count(Kind.QUEUED) > 0) {
            writeQueued(ies.rabQueuedList(), outcomes);
        }
        if (outcomes.count(Kind.FAILED) > 0) {
            writeFailed(ies.rabFailedList(), outcomes, Kind.FAILED);
        }
        if (outcomes.count(Kind.RELEASE_FAILED) > 0) {
            writeFailed(ies.rabReleaseFailedList(), outcomes, Kind.RELEASE_FAILED);
        }
        if (errors.isNotifying()) {
            errors.notify(ies.criticalityDiagnostics());
        }
        outbox.send(connection);
        if (listener.hasUes() && outcomes.count(Kind.QUEUED) == 0) {
            listener.onProcedureEnded(MessageType.RAB_ASSIGNMENT_REQUEST, connection, firstCause(outcomes));
        }
    }

    private void writeConfigured(RabSetupOrModifiedListEncoder list, RabOutcomes outcomes, Domain domain) {
        list.count(outcomes.count(Kind.SET_UP_OR_MODIFIED));
        for (int i = 0; i < outcomes.size(); i++) {
            RabOutcome outcome = outcomes.get(i);
            if (outcome.kind != Kind.SET_UP_OR_MODIFIED) {
                continue;
            }
            RabSetupOrModifiedItemEncoder item =
                    list.add().rabSetupOrModifiedItem().rabId(outcome.id);
            if (outcome.reportsTransport) {
                DirectBuffer address = outbox.address(domain, rabs.address());
                item.transportLayerAddress(address, 0, Byte.SIZE * address.capacity());
                Outbox.association(
                        item.iuTransportAssociation(), domain, rabs.transportAssociation(outcome.rab, domain));
            }
            if (outcome.reportsVolume) {
                DataVolumeReport.writeVolume(item.dlDataVolumes());
            }
            if (rabs.isNegotiated(outcome.rab)) {
                rabs.writeNegotiatedRates(item.ieExtensions().assRabParameters(), outcome.rab);
            }
        }
    }

    private static void writeReleased(RabReleasedListEncoder list, RabOutcomes outcomes, Domain domain) {
        list.count(outcomes.count(Kind.RELEASED));
        for (int i = 0; i < outcomes.size(); i++) {
            RabOutcome outcome = outcomes.get(i);
            if (outcome.kind != Kind.RELEASED) {
                continue;
            }
            RabReleasedItemEncoder item = list.add().rabReleasedItem().rabId(outcome.id);
            if (outcome.reportsVolume) {
                DataVolumeReport.writeVolume(item.dlDataVolumes());
            }
            if (domain == Domain.PS && outcome.reportsSequenceNumbers) {
                item.dlGtpPduSequenceNumber(RabContexts.number(outcome.sequenceNumbers, 0))
                        .ulGtpPduSequenceNumber(RabContexts.number(outcome.sequenceNumbers, 1));
            }
        }
    }

    private static void writeQueued(RabQueuedListEncoder list, RabOutcomes outcomes) {
        list.count(outcomes.count(Kind.QUEUED));
        for (int i = 0; i < outcomes.size(); i++) {
            if (outcomes.get(i).kind == Kind.QUEUED) {
                list.add().rabQueuedItem().rabId(outcomes.get(i).id);
            }
        }
    }

    private static void writeFailed(RabFailedListEncoder list, RabOutcomes outcomes, Kind kind) {
        list.count(outcomes.count(kind));
        for (int i = 0; i < outcomes.size(); i++) {
            RabOutcome outcome = outcomes.get(i);
            if (outcome.kind == kind) {
                Causes.write(list.add().rabFailedItem().rabId(outcome.id).cause(), outcome.cause);
            }
        }
    }

    private static int firstCause(RabOutcomes outcomes) {
        for (int i = 0; i < outcomes.size(); i++) {
            if (outcomes.get(i).cause != Causes.NONE) {
                return outcomes.get(i).cause;
            }
        }
        return Causes.NONE;
    }
}
