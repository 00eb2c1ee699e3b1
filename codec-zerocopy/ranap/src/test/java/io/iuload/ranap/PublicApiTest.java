package io.iuload.ranap;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Compares the codec's API with two listings. {@code api/released.txt} changes only at a release, so that updating
 * {@code api/added.txt} can never hide a removal.
 */
class PublicApiTest {
    private static final Path MODULE = Path.of(System.getProperty("iuload.root"), "codec-zerocopy/ranap");
    private static final Path OUTPUT = MODULE.resolve("target/api");
    private static final int MAX_SHOWN = 20;

    private static ApiListing current;
    private static ApiListing released;

    @BeforeAll
    static void list() throws Exception {
        current = ApiListing.ofClasses(MODULE.resolve("target/classes"));
        released = read("released.txt");
        Files.createDirectories(OUTPUT);
        Files.writeString(OUTPUT.resolve("all.txt"), current.format());
        Files.writeString(OUTPUT.resolve("added.txt"), current.without(released).format());
    }

    @Test
    void nothingThatWasReleasedIsRemovedOrChanged() {
        ApiListing lost = released.without(current);
        assertTrue(
                lost.entries().isEmpty(),
                () -> "These parts of the released API were removed or changed. Restore them:" + show(lost));
    }

    @Test
    void everyAdditionIsListed() throws IOException {
        ApiListing added = current.without(released);
        ApiListing listed = read("added.txt");
        assertTrue(
                added.equals(listed),
                () -> "The API differs from api/added.txt.\nNot listed:" + show(added.without(listed))
                        + "\nListed, but not an addition:" + show(listed.without(added))
                        + "\nIf that is intended, run: cp " + OUTPUT.resolve("added.txt") + " "
                        + MODULE.resolve("api"));
    }

    @Test
    void theListingShowsWhatCallersDependOn() {
        List<String> expected = List.of(
                "CauseDecoder final class extends ChoiceDecoder",
                "CauseDecoder.new()",
                "CauseDecoder.wrap(DirectBuffer,int,int) this",
                "Criticality.IGNORE #1",
                "Encoder.finish() int final",
                "IeId.CAUSE int = 4",
                "Template$Field.put(MutableDirectBuffer,int,long)");
        assertEquals(
                expected,
                ApiListing.parse(current.format()).entries().stream()
                        .map(Object::toString)
                        .filter(expected::contains)
                        .toList());
    }

    private static ApiListing read(String file) throws IOException {
        return ApiListing.parse(Files.readString(MODULE.resolve("api").resolve(file)));
    }

    private static String show(ApiListing listing) {
        int hidden = listing.entries().size() - MAX_SHOWN;
        return listing.entries().stream()
                        .limit(MAX_SHOWN)
                        .map(entry -> "\n  " + entry)
                        .collect(Collectors.joining())
                + (hidden > 0 ? "\n  and " + hidden + " more" : hidden == -MAX_SHOWN ? " nothing" : "");
    }
}
