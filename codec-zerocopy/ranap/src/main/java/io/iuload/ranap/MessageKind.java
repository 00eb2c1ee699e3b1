package io.iuload.ranap;

/** Names the four alternatives of RANAP-PDU. */
public enum MessageKind {
    INITIATING_MESSAGE("initiatingMessage"),
    SUCCESSFUL_OUTCOME("successfulOutcome"),
    UNSUCCESSFUL_OUTCOME("unsuccessfulOutcome"),
    OUTCOME("outcome");

    static final int COUNT = 4;
    private static final MessageKind[] VALUES = values();

    private final String standardName;

    MessageKind(String standardName) {
        this.standardName = standardName;
    }

    static MessageKind of(int index) {
        return VALUES[index];
    }

    @Override
    public String toString() {
        return standardName;
    }
}
