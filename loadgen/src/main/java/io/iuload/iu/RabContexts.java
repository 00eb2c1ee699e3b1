package io.iuload.iu;

import io.iuload.ranap.Criticality;
import io.iuload.ranap.ForwardSrnsContextEncoder;
import io.iuload.ranap.RabContextItemDecoder;
import io.iuload.ranap.RabContextItemEncoder;
import io.iuload.ranap.RabContextItemRanapRelocInfEncoder;
import io.iuload.ranap.RabContextListEncoder;
import io.iuload.ranap.RabContextListRanapRelocInfEncoder;
import io.iuload.ranap.RanapRelocationInformationEncoder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Writes the SRNS context of RABs, which travels in both directions. */
public final class RabContexts {
    /** Stands in for the RFC 3095 context of TS 25.331, which neither end interprets. */
    private static final DirectBuffer ROHC_CONTEXT = new UnsafeBuffer(new byte[] {0x00, 0x52, 0x4F, 0x48, 0x43});

    /** The same as an OCTET STRING. */
    private static final DirectBuffer ROHC_IE = new UnsafeBuffer(new byte[] {5, 0x00, 0x52, 0x4F, 0x48, 0x43});

    private final int rohcContextIe;

    public RabContexts(Proposals proposals) {
        rohcContextIe = proposals.rohcContextIe();
    }

    /** Packs four numbers of 16 bits: GTP down and up, then N-PDU down and up. */
    public static long numbers(int gtpDown, int gtpUp, int pduDown, int pduUp) {
        return (long) gtpDown << 48 | (long) gtpUp << 32 | (long) pduDown << 16 | pduUp;
    }

    public static int number(long numbers, int index) {
        return (int) (numbers >>> (48 - 16 * index)) & 0xFFFF;
    }

    public static long read(RabContextItemDecoder item) {
        return numbers(
                item.hasDlGtpPduSequenceNumber() ? item.dlGtpPduSequenceNumber() : 0,
                item.hasUlGtpPduSequenceNumber() ? item.ulGtpPduSequenceNumber() : 0,
                item.hasDlNPduSequenceNumber() ? item.dlNPduSequenceNumber() : 0,
                item.hasUlNPduSequenceNumber() ? item.ulNPduSequenceNumber() : 0);
    }

    public void write(RabContextListEncoder list, int rabId, long numbers, boolean withRohc) {
        RabContextItemEncoder item = list.add()
                .rabContextItem()
                .rabId(rabId)
                .dlGtpPduSequenceNumber(number(numbers, 0))
                .ulGtpPduSequenceNumber(number(numbers, 1))
                .dlNPduSequenceNumber(number(numbers, 2))
                .ulNPduSequenceNumber(number(numbers, 3));
        if (withRohc && rohcContextIe != Proposals.OFF) {
            item.ieExtensions().unknownIe(rohcContextIe, Criticality.IGNORE, ROHC_IE, 0, ROHC_IE.capacity());
        }
    }

    public void write(RabContextListRanapRelocInfEncoder list, int rabId, long numbers) {
        RabContextItemRanapRelocInfEncoder item = list.add()
                .rabContextItemRanapRelocInf()
                .rabId(rabId)
                .dlGtpPduSequenceNumber(number(numbers, 0))
                .ulGtpPduSequenceNumber(number(numbers, 1))
                .dlNPduSequenceNumber(number(numbers, 2))
                .ulNPduSequenceNumber(number(numbers, 3));
        if (rohcContextIe != Proposals.OFF) {
            item.ieExtensions().unknownIe(rohcContextIe, Criticality.IGNORE, ROHC_IE, 0, ROHC_IE.capacity());
        }
    }

    /** The published form has one header compression context for the whole message. */
    public void finish(ForwardSrnsContextEncoder message) {
        if (rohcContextIe == Proposals.OFF) {
            message.protocolExtensions().sourceRncPdcpContextInfo(ROHC_CONTEXT, 0, ROHC_CONTEXT.capacity());
        }
    }

    public void finish(RanapRelocationInformationEncoder message) {
        if (rohcContextIe == Proposals.OFF) {
            message.protocolExtensions().sourceRncPdcpContextInfo(ROHC_CONTEXT, 0, ROHC_CONTEXT.capacity());
        }
    }
}
