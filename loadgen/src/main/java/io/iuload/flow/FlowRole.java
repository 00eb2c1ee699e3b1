package io.iuload.flow;

import io.iuload.profile.Domain;

/** What the engine needs of a role to run its flows. A flow is a row of {@link Flows#table()}. */
public interface FlowRole {
    /** Starts the program for an arrival of the load, or counts it as not started. Returns the flow, or none. */
    int startArrival(int program, long key, long dueNanos);

    /** What a step of the flow acts on in that domain, such as its connection. It may be {@link Table#NONE}. */
    int contextOf(int flow, Domain domain);

    /** Whether a step that needs a link can start. If not, the role has failed or ended the flow, or it will be woken. */
    boolean admits(Step step, int flow, int context);

    /** The links that can be full, each on its own, are numbered from 0. */
    int linkCount();

    int linkOf(int flow, int context);

    boolean isLinkFull(int link);

    /** The flow has failed for want of room on its link. Its connections must go without any message of RANAP's. */
    void onLinkStaysFull(int flow);

    /**
     * A request on the context has had no answer in time. If the peer has not even confirmed the connection, the role
     * ends that and its transactions, and returns true.
     */
    boolean endsIfNotConfirmed(int context);

    /** The flow has been stopped, and is about to go on with its tidy-up or release. Its transactions are still open. */
    void onStopped(int flow);

    /** The flow is about to be counted. The role frees all that it has for it, without a message of RANAP's. */
    void onFinished(int flow);

    /** With those that the transport has yet to release. */
    boolean hasConnections();
}
