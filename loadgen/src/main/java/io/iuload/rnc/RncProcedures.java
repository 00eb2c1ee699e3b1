package io.iuload.rnc;

import io.iuload.iu.Outbox;
import io.iuload.iu.Proposals;
import io.iuload.iu.ProtocolErrors;
import io.iuload.profile.Checks;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.rnc.connection.CommonId;
import io.iuload.rnc.connection.DirectTransfer;
import io.iuload.rnc.connection.IuRelease;
import io.iuload.rnc.connection.Paging;
import io.iuload.rnc.connection.UplinkNas;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.fault.ConnectionFaults;
import io.iuload.rnc.fault.LocationFaults;
import io.iuload.rnc.fault.ProtocolFaults;
import io.iuload.rnc.fault.RabFaults;
import io.iuload.rnc.fault.RelocationFaults;
import io.iuload.rnc.fault.SecurityFaults;
import io.iuload.rnc.location.LocationRelatedData;
import io.iuload.rnc.location.LocationReporting;
import io.iuload.rnc.management.ErrorIndication;
import io.iuload.rnc.management.Overload;
import io.iuload.rnc.management.Reset;
import io.iuload.rnc.management.ResetResource;
import io.iuload.rnc.management.Trace;
import io.iuload.rnc.rab.Admission;
import io.iuload.rnc.rab.DataVolumeReport;
import io.iuload.rnc.rab.RabAssignment;
import io.iuload.rnc.rab.RabAssignmentResponse;
import io.iuload.rnc.rab.RabOutcomes;
import io.iuload.rnc.rab.RabQueue;
import io.iuload.rnc.rab.RabRequests;
import io.iuload.rnc.rab.RabSpec;
import io.iuload.rnc.rab.RadioFailures;
import io.iuload.rnc.rab.RelocationInteraction;
import io.iuload.rnc.relocation.Iur;
import io.iuload.rnc.relocation.RelocationAcknowledge;
import io.iuload.rnc.relocation.RelocationExecution;
import io.iuload.rnc.relocation.RelocationPreparation;
import io.iuload.rnc.relocation.RelocationRequired;
import io.iuload.rnc.relocation.RelocationSource;
import io.iuload.rnc.relocation.RelocationTarget;
import io.iuload.rnc.relocation.RelocationTargets;
import io.iuload.rnc.relocation.SrnsContexts;
import io.iuload.rnc.relocation.TargetResources;
import io.iuload.rnc.security.SecurityModeControl;
import io.iuload.rnc.state.ConnectionListener;
import io.iuload.rnc.state.Rabs;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import java.util.List;

/** Makes the procedures of one RNC, each with the parts that it uses, and lists them. A new procedure is added here. */
final class RncProcedures {
    // The RNC polls these, or the simulated UEs call them.
    final UplinkNas uplinkNas;
    final IuRelease iuRelease;
    final Reset reset;
    final Admission admission;
    final RabQueue rabQueue;

    private final RncParts parts;
    private final Proposals proposals;
    private final Iur iur;
    private final RabSpec rabSpec;
    private final RabRequests rabRequests;
    private final RabOutcomes rabOutcomes;
    private final LocationReporting locationReporting;
    private final SrnsContexts srnsContexts;
    private final RelocationAcknowledge acknowledge;

    RncProcedures(RncParts parts, Profile profile, Iur iur) {
        this.parts = parts;
        this.iur = iur;
        proposals = Proposals.parse(profile.section("proposals"));
        Outbox outbox = parts.outbox;
        ProtocolErrors errors = parts.errors;
        UeContexts ues = parts.ues;
        Rabs rabs = parts.rabs;
        uplinkNas = new UplinkNas(parts.identity, parts.transport, outbox, ues, parts.locations);
        iuRelease = new IuRelease(outbox, errors, ues, rabs, parts.listener);
        reset = new Reset(
                parts.identity,
                parts.transport,
                outbox,
                errors,
                ues,
                parts.listener,
                profile.network().cores().size());
        rabSpec = new RabSpec(parts.settings, rabs, parts.userPlane);
        rabRequests = new RabRequests(outbox, rabs);
        admission = new Admission(parts.settings, rabs, rabRequests);
        RabOutcomes.Sender responses = new RabAssignmentResponse(outbox, errors, ues, rabs, parts.listener);
        rabOutcomes = new RabOutcomes(rabs, parts.faults.rabResponses(responses, rabs));
        rabQueue = new RabQueue(parts.settings, ues, parts.policy, parts.timers, rabs, admission, rabOutcomes);
        locationReporting = new LocationReporting(parts.settings, outbox, ues, parts.locations);
        srnsContexts = new SrnsContexts(proposals, outbox, errors, ues, rabs, iur);
        acknowledge = new RelocationAcknowledge(
                parts.identity, outbox, errors, ues, parts.security, rabs, admission, new Checks(profile).isRelease4());
    }
    /** Registers every procedure, and then the faults that the profile asks for. */
    void register(Handlers handlers, Network network, int rncIndex) {
        RncSettings settings = parts.settings;
        Outbox outbox = parts.outbox;
        UeContexts ues = parts.ues;
        RelocationTargets targets = new RelocationTargets(network, rncIndex, parts.relocations);
        RelocationSource source = new RelocationSource(
                settings, parts.timers, outbox, ues, parts.relocations, targets, srnsContexts, iuRelease);
        RelocationPreparation preparation = newRelocationPreparation(targets, source);
        RelocationExecution execution =
                new RelocationExecution(settings, outbox, ues, parts.relocations, srnsContexts, locationReporting, iur);
        RelocationTarget target = newRelocationTarget(execution);
        RabAssignment rabAssignment = newRabAssignment(preparation);

        List<RncProcedure> procedures = List.of(
                new Paging(settings, parts.identity, ues, uplinkNas, parts.listener),
                new CommonId(ues, parts.listener),
                new DirectTransfer(ues, uplinkNas, parts.initiated, parts.listener),
                iuRelease,
                new SecurityModeControl(settings, outbox, parts.errors, ues, parts.security, parts.listener),
                rabAssignment,
                rabRequests,
                new DataVolumeReport(outbox, parts.errors, parts.rabs),
                locationReporting,
                new LocationRelatedData(settings, outbox, parts.errors),
                preparation,
                source,
                target,
                execution,
                srnsContexts,
                reset,
                new ResetResource(parts.identity, outbox, ues),
                new Overload(settings, parts.identity, outbox, ues, parts.initiated),
                new ErrorIndication(outbox, parts.listener),
                new Trace());
        procedures.forEach(procedure -> procedure.register(handlers));

        List<ConnectionListener> connectionListeners = List.of(rabAssignment, parts.initiated, source, target);
        connectionListeners.forEach(ues::addListener);
        iur.join(parts.identity.id(), execution, ues);

        parts.faults.install(
                handlers,
                List.of(
                        new ProtocolFaults(parts.transport, parts.errors),
                        new ConnectionFaults(parts.identity),
                        new SecurityFaults(ues, parts.security),
                        new RabFaults(parts.rabs),
                        new LocationFaults(ues, parts.locations, locationReporting),
                        new RelocationFaults(ues, parts.rabs, parts.relocations, acknowledge)));
    }

    private RabAssignment newRabAssignment(RelocationPreparation preparation) {
        return new RabAssignment(
                parts.errors,
                parts.rabs,
                rabSpec,
                admission,
                rabQueue,
                rabOutcomes,
                new RadioFailures(parts.settings, proposals, parts.rabs, rabRequests),
                new RelocationInteraction(parts.policy, parts.ues, parts.relocations, preparation::startHandoverToGsm));
    }

    private RelocationPreparation newRelocationPreparation(RelocationTargets targets, RelocationSource source) {
        RelocationRequired required = new RelocationRequired(
                parts.identity, parts.outbox, parts.ues, parts.locations, parts.security, parts.relocations, targets);
        return new RelocationPreparation(
                parts.policy, parts.ues, parts.rabs, rabQueue, parts.relocations, required, source);
    }

    private RelocationTarget newRelocationTarget(RelocationExecution execution) {
        TargetResources resources = new TargetResources(
                parts.settings, parts.ues, parts.security, parts.rabs, rabSpec, admission, acknowledge);
        return new RelocationTarget(
                parts.settings,
                parts.policy,
                parts.timers,
                parts.ues,
                parts.relocations,
                resources,
                acknowledge,
                execution);
    }
}
