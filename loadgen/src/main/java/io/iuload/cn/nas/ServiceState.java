package io.iuload.cn.nas;

import io.iuload.cn.state.Connections;
import io.iuload.flow.Flows;
import io.iuload.table.Bits;

/** What the NAS procedures tell the step {@code serve} of each UE: that it wants something, or that it is done. */
final class ServiceState {
    private final Flows flows;
    private final Connections connections;

    private final Bits serving;

    /** The UE will ask for no more. */
    private final Bits finished;

    /** Nothing has come since the step began to wait. */
    private final Bits quiet;

    ServiceState(Flows flows, Connections connections) {
        this.flows = flows;
        this.connections = connections;
        serving = flows.table().bits(1);
        finished = flows.table().bits(1);
        quiet = flows.table().bits(1);
    }

    void beginServing(int ue) {
        serving.set(ue, 1);
    }

    void endServing(int ue) {
        serving.set(ue, 0);
        quiet.set(ue, 0);
    }

    boolean isServing(int ue) {
        return serving.get(ue) != 0;
    }

    /** Has the step wait for the UE, unless it is done, or has nothing up and has been waited for. Returns whether it waits. */
    boolean awaitRequest(int ue, boolean active, long idleNanos) {
        if (finished.get(ue) != 0 || (!active && quiet.get(ue) != 0)) {
            return false;
        }
        quiet.set(ue, 1);
        flows.holdAtMost(ue, idleNanos);
        return true;
    }

    /** The UE has asked for something, which waits for the step if another is running. */
    void onRequest(int connection) {
        int ue = connections.ue(connection);
        quiet.set(ue, 0);
        finished.set(ue, 0);
        if (isServing(ue)) {
            flows.resumeFromHold(ue);
        }
    }

    void expectNothing(int ue) {
        finished.set(ue, 1);
    }

    /** The UE has hung up or detached. Any other step than {@code serve} has then lost its purpose. */
    void onFinished(int connection) {
        int ue = connections.ue(connection);
        expectNothing(ue);
        if (isServing(ue)) {
            flows.resumeFromHold(ue);
        } else {
            flows.end(ue);
        }
    }
}
