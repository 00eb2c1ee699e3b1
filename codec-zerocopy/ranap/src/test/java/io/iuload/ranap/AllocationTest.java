package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class AllocationTest {
    private final RanapPduDecoder decoder = new RanapPduDecoder();
    private final RanapPduEncoder encoder = new RanapPduEncoder();
    private final UnsafeBuffer out = new UnsafeBuffer(new byte[64]);
    private final UnsafeBuffer[] pdus =
            Pdus.MESSAGES.stream().map(UnsafeBuffer::new).toArray(UnsafeBuffer[]::new);
    private int errors;

    @Test
    void neitherGoodNorBadPdusAllocate() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        work();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 500; i++) {
            work();
        }
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;

        assertEquals(501 * 2 * pdus.length, errors);
        // The JIT makes the string constants of a method it is about to compile; an object a PDU would be 16 bytes.
        assertTrue(allocated < 2L * errors, allocated + " bytes");
    }

    private void work() {
        for (UnsafeBuffer pdu : pdus) {
            decoder.wrap(pdu, 0, pdu.capacity());
            encoder.wrap(out, 0, 64).iuReleaseCommand().protocolIes().cause().nas(83);
            encoder.finish();
            decoder.wrap(pdu.byteArray());
            encoder.wrap(out.byteArray())
                    .iuReleaseCommand()
                    .protocolIes()
                    .cause()
                    .nas(83);
            encoder.finish();
            try {
                decoder.wrap(pdu, 0, pdu.capacity() - 1);
            } catch (CodecException e) {
                errors++;
            }
            try {
                encoder.wrap(out, 0, 64)
                        .iuReleaseCommand()
                        .protocolIes()
                        .cause()
                        .nas(1);
            } catch (CodecException e) {
                errors++;
            }
        }
    }
}
