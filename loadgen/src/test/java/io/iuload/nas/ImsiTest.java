package io.iuload.nas;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ImsiTest {
    @Test
    void eachDigitHasItsNibble() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            int count = 1 + random.nextInt(15);
            String digits = i % 100 == 0
                    ? "9".repeat(count)
                    : Long.toString(random.nextLong(1L << 60, 1L << 62)).substring(19 - count);
            String nibbles = "f".repeat(16 - count) + new StringBuilder(digits).reverse();
            assertEquals(Long.parseUnsignedLong(nibbles, 16), Imsi.pack(Long.parseLong(digits), count), digits);
        }
    }
}
