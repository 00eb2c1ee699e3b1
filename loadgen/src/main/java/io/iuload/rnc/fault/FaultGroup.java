package io.iuload.rnc.fault;

/** The ways to break the rules of one subject. */
public interface FaultGroup {
    void register(FaultRegistry faults);
}
