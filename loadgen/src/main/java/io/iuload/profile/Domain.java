package io.iuload.profile;

import io.iuload.ranap.CnDomainIndicator;

/** A core network domain: circuit switched (the MSC) or packet switched (the SGSN). */
public enum Domain {
    CS,
    PS;

    public static final int COUNT = 2;

    public static Domain of(int index) {
        return index == 0 ? CS : PS;
    }

    public static Domain of(CnDomainIndicator indicator) {
        return of(indicator.ordinal());
    }

    public CnDomainIndicator indicator() {
        return this == CS ? CnDomainIndicator.CS_DOMAIN : CnDomainIndicator.PS_DOMAIN;
    }

    public Domain other() {
        return this == CS ? PS : CS;
    }

    @Override
    public String toString() {
        return this == CS ? "cs" : "ps";
    }
}
