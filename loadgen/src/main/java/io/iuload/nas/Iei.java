package io.iuload.nas;

/** Identifiers of optional IEs. Each has its meaning only in some messages. */
final class Iei {
    static final int BEARER_CAPABILITY = 0x04;
    static final int CAUSE = 0x08;
    static final int MOBILE_IDENTITY = 0x17;
    static final int AUTN = 0x20;
    static final int RES_EXTENSION = 0x21;
    static final int AUTS = 0x22;
    static final int CLASSMARK_FOR_UMTS = 0x33;
    static final int SIGNAL = 0x34;
    static final int CALLED_NUMBER = 0x5E;

    static final int FOLLOW_ON_PROCEED = 0xA1;

    static final int READY_TIMER = 0x17;
    static final int P_TMSI = 0x18;
    static final int P_TMSI_SIGNATURE = 0x19;
    static final int GMM_RAND = 0x21;
    static final int GMM_RES = 0x22;
    static final int IMEISV = 0x23;
    static final int GMM_CAUSE = 0x25;
    static final int DRX = 0x27;
    static final int GMM_AUTN = 0x28;
    static final int GMM_RES_EXTENSION = 0x29;
    static final int GMM_AUTS = 0x30;
    static final int PDP_CONTEXT_STATUS = 0x32;
    /** This identifier takes half an octet, and its value takes the other half. */
    static final int GMM_CKSN = 0x80;

    static final int APN = 0x28;
    static final int PDP_ADDRESS = 0x2B;

    private Iei() {}
}
