package io.iuload.nas;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class ImsiTest {
    @Test
    void eachDigitHasItsNibble() {
        Random random = new Random(1);
        UnsafeBuffer octets = new UnsafeBuffer(new byte[Long.BYTES]);
        for (int i = 0; i < 20_000; i++) {
            int count = 1 + random.nextInt(15);
            String digits = i % 100 == 0
                    ? "9".repeat(count)
                    : Long.toString(random.nextLong(1L << 60, 1L << 62)).substring(19 - count);
            String nibbles = "f".repeat(16 - count) + new StringBuilder(digits).reverse();
            long packed = Imsi.pack(Long.parseLong(digits), count);
            assertEquals(Long.parseUnsignedLong(nibbles, 16), packed, digits);
            assertEquals(Long.parseLong(digits), Imsi.number(packed), digits);
            assertEquals(packed, Imsi.read(octets, 0, Imsi.write(packed, octets)), digits);
        }
    }
}
