package io.iuload.rnc;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Algorithms;
import io.iuload.iu.Causes;
import io.iuload.iu.RrcContainers;
import io.iuload.iu.SimulatedUe;
import io.iuload.nas.Cue;
import io.iuload.profile.Domain;
import io.iuload.profile.Network;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RelocationRequiredIesEncoder;
import io.iuload.ranap.RelocationType;
import io.iuload.ranap.SourceRncToTargetRncTransparentContainerEncoder;
import io.iuload.ranap.TargetRncIdEncoder;
import io.iuload.table.Column;
import io.iuload.table.TimerWheel;
import java.util.Arrays;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The source of a relocation: Relocation Preparation (8.6) and Relocation Cancel (8.10), on both domains in step. */
final class RelocationSource {
    /** The RNC beyond the link, and the GSM cell, to which UEs leave. */
    private static final Network.Rnc FOREIGN =
            new Network.Rnc(4095, new Network.Signalling(0, Network.ABSENT, ""), 0xFF0, 0xFF, 1, List.of());

    private final Rnc rnc;
    private final Iur iur;
    private final Network.Rnc neighbour;

    /** Of a UE: a bit for each domain that has been asked, one for each that has commanded, and the cue's flags. */
    private final Column asked;

    private final Column commanded;
    private final Column options;
    private final TimerWheel timers;
    private final long preparationNanos;
    private final long overallNanos;

    /** The RRC containers of a UE without security, with integrity protection alone, and with ciphering too. */
    private final DirectBuffer[] rrcContainers = new DirectBuffer[3];

    private final UnsafeBuffer container = new UnsafeBuffer(new byte[256]);
    private final SourceRncToTargetRncTransparentContainerEncoder containerEncoder =
            new SourceRncToTargetRncTransparentContainerEncoder();
    private final boolean gsmOnPs;
    private final boolean ignoresServiceHandover;
    private final boolean hidesDirectedRetry;
    private final boolean oneDomainOnly;
    private final boolean variesCause;
    private final boolean neverCancelsOther;
    private int nextCell;

    RelocationSource(Rnc rnc, Iur iur, Network.Rnc neighbour) {
        this.rnc = rnc;
        this.iur = iur;
        this.neighbour = neighbour.equals(rnc.identity) ? FOREIGN : neighbour;
        asked = rnc.ues.table.column();
        commanded = rnc.ues.table.column();
        options = rnc.ues.table.column();
        timers = rnc.wheel(rnc.ues.table, TimerWheel.COARSE, this::onTimeout);
        SimulatedUe ue = new SimulatedUe(rnc.security.integrity.supported, rnc.security.encryption.supported);
        Arrays.setAll(rrcContainers, i -> new RrcContainers().srnsRelocationInfo(ue, rnc.identity.id(), i > 0, i > 1));
        Settings settings = rnc.settings;
        preparationNanos = settings.timer("trelocprep", "8s");
        overallNanos = settings.timer("trelocoverall", "15s");
        gsmOnPs = settings.breaks("gsm-handover-on-ps");
        ignoresServiceHandover = settings.breaks("gsm-handover-forbidden");
        hidesDirectedRetry = settings.breaks("directed-retry-wrong-cause");
        oneDomainOnly = settings.breaks("relocation-on-one-domain-only");
        variesCause = settings.breaks("relocation-differs-between-domains");
        neverCancelsOther = settings.breaks("other-domain-not-cancelled");
        rnc.outbox.prepare(MessageType.RELOCATION_REQUIRED);
        int cause = CauseRadioNetwork.RELOCATION_DESIRABLE_FOR_RADIO_REASONS;
        rnc.initiatives.add("relocation", (connection, flags) -> start(connection, flags, cause));
        rnc.initiatives.add("handover-to-gsm", (connection, flags) -> start(connection, Cue.GSM, cause));
        rnc.inbox.on(MessageType.RELOCATION_COMMAND, this::onCommand);
        rnc.inbox.on(MessageType.RELOCATION_PREPARATION_FAILURE, this::onFailure);
        rnc.inbox.on(MessageType.RELOCATION_CANCEL_ACKNOWLEDGE, (connection, pdu) -> {});
    }

    boolean isRelocating(int connection) {
        return asked.has(rnc.ues.of(connection), bit(connection));
    }

    void start(int connection, int flags, int cause) {
        int ue = rnc.ues.of(connection);
        boolean gsm = (flags & Cue.GSM) != 0;
        if (asked.get(ue) != 0 || rnc.target.isPending(rnc.ues.other(connection)) || (gsm && !mayGoToGsm(connection))) {
            return;
        }
        int other = (gsm && !gsmOnPs) || oneDomainOnly ? NONE : rnc.ues.other(connection);
        options.set(ue, flags);
        commanded.set(ue, 0);
        timers.schedule(ue, rnc.now() + preparationNanos);
        int length = gsm ? 0 : encodeContainer(ue, other == NONE ? 1 : 2);
        boolean hidden = hidesDirectedRetry && cause == CauseRadioNetwork.DIRECTED_RETRY;
        require(connection, hidden ? CauseRadioNetwork.TIME_CRITICAL_RELOCATION : cause, length);
        if (other != NONE) {
            require(other, variesCause ? CauseRadioNetwork.TIME_CRITICAL_RELOCATION : cause, length);
        }
    }

    private boolean mayGoToGsm(int connection) {
        boolean allowed = rnc.domain(connection) == Domain.CS;
        for (int rab = rnc.rabs.first(connection); rab != NONE; rab = rnc.rabs.next(rab)) {
            allowed &= ignoresServiceHandover || !rnc.rabs.traits.has(rab, RabSpec.SHALL_NOT_GO_TO_GSM);
        }
        return allowed;
    }

    private int encodeContainer(int ue, int instances) {
        SecurityModeControl security = rnc.security;
        boolean integrity = security.integrity.algorithm(ue) != SecurityModeControl.ABSENT;
        boolean ciphering = security.encryption.algorithm(ue) > Algorithms.NO_ENCRYPTION;
        DirectBuffer rrc = rrcContainers[ciphering ? 2 : integrity ? 1 : 0];
        containerEncoder
                .wrap(container, 0, container.capacity())
                .rrcContainer(rrc, 0, rrc.capacity())
                .numberOfIuInstances(instances)
                .relocationType(type(ue));
        if (integrity) {
            containerEncoder
                    .chosenIntegrityProtectionAlgorithm(security.integrity.algorithm(ue))
                    .integrityProtectionKey(security.integrity.key(ue), 0);
        }
        if (ciphering) {
            containerEncoder
                    .chosenEncryptionAlgorithForSignalling(security.encryption.algorithm(ue))
                    .cipheringKey(security.encryption.key(ue), 0);
        }
        if (type(ue) == RelocationType.UE_INVOLVED) {
            containerEncoder.targetCellId(nextTargetCellId(ue));
        } else {
            containerEncoder.dRnti(ue & 0xFFFFF);
        }
        return containerEncoder.finish();
    }

    /** The UEs go to the cells of the neighbour in turn. */
    private int nextTargetCellId(int ue) {
        if (options.has(ue, Cue.FOREIGN)) {
            return FOREIGN.targetCellId(0);
        }
        int cell = nextCell;
        nextCell = (cell + 1) % neighbour.cellCount();
        return neighbour.targetCellId(cell);
    }

    private void require(int connection, int cause, int containerLength) {
        int ue = rnc.ues.of(connection);
        rnc.rabAssignment.interrupt(connection);
        asked.raise(ue, bit(connection));
        RelocationRequiredIesEncoder ies =
                rnc.outbox.begin().relocationRequired().protocolIes();
        Causes.write(ies.relocationType(type(ue)).cause(), cause);
        if (options.has(ue, Cue.GSM)) {
            rnc.location.writeServiceArea(ies.sourceId().sai(), ue);
            ies.targetId().cgi().plmnIdentity(rnc.plmn).lac(FOREIGN.lac()).ci(FOREIGN.sac());
            ies.classmarkInformation2(SimulatedUe.CLASSMARK_2, 0, SimulatedUe.CLASSMARK_2.capacity())
                    .classmarkInformation3(SimulatedUe.CLASSMARK_3, 0, SimulatedUe.CLASSMARK_3.capacity());
        } else {
            ies.sourceId().sourceRncId().plmnIdentity(rnc.plmn).rncId(rnc.identity.id());
            TargetRncIdEncoder target = ies.targetId().targetRncId();
            target.lai().plmnIdentity(rnc.plmn).lac(target(ue).lac());
            if (rnc.domain(connection) == Domain.PS) {
                target.rac(target(ue).rac());
            }
            target.rncId(target(ue).id());
            ies.sourceToTargetTransparentContainer(container, 0, containerLength);
        }
        rnc.outbox.send(connection);
    }

    /** Nothing is executed before every domain that was asked has commanded it. */
    private void onCommand(int connection, RanapPduDecoder pdu) {
        int ue = rnc.ues.of(connection);
        if (!isRelocating(connection) || commanded.has(ue, bit(connection))) {
            return;
        }
        commanded.raise(ue, bit(connection));
        if (commanded.get(ue) != asked.get(ue)) {
            return;
        }
        if (options.has(ue, Cue.CANCEL)) {
            cancel(ue, CauseRadioNetwork.RELOCATION_CANCELLED);
            return;
        }
        timers.schedule(ue, rnc.now() + overallNanos);
        if (options.has(ue, Cue.GSM)) {
            return;
        }
        // A hard handover sends the contexts through the core; with the UE not involved they go over Iur.
        int ps = asked.has(ue, 1 << Domain.PS.ordinal()) ? rnc.ues.connection(ue, Domain.PS) : NONE;
        boolean viaCore = type(ue) == RelocationType.UE_INVOLVED && rnc.contexts.forward(ps);
        rnc.contexts.encodeForIur(viaCore ? NONE : ps);
        iur.commit(target(ue).id(), rnc.ues.imsi(ue), rnc.outbox.buffer(), rnc.outbox.length(), viaCore);
    }

    private void onFailure(int connection, RanapPduDecoder pdu) {
        if (isRelocating(connection)) {
            int ue = rnc.ues.of(connection);
            asked.lower(ue, neverCancelsOther ? -1 : bit(connection));
            cancel(ue, CauseRadioNetwork.RELOCATION_CANCELLED);
        }
    }

    private void onTimeout(int ue) {
        if (commanded.get(ue) != asked.get(ue)) {
            cancel(ue, CauseRadioNetwork.TRELOCPREP_EXPIRY);
            return;
        }
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            if (asked.has(ue, 1 << domain)) {
                rnc.iuRelease.request(
                        rnc.ues.connection(ue, Domain.of(domain)), CauseRadioNetwork.TRELOCOVERALL_EXPIRY);
            }
        }
    }

    private void cancel(int ue, int cause) {
        for (int domain = 0; domain < Domain.COUNT; domain++) {
            if (asked.has(ue, 1 << domain)) {
                Causes.write(rnc.outbox.begin().relocationCancel().protocolIes().cause(), cause);
                rnc.outbox.send(rnc.ues.connection(ue, Domain.of(domain)));
            }
        }
        asked.set(ue, 0);
        timers.cancel(ue);
    }

    /** The target waits for both domains, so losing one before the move is under way cancels the other. */
    void forget(int connection) {
        if (!isRelocating(connection)) {
            return;
        }
        int ue = rnc.ues.of(connection);
        boolean executing = commanded.get(ue) == asked.get(ue);
        asked.lower(ue, bit(connection));
        commanded.lower(ue, bit(connection));
        if (asked.get(ue) == 0 || !executing) {
            cancel(ue, CauseRadioNetwork.INTERACTION_WITH_OTHER_PROCEDURE);
        }
    }

    private RelocationType type(int ue) {
        return options.has(ue, Cue.UE_NOT_INVOLVED) ? RelocationType.UE_NOT_INVOLVED : RelocationType.UE_INVOLVED;
    }

    private Network.Rnc target(int ue) {
        return options.has(ue, Cue.FOREIGN) ? FOREIGN : neighbour;
    }

    private int bit(int connection) {
        return 1 << rnc.domain(connection).ordinal();
    }
}
