package io.iuload.cn.nas;

import io.iuload.cn.connection.NasUser;
import io.iuload.cn.connection.Paging;
import io.iuload.cn.connection.SecurityModeControl;
import io.iuload.cn.rab.RabAssignment;
import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.state.Connections;
import io.iuload.cn.state.Rabs;
import io.iuload.cn.state.SubscriberRegister;
import io.iuload.cn.state.Ues;
import io.iuload.flow.Flows;
import io.iuload.flow.Transactions;
import io.iuload.iu.Outbox;
import io.iuload.nas.Downlink;
import io.iuload.nas.NasReader;
import io.iuload.profile.Network;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.StringView;
import java.util.List;

/** The core's end of TS 24.008. Only a profile with subscribers has one, so that others pay nothing for it. */
public final class NasLayer implements NasUser {

    private final NasTransfer nas;
    private final ServiceState service;
    private final Identification identification;
    private final MobilityManagement mobility;
    private final CallControl calls;
    private final List<CoreProcedure> procedures;

    public NasLayer(
            Network network,
            Definitions definitions,
            Signalling signalling,
            Outbox outbox,
            Flows flows,
            Transactions transactions,
            Ues ues,
            Connections connections,
            Rabs rabs,
            SubscriberRegister register,
            Paging paging,
            SecurityModeControl security,
            RabAssignment rabAssignment) {
        Downlink downlink = new Downlink();
        nas = new NasTransfer(definitions, outbox, transactions, ues, connections);
        service = new ServiceState(flows, connections);
        identification = new Identification(
                definitions, signalling, flows, transactions, ues, connections, register, paging, nas, downlink);
        SessionManagement sessions = new SessionManagement(
                definitions, ues, connections, rabs, register, rabAssignment, nas, downlink, service);
        mobility = new MobilityManagement(
                network,
                definitions,
                transactions,
                connections,
                register,
                security,
                nas,
                downlink,
                service,
                identification,
                sessions);
        calls = new CallControl(
                definitions, signalling, flows, transactions, ues, connections, rabAssignment, nas, downlink, service);
        procedures = List.of(
                identification,
                sessions,
                mobility,
                calls,
                new Authentication(
                        definitions,
                        signalling,
                        flows,
                        transactions,
                        ues,
                        connections,
                        register,
                        nas,
                        downlink,
                        identification,
                        mobility),
                new ServeStep(definitions, flows, rabs, service, sessions, calls));
    }

    @Override
    public void register(Registry registry) {
        procedures.forEach(procedure -> procedure.register(registry));
    }

    @Override
    public void onOpened(int connection, NasReader message) {
        nas.onOpened(connection, message);
        identification.learn(connection, message);
        mobility.onOpened(connection, message);
    }

    @Override
    public boolean onNas(int connection, StringView octets) {
        return nas.receive(connection, octets);
    }

    @Override
    public boolean isServing(int ue) {
        return service.isServing(ue);
    }

    @Override
    public boolean isOrderlyRelease(int ue, int cause) {
        return !calls.isInCall(ue)
                && (cause == CauseRadioNetwork.USER_INACTIVITY
                        || cause == CauseRadioNetwork.RELEASE_DUE_TO_UE_GENERATED_SIGNALLING_CONNECTION_RELEASE);
    }
}
