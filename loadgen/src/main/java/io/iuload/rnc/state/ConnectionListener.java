package io.iuload.rnc.state;

/** A part of the RNC that keeps something for a connection, and must know when that joins or leaves its UE. */
public interface ConnectionListener {
    default void onAttached(int connection) {}
    /** The connection still has its UE during this call. */
    void onDetaching(int connection);
}
