package io.iuload.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.ranap.MessageType;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FillerTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 17, 300, 4096})
    void hasTheSizeAskedForInBothDirections(int size) {
        String steps = "page, direct-transfer: {size: N}, direct-transfer: {uplink: N}".replace("N", "" + size);
        for (Lab lab : List.of(Lab.cs(steps), Lab.ps(steps))) {
            List<Integer> sizes = lab.passes().all(MessageType.DIRECT_TRANSFER).stream()
                    .map(text -> text.replaceFirst("(?s).*?value: ?(0[58]\\p{XDigit}+).*", "$1")
                                    .length()
                            / 2)
                    .toList();
            assertEquals(List.of(size, size), List.of(sizes.get(0), sizes.get(2)));
            assertEquals(2, lab.procedure("direct-transfer").attempted());
        }
    }
}
