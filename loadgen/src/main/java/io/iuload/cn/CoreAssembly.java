package io.iuload.cn;

import io.iuload.cn.connection.CommonId;
import io.iuload.cn.connection.DirectTransfer;
import io.iuload.cn.connection.InitialUeMessage;
import io.iuload.cn.connection.InitialUeRouter;
import io.iuload.cn.connection.IuRelease;
import io.iuload.cn.connection.IuReleaseRequest;
import io.iuload.cn.connection.NasUser;
import io.iuload.cn.connection.Paging;
import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.connection.Trace;
import io.iuload.cn.connection.UserInactivity;
import io.iuload.cn.fault.ErrorIndication;
import io.iuload.cn.fault.FaultReports;
import io.iuload.cn.fault.MessageOptions;
import io.iuload.cn.location.LocationRelatedData;
import io.iuload.cn.location.LocationReporting;
import io.iuload.cn.management.AnswerQueues;
import io.iuload.cn.management.Overload;
import io.iuload.cn.management.Reset;
import io.iuload.cn.management.ResetResource;
import io.iuload.cn.nas.NasLayer;
import io.iuload.cn.nas.WithoutSubscribers;
import io.iuload.cn.rab.DataVolumeReport;
import io.iuload.cn.rab.RabAssignment;
import io.iuload.cn.rab.RabItems;
import io.iuload.cn.rab.RabModifyRequest;
import io.iuload.cn.rab.RabReleaseRequest;
import io.iuload.cn.rab.RabResponses;
import io.iuload.cn.rab.SrnsContextTransfer;
import io.iuload.cn.relocation.InboundRelocation;
import io.iuload.cn.relocation.OnwardRelocation;
import io.iuload.cn.relocation.Relocation;
import io.iuload.cn.relocation.RelocationCommands;
import io.iuload.cn.relocation.RelocationPreparation;
import io.iuload.cn.relocation.RelocationRequest;
import io.iuload.cn.relocation.RelocationResourceAllocation;
import io.iuload.cn.relocation.SourceChecks;
import io.iuload.cn.relocation.SrnsForwarding;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Inbox;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.RncInitiatedSteps;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepCompiler;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.FlowCompiler;
import io.iuload.flow.FlowHistory;
import io.iuload.flow.FlowRunner;
import io.iuload.flow.Flows;
import io.iuload.flow.Timers;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.EventClock;
import io.iuload.iu.Outbox;
import io.iuload.iu.RouteStartUp;
import io.iuload.metrics.Catalog;
import io.iuload.metrics.Meter;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.transport.Transport;
import io.iuload.transport.TransportUser;
import io.iuload.transport.WorkerPartition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds one worker's core, each part from those before it, and compiles the profile for it. No part is given the
 * assembly, and only {@link CoreNetwork} reads it.
 */
final class CoreAssembly {
    final Meter meter = new Meter(new Catalog(Causes.NAMES));
    final Ues ues;
    final Flows flows;
    final Transactions transactions;
    final Rabs rabs;
    final RabItems items;
    final Connections connections;
    final @Nullable SubscriberRegister subscribers;
    final FlowCompiler compiler;
    final StepCompiler steps;
    final InitialUeRouter router;
    final RouteStartUp startUp;
    final FlowRunner runner;

    private final Profile profile;
    private final Network network;
    private final Transport transport;
    private final Outbox outbox;
    private final ReceivedMessage received;
    private final Definitions definitions;
    private final Signalling signalling;
    private final RncInitiatedSteps rncSteps;
    private final IuRelease iuRelease;
    private final Paging paging;
    private final SecurityModeControl security;
    private final LocationReporting location;

    CoreAssembly(Profile profile, WorkerPartition partition, Transport transport, EventClock clock) {
        this.profile = profile;
        this.transport = transport;
        network = profile.network();
        Timers timers = new Timers(profile);
        transport.describeTo(meter.catalog());
        outbox = new Outbox(transport, network);

        ues = new Ues(profile, network, partition);
        FlowHistory history = new FlowHistory(profile, ues.table(), meter, clock);
        flows = new Flows(profile, ues.table(), history, meter, clock);
        transactions = new Transactions(flows, history, timers, meter, clock);
        rabs = new Rabs(profile, partition, transport);
        connections = new Connections(profile, partition, transport, flows, transactions, ues, rabs);
        items = new RabItems(connections, rabs);
        subscribers = profile.subscribers().isEmpty()
                ? null
                : new SubscriberRegister(profile, partition, flows, ues, connections);
        router = new InitialUeRouter(profile, flows, ues, meter, clock);

        received = new ReceivedMessage(network, outbox, history, connections, meter);
        definitions = new Definitions(profile, received, transactions, timers, meter);
        signalling = new Signalling(received, outbox, flows, transactions, history, connections);
        rncSteps = new RncInitiatedSteps(signalling, outbox, flows, transactions);
        compiler = new FlowCompiler(flows);
        steps = new StepCompiler(profile, signalling, outbox, rabs, compiler);
        Inbox inbox = new Inbox(definitions, received, transport, transactions, connections, meter);
        Registry registry = new Registry(rncSteps, steps, inbox);

        AnswerQueues queues = new AnswerQueues(transactions.table(), transport.routeCount());
        Reset reset = newReset(queues, clock);
        Overload overload =
                new Overload(definitions, signalling, outbox, transactions, ues, connections, queues, clock);
        iuRelease = new IuRelease(definitions, signalling, outbox, flows, transactions, connections, rabs);
        paging = new Paging(profile, network, definitions, signalling, outbox, flows, transactions, ues, subscribers);
        startUp = reset.startUp();

        security = new SecurityModeControl(
                profile, definitions, signalling, outbox, transactions, ues, connections, subscribers);
        location = new LocationReporting(definitions, signalling, received, outbox, transactions, connections);
        List.of(rncSteps, reset, overload, iuRelease, paging, security, location)
                .forEach(each -> each.register(registry));
        independentProcedures(queues).forEach(each -> each.register(registry));
        bearerProcedures().forEach(each -> each.register(registry));

        CoreFlows role = new CoreFlows(
                transport,
                flows,
                transactions,
                ues,
                connections,
                subscribers,
                startUp,
                overload,
                paging,
                iuRelease,
                clock);
        runner = new FlowRunner(profile, flows, transactions, role, timers, meter, clock);
        definitions.refuseUnread();
        steps.compileFlows(role::compileFinalRelease);
        startUp.use(steps.domains());
        history.attach(role);
        connect(new TransportEvents(transport, transactions, connections, inbox, runner, clock), history);
    }

    private Reset newReset(AnswerQueues queues, EventClock clock) {
        return new Reset(
                network,
                definitions,
                signalling,
                received,
                outbox,
                transport,
                transactions,
                ues,
                connections,
                queues,
                clock);
    }

    private void connect(TransportUser events, FlowHistory history) {
        transport.attach(events);
        outbox.observe((connection, pdu, length) ->
                history.onMessage(connections.ue(connection), true, transport.route(connection), pdu, 0, length));
    }

    /** These need no procedure outside this list, and none outside needs them. Most new procedures belong here. */
    private List<CoreProcedure> independentProcedures(AnswerQueues queues) {
        FaultReports faults = new FaultReports(definitions, received, transactions, connections);
        return List.of(
                faults,
                new ErrorIndication(definitions, signalling, outbox, flows, transactions, connections, faults),
                new MessageOptions(received, outbox, flows, faults),
                new CommonId(profile, definitions, signalling, outbox, ues),
                new DataVolumeReport(definitions, signalling, outbox, transactions, rabs),
                new LocationRelatedData(definitions, signalling, outbox, transactions),
                new ResetResource(definitions, signalling, received, outbox, transactions, connections, queues),
                new SrnsContextTransfer(definitions, signalling, outbox, transactions, rabs),
                new SrnsForwarding(profile, definitions, signalling, received, outbox, ues, connections, rabs),
                new Trace(definitions, signalling, outbox, ues));
    }

    /** These set up and release bearers, or carry the NAS messages that ask for them. */
    private List<CoreProcedure> bearerProcedures() {
        RabAssignment rabAssignment =
                new RabAssignment(definitions, signalling, outbox, flows, transactions, connections, rabs, items);
        NasUser nasUser = subscribers == null
                ? new WithoutSubscribers()
                : new NasLayer(
                        network,
                        definitions,
                        signalling,
                        outbox,
                        flows,
                        transactions,
                        ues,
                        connections,
                        rabs,
                        subscribers,
                        paging,
                        security,
                        rabAssignment);
        UserInactivity inactivity =
                new UserInactivity(definitions, flows, transactions, ues, connections, iuRelease, nasUser);
        RabReleaseRequest rabReleaseRequest = new RabReleaseRequest(
                definitions, signalling, flows, connections, rabs, items, iuRelease, rabAssignment, inactivity);
        List<CoreProcedure> procedures = new ArrayList<>(List.of(
                nasUser,
                new InitialUeMessage(
                        definitions, received, transactions, ues, connections, subscribers, router, paging, nasUser),
                new DirectTransfer(definitions, signalling, outbox, rncSteps, nasUser),
                new IuReleaseRequest(
                        definitions, signalling, flows, transactions, connections, iuRelease, nasUser, inactivity),
                rabAssignment,
                new RabResponses(
                        definitions, received, transactions, connections, rabs, items, rabAssignment, inactivity),
                rabReleaseRequest,
                new RabModifyRequest(definitions, signalling, connections, rabs, items, rabAssignment)));
        procedures.addAll(relocationProcedures(rabReleaseRequest));
        return procedures;
    }

    private List<CoreProcedure> relocationProcedures(RabReleaseRequest rabReleaseRequest) {
        SourceChecks checks = new SourceChecks(definitions, connections, rabs);
        RelocationCommands commands = new RelocationCommands(outbox, connections, rabs);
        RelocationRequest relocationRequest = new RelocationRequest(profile, outbox, ues, connections, rabs, security);
        Relocation relocation = new Relocation(
                definitions,
                signalling,
                outbox,
                flows,
                transactions,
                connections,
                iuRelease,
                location,
                checks,
                commands);
        RelocationResourceAllocation allocation = new RelocationResourceAllocation(
                definitions,
                signalling,
                received,
                outbox,
                transactions,
                ues,
                connections,
                rabs,
                iuRelease,
                security,
                rabReleaseRequest,
                relocation);
        OnwardRelocation onward = new OnwardRelocation(
                outbox, transport, flows, connections, rabs, security, relocationRequest, allocation);
        return List.of(
                relocation,
                allocation,
                new RelocationPreparation(
                        network,
                        definitions,
                        received,
                        outbox,
                        ues,
                        connections,
                        rncSteps,
                        checks,
                        commands,
                        relocation,
                        onward),
                new InboundRelocation(
                        network,
                        signalling,
                        outbox,
                        flows,
                        ues,
                        connections,
                        rabs,
                        security,
                        relocationRequest,
                        allocation));
    }
}
