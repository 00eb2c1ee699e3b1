package io.iuload.profile;

import java.util.List;
import java.util.Locale;

/** The USIMs that a run knows, in the order of their IMSIs. None of this prints a key. */
public record Subscribers(List<Block> blocks) {
    public static final int MAX_COUNT = 4_000_000;

    /** A number whose leading zeros count. */
    public record Digits(long value, int length) {
        public static final Digits NONE = new Digits(0, 0);

        static Digits of(String text) {
            return new Digits(Long.parseLong(text), text.length());
        }

        @Override
        public String toString() {
            return length == 0 ? "" : String.format(Locale.ROOT, "%0" + length + "d", value);
        }
    }

    /** K, and OPc or the OP that it comes from. Subscribers that share their keys share one of these. */
    public static final class Keys {
        static final int OCTETS = 16;

        private final byte[] k;
        private final byte[] variant;
        private final boolean isOp;

        Keys(byte[] k, byte[] variant, boolean isOp) {
            this.k = k;
            this.variant = variant;
            this.isOp = isOp;
        }

        public byte[] k() {
            return k.clone();
        }

        public byte[] variant() {
            return variant.clone();
        }

        public boolean isOp() {
            return isOp;
        }
    }

    /** Subscribers whose IMSIs and numbers count up from the first. The SQN is the highest that they have used. */
    public record Block(Digits imsi, int count, Digits msisdn, Keys keys, long sqn, int amf) {}

    /** Makes enough subscribers for a warm-up, with IMSIs of so many digits. */
    static Subscribers madeUp(int digits) {
        Keys keys = new Keys(new byte[Keys.OCTETS], new byte[Keys.OCTETS], false);
        return new Subscribers(List.of(new Block(new Digits(1, digits), 4096, new Digits(1, 6), keys, 0, 0)));
    }

    public int count() {
        return blocks.stream().mapToInt(Block::count).sum();
    }

    public boolean isEmpty() {
        return blocks.isEmpty();
    }

    public boolean haveNumbers() {
        return blocks.stream().noneMatch(block -> block.msisdn().equals(Digits.NONE));
    }
}
