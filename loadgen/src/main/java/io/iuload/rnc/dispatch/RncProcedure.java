package io.iuload.rnc.dispatch;

/** The RNC's side of one or a few related RANAP procedures. */
public interface RncProcedure {
    /** Names the messages that it handles and the procedures that it can start. This is called once, before the run. */
    void register(Handlers handlers);
}
