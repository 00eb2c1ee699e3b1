package io.iuload.load;

/** The flows of a role, as a worker starts and ends them. Times are those of the worker's clock. */
public interface FlowDriver {
    /** Starts the flow that has this place in the plan. */
    void arrive(long index, long dueNanos);

    /** Whether steps are waiting for room, behind which a new flow would only queue. */
    boolean isBackPressured();

    /** No more flows will arrive. Those that would not end by the deadline are to be released. */
    void drain(long deadlineNanos);

    boolean isDrained();

    /** Counts whatever is still going on as unfinished. */
    void abandon();
}
