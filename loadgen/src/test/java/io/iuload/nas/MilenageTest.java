package io.iuload.nas;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.management.ManagementFactory;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MilenageTest {
    private static final HexFormat HEX = HexFormat.of();

    /** The six test sets of TS 35.207: K, RAND, SQN, AMF, OP, OPc, then f1, f1*, f2, f3, f4, f5 and f5*. */
    private static final String SETS = """
            465b5ce8b199b49faa5f0a2ee238a6bc 23553cbe9637a89d218ae64dae47bf35 ff9bb4d0b607 b9b9
            cdc202d5123e20f62b6d676ac72cb318 cd63cb71954a9f4e48a5994e37a02baf
            4a9ffac354dfafb3 01cfaf9ec4e871e9 a54211d5e3ba50bf
            b40ba9a3c58b2a05bbf0d987b21bf8cb f769bcd751044604127672711c6d3441 aa689c648370 451e8beca43b

            0396eb317b6d1c36f19c1c84cd6ffd16 c00d603103dcee52c4478119494202e8 fd8eef40df7d af17
            ff53bade17df5d4e793073ce9d7579fa 53c15671c60a4b731c55b4a441c0bde2
            5df5b31807e258b0 a8c016e51ef4a343 d3a628ed988620f0
            58c433ff7a7082acd424220f2b67c556 21a8c1f929702adb3e738488b9f5c5da c47783995f72 30f1197061c1

            fec86ba6eb707ed08905757b1bb44b8f 9f7c8d021accf4db213ccff0c7f71a6a 9d0277595ffc 725c
            dbc59adcb6f9a0ef735477b7fadf8374 1006020f0a478bf6b699f15c062e42b3
            9cabc3e99baf7281 95814ba2b3044324 8011c48c0c214ed2
            5dbdbb2954e8f3cde665b046179a5098 59a92d3b476a0443487055cf88b2307b 33484dc2136b deacdd848cc6

            9e5944aea94b81165c82fbf9f32db751 ce83dbc54ac0274a157c17f80d017bd6 0b604a81eca8 9e09
            223014c5806694c007ca1eeef57f004f a64a507ae1a2a98bb88eb4210135dc87
            74a58220cba84c49 ac2cc74a96871837 f365cd683cd92e96
            e203edb3971574f5a94b0d61b816345d 0c4524adeac041c4dd830d20854fc46b f0b9c08ad02e 6085a86c6f63

            4ab1deb05ca6ceb051fc98e77d026a84 74b0cd6031a1c8339b2b6ce2b8c4a186 e880a1b580b6 9f07
            2d16c5cd1fdf6b22383584e3bef2a8d8 dcf07cbd51855290b92a07a9891e523e
            49e785dd12626ef2 9e85790336bb3fa2 5860fc1bce351e7e
            7657766b373d1c2138f307e3de9242f9 1c42e960d89b8fa99f2744e0708ccb53 31e11a609118 fe2555e54aa9

            6c38a116ac280c454f59332ee35c8c4f ee6466bc96202c5a557abbeff8babf63 414b98222181 4464
            1ba00a1a7c6700ac8c3ff3e96ad08725 3803ef5363b947c6aaa225e58fae3934
            078adfb488241a57 80246b8d0186bcf1 16c8233f05a0ac28
            3f8c7587fe8e4b233af676aede30ba3b a7466cc1e6b2a1337d49d3b66e95d7b4 45b0f69ab06c 1f53cd2b1113
            """;

    static Stream<List<String>> sets() {
        return Pattern.compile("\n\n")
                .splitAsStream(SETS)
                .map(set -> List.of(set.strip().split("\\s+")));
    }

    private static Milenage.Key key(List<String> set, boolean fromOp) {
        return new Milenage.Key(HEX.parseHex(set.get(0)), HEX.parseHex(set.get(fromOp ? 4 : 5)), fromOp);
    }

    @ParameterizedTest
    @MethodSource("sets")
    void givesThePublishedValuesFromOpAndFromOpc(List<String> set) {
        long sqn = Long.parseLong(set.get(2), 16);
        int amf = Integer.parseInt(set.get(3), 16);
        for (boolean fromOp : new boolean[] {true, false}) {
            Milenage milenage = new Milenage();
            milenage.begin(key(set, fromOp), new UnsafeBuffer(HEX.parseHex(set.get(1))));
            byte[] ck = new byte[Milenage.BLOCK_OCTETS];
            byte[] ik = new byte[Milenage.BLOCK_OCTETS];
            milenage.f3(new UnsafeBuffer(ck));
            milenage.f4(new UnsafeBuffer(ik));

            assertEquals(
                    set.subList(6, 13),
                    List.of(
                            HEX.toHexDigits(milenage.f1(sqn, amf)),
                            HEX.toHexDigits(milenage.f1Star(sqn, amf)),
                            HEX.toHexDigits(milenage.f2()),
                            HEX.formatHex(ck),
                            HEX.formatHex(ik),
                            HEX.toHexDigits(milenage.f5(), 12),
                            HEX.toHexDigits(milenage.f5Star(), 12)));
        }
    }

    @ParameterizedTest
    @MethodSource("sets")
    void tokensCarryTheSequenceNumberAndShowAForgery(List<String> set) {
        long sqn = Long.parseLong(set.get(2), 16);
        Milenage.Key key = key(set, false);
        Aka aka = new Aka()
                .begin(
                        key,
                        HexFormat.fromHexDigitsToLong(set.get(1), 0, 16),
                        HexFormat.fromHexDigitsToLong(set.get(1), 16, 32));

        aka.challenge(sqn, Integer.parseInt(set.get(3), 16)).resynchronise(sqn);

        assertEquals(
                HEX.toHexDigits(sqn ^ Long.parseLong(set.get(11), 16), 12) + set.get(3) + set.get(6),
                HEX.formatHex(aka.autn.byteArray()));
        assertEquals(
                HEX.toHexDigits(sqn ^ Long.parseLong(set.get(12), 16), 12), HEX.formatHex(aka.auts.byteArray(), 0, 6));
        assertEquals(List.of(sqn, sqn), List.of(aka.verify(key), aka.recover()));
        aka.autn.byteArray()[0] ^= 1;
        aka.auts.byteArray()[0] ^= 1;
        assertEquals(List.of(Aka.FORGED, Aka.FORGED), List.of(aka.verify(key), aka.recover()));
    }

    @Test
    void theJdksAesAllocatesNothingHere() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Milenage.Key key = key(sets().findFirst().orElseThrow(), false);
        Aka aka = new Aka();
        long least = Long.MAX_VALUE;

        // The JIT allocates on this thread now and then.
        for (int batch = 0; batch < 20; batch++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 100; i++) {
                aka.begin(key, i, i).challenge(i, 0).derive();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }

        assertEquals(0, least);
    }
}
