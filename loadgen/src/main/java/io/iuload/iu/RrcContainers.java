package io.iuload.iu;

import org.agrona.DirectBuffer;

/**
 * Writes the RRC containers of a relocation (TS 25.331, 14.12). They are valid, but there is no radio side, so the
 * codes, channels and counters in them are made up. Writing never allocates, and a result is valid until the next call.
 */
public final class RrcContainers {
    /** Two alternatives of ToTargetRNC-Container, which its first two bits select. */
    private static final int INTER_RAT_HANDOVER_INFO = 0;

    private static final int SRNC_RELOCATION = 1;

    /** An alternative of TargetRNC-ToSourceRNC-Container. */
    private static final int PHYSICAL_CHANNEL_RECONFIGURATION = 4;

    private static final int SIGNALLING_BEARERS = 4;
    private static final int PREDEFINED_CONFIGURATIONS = 16;
    private static final int UARFCN_OF_2140_MHZ = 10700;

    private final UperWriter out = new UperWriter();
    private final UperWriter inner = new UperWriter();

    /** Whether a container towards a target RNC comes from another system, which is how a real RNC tells. */
    public static boolean isInterSystem(DirectBuffer container, int offset, int length) {
        return length > 0 && (container.getByte(offset) & 0xFF) >>> 6 == INTER_RAT_HANDOVER_INFO;
    }

    /** From a BSS to the target RNC: the UE's classmarks and its Inter RAT Handover Info. */
    public DirectBuffer interRatHandoverInfo(SimulatedUe ue) {
        ue.writeRadioAccessCapability(out.clear());
        SimulatedUe.writeBands(out);
        inner.clear().flag(false); // The UE has no predefined configurations.
        inner.flag(true).bits(20, 0); // START-CS is zero.
        inner.flag(true).octetString(6, 0, out.finish()).flag(false);

        out.clear().bits(2, INTER_RAT_HANDOVER_INFO);
        release99().flag(true);
        SimulatedUe.writeClassmarks(out);
        return out.octetString(8, 0, inner.finish()).finish();
    }

    /**
     * From a source RNC to the target: SRNS Relocation Info for a UE in CELL_DCH. It names the signalling radio bearers,
     * but has none of the RLC, transport channel and RAB settings that a real source would know.
     */
    public DirectBuffer srnsRelocationInfo(SimulatedUe ue, int sourceRncId, boolean integrity, boolean ciphering) {
        out.clear().bits(2, SRNC_RELOCATION);
        release99().bits(3, ciphering ? 0b111 : 0).bits(13, 0); // Only the state of ciphering is ever present.
        out.bits(2, 0).bits(4, 0); // The UE is in CELL_DCH, and no RRC message is awaited.
        out.flag(!ciphering);
        if (ciphering) {
            writeCipheringState(sourceRncId);
        }
        out.flag(!integrity).bits(3, 0);
        for (int i = 0; i < SIGNALLING_BEARERS; i++) {
            out.bits(Long.SIZE, 0); // Its hyper frame numbers and message sequence numbers are zero.
        }
        uRnti(sourceRncId);
        ue.writeRadioAccessCapability(out);
        out.bits(3, 1).bits(16, 1); // The core's system information is a location area code.
        for (int i = 0; i < PREDEFINED_CONFIGURATIONS; i++) {
            out.bits(2, 0b10); // It is not stored.
        }
        out.bits(3, SIGNALLING_BEARERS - 1);
        for (int i = 0; i < SIGNALLING_BEARERS; i++) {
            out.flag(true).bits(5, i).bits(8, 0); // It has an identity, with an empty RLC info and mapping.
        }
        return out.bits(3, 0).finish(); // The mode is FDD.
    }

    private void writeCipheringState(int rncId) {
        out.bits(12, rncId).bits(16, 1).bits(12, 0); // It was taken in cell 1, at frame 0.
        out.bits(5, SIGNALLING_BEARERS - 1);
        for (int i = 0; i < 2 * SIGNALLING_BEARERS; i++) {
            out.bits(3, i < 2 ? 5 : 0).bits(i < 2 ? 25 : 20, 0); // An HFN has 25 bits in UM, and 20 in AM.
        }
        out.bits(2, 1).bits(1, 0).bits(32, 0).bits(1, 1).bits(32, 0); // COUNT-C is zero in both domains.
    }

    /** From a target RNC to the source RNC: a Physical Channel Reconfiguration that gives the UE its new U-RNTI. */
    public DirectBuffer physicalChannelReconfiguration(int targetRncId) {
        out.clear().bits(3, PHYSICAL_CHANNEL_RECONFIGURATION);
        release99().bits(14, 0b0001_0000_1000_00); // The new U-RNTI and the counter synchronisation are present.
        out.bits(2, 0); // This is transaction 0.
        uRnti(targetRncId);
        out.bits(2, 0).flag(false); // The UE stays in CELL_DCH, and no bearer has PDCP information.
        return out.bits(2, 0).finish(); // The mode is FDD.
    }

    /** From a target RNC to a BSS, where the container is the Handover To UTRAN Command itself. */
    public DirectBuffer handoverToUtranCommand(int targetRncId) {
        out.clear();
        release99().bits(2, 0).bits(12, targetRncId).bits(10, 1); // The short U-RNTI comes first.
        out.flag(true).flag(false).flag(true).bits(5, 0); // It names FDD's default configuration 0, and no RAB.
        out.bits(1, 0).bits(4, 4).bits(3, 0).bits(3, 7); // The FDD uplink has a power offset, preamble and delay.
        out.bits(1, 1).bits(13, 1).bits(3, 6); // It has long scrambling code 1, and a spreading factor of 256.
        out.flag(false).bits(3, 0).bits(9, 1); // There is one radio link, with primary scrambling code 1.
        out.bits(3, 0).bits(3, 6).bits(8, 8).bits(3, 0); // It has code 8 of spreading factor 256.
        return out.flag(false).bits(14, UARFCN_OF_2140_MHZ).bits(7, 50 + 24).finish(); // The UE may send 24 dBm.
    }

    /** Selects the r3 form of a message, without extensions. */
    private UperWriter release99() {
        return out.bits(2, 0);
    }

    private void uRnti(int rncId) {
        out.bits(12, rncId).bits(20, 1);
    }
}
