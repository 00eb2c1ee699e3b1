package io.iuload.csv;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Finds out how a text was saved. */
public final class Encodings {
    private static final int SAMPLE_OCTETS = 512;

    private Encodings() {}

    /**
     * Goes by the byte order mark or the zero octets. Other text is UTF-8 if it is valid as that, or else Windows-1252.
     */
    static String decode(String file, byte[] octets) {
        String start = firstOctetsInHex(octets);
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new CsvException(file, "this is a workbook or an archive: save the sheet as CSV");
        }
        Charset wide = detectWideCharset(octets);
        String text = wide == null ? decodeNarrow(octets) : new String(octets, wide);
        if (text.indexOf(0) >= 0) {
            throw new CsvException(file, "this is not text in UTF-8, UTF-16 or Windows-1252");
        }
        return text.replace("\uFEFF", "").replace("\u001A", "");
    }

    private static String firstOctetsInHex(byte[] octets) {
        return HexFormat.of().formatHex(octets, 0, Math.min(4, octets.length));
    }

    /** Returns UTF-16 or UTF-32 if the text is in either, and otherwise null. */
    public static @Nullable Charset detectWideCharset(byte[] octets) {
        String start = firstOctetsInHex(octets);
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || start.startsWith("feff")) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        int sample = Math.min(SAMPLE_OCTETS, octets.length);
        for (int i = 0; i < sample; i++) {
            zeros[i & 1] += octets[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) <= sample / 4) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    private static String decodeNarrow(byte[] octets) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(octets))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(octets, Charset.forName("windows-1252"));
        }
    }
}
