package io.iuload.iu;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The capabilities of the UE that relocations describe: Release 99, FDD band I, power class 3, and dual-band GSM. */
public final class SimulatedUe {
    /** The value of Mobile Station Classmark 2 (TS 24.008). */
    public static final DirectBuffer CLASSMARK_2 = new UnsafeBuffer(new byte[] {0x57, 0x58, (byte) 0xA6});

    /** The value of Classmark 3. The bit in its last octet says that the UE supports UMTS FDD. */
    public static final DirectBuffer CLASSMARK_3 = new UnsafeBuffer(new byte[] {0x60, 0x14, 0x00, 0x10});

    private static final int UIA1 = 0b1;
    private static final int UEA0_AND_UEA1 = 0b11;

    private final int integrityMask;
    private final int encryptionMask;

    /** The UE has the algorithms of Release 99, and those of the masks, which have a bit for each RANAP number. */
    public SimulatedUe(int integrityMask, int encryptionMask) {
        this.integrityMask = integrityMask | UIA1;
        this.encryptionMask = encryptionMask | UEA0_AND_UEA1;
    }

    /** Writes an InterRAT-UE-RadioAccessCapabilityList. */
    static void writeClassmarks(UperWriter out) {
        out.bits(2, 0).bits(1, 0); // There is one entry, for GSM.
        out.bits(8, 0x33).octetString(8, 0, CLASSMARK_2); // Classmark 2 keeps its tag and length.
        out.octetString(5, 1, CLASSMARK_3);
    }

    /** Writes a UE-RadioAccessCapability. */
    void writeRadioAccessCapability(UperWriter out) {
        out.flag(true); // The measurement capability is present.
        out.bits(2, 0); // PDCP has neither lossless relocation nor header compression.
        out.bits(7, 0b100_0_101); // RLC has 150 kB, a window of 2047, and 16 AM entities.
        // The transport channels are those of the 384 kbit/s class: first the downlink, then the uplink.
        out.bits(28, 0b0101_0101_1_0101_01_000_0011_0101_00);
        out.bits(29, 0b10_1010_1011_0101_0100_0100_0101_001);
        out.bits(6, 0b10_10_00); // RF is FDD alone, of power class 3, with the default duplex distance.
        out.bits(17, 0b10_010_1000_0_0_0_0100_0); // Three codes carry 19,200 bits down, and 9,600 bits go up.
        out.bits(4, 0b1_0_01); // The UE has GSM and FDD.
        out.bits(16, encryptionMask).bits(16, (long) integrityMask << 1); // RRC counts from UIA0, RANAP from UIA1.
        out.bits(6, 0b0_0_11_0_0); // It has no positioning.
        out.bits(14, 0b010_1_111_010_1_111); // It needs compressed mode in both directions, for FDD and for GSM.
    }

    /** Writes the UE-RadioAccessCapability-v370ext that repeats the RF and measurement capabilities for band I. */
    static void writeBands(UperWriter out) {
        out.bits(22, 0b000100_00100000_00000110);
    }
}
