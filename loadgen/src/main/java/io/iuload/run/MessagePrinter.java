package io.iuload.run;

import io.iuload.capture.Tap;
import io.iuload.profile.PointCodeFormat;
import io.iuload.ranap.CodecException;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.transport.m3ua.M3uaSendBuffer;
import io.iuload.transport.sccp.SccpText;
import io.iuload.wire.ProtocolData;
import io.iuload.wire.SccpMessage;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Prints each message as it crosses a link. It does so on the worker's thread, so it is for a few flows only. */
final class MessagePrinter implements Tap {

    private final Tap next;
    private final PointCodeFormat format;
    private final Consumer<String> out;
    private final SccpMessage sccp = new SccpMessage();
    private final RanapPduDecoder pdu = new RanapPduDecoder();
    private final List<ByteArrayOutputStream> segmentsByDirection =
            List.of(new ByteArrayOutputStream(), new ByteArrayOutputStream());

    MessagePrinter(Tap next, PointCodeFormat format, Consumer<String> out) {
        this.format = format;
        this.next = next;
        this.out = out;
    }

    @Override
    public void record(boolean sent, DirectBuffer buffer, int offset, int length) {
        next.record(sent, buffer, offset, length);
        int data = M3uaSendBuffer.findProtocolData(buffer, offset, length);
        String text;
        if (data < 0) {
            text = "M3UA " + M3uaSendBuffer.nameOf(buffer, offset, length);
        } else {
            boolean valid = sccp.wrap(buffer, data + ProtocolData.HEADER, ProtocolData.payloadLength(buffer, data));
            long pointCodes = ProtocolData.pointCodes(buffer, data);
            text = ProtocolData.opc(pointCodes) + " to " + ProtocolData.dpc(pointCodes) + " "
                    + (valid
                            ? SccpText.describe(sccp, format) + ranap(segmentsByDirection.get(sent ? 0 : 1))
                            : "not SCCP");
        }
        out.accept((sent ? "> " : "< ") + text);
    }

    private String ranap(ByteArrayOutputStream whole) {
        if (!SccpText.carriesRanap(sccp, format)) {
            return "";
        }
        byte[] octets = new byte[sccp.dataLength()];
        sccp.buffer().getBytes(sccp.dataOffset(), octets);
        whole.writeBytes(octets);
        if (sccp.hasMore() || whole.size() == 0) {
            return "";
        }
        UnsafeBuffer message = new UnsafeBuffer(whole.toByteArray());
        whole.reset();
        try {
            return " " + pdu.wrap(message, 0, message.capacity()).messageType() + " " + pdu;
        } catch (CodecException e) {
            return " " + e.getMessage();
        }
    }
}
