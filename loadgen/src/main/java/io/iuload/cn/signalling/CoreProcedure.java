package io.iuload.cn.signalling;

/**
 * A procedure as the core plays it. Its constructor only takes what it needs, and adds its columns to the tables.
 * Nothing calls it until it has been registered.
 */
public interface CoreProcedure {
    /** Names its steps, and the messages and timeouts that it handles. */
    void register(Registry registry);
}
