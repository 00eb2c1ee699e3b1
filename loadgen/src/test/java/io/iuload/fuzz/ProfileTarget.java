package io.iuload.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.iuload.csv.CsvException;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.run.Plan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A profile, as {@code check} takes it. One that is accepted must be the same once a run has stored it. */
final class ProfileTarget implements Target {
    /** A profile can name files to be read, and those must stay within our directory. */
    private static final Pattern ELSEWHERE = Pattern.compile("(?<![\\w%])/\\w|\\.\\./|\\\\[/xuU]");

    private final Path file;
    private final Path copy;

    ProfileTarget() {
        try {
            Path directory = Files.createTempDirectory("iuload-fuzz");
            file = directory.resolve("given.yaml");
            copy = directory.resolve("stored.yaml");
            Stream.of(directory, file, copy).forEach(path -> path.toFile().deleteOnExit());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean read(byte[] input) throws IOException {
        String text = new String(input, UTF_8).replace("\0", "");
        if (text.contains("subscribers")
                && ELSEWHERE.matcher(text.replaceAll("(?m)^#.*", "")).find()) {
            return false;
        }
        Profile profile;
        try {
            profile = Profile.read(Files.write(file, input), new Profile.Overrides(null, null, 1L));
            Plan.check(profile, 1).expectedUes();
        } catch (ProfileException | CsvException e) {
            return false;
        }
        Profile stored = Profile.read(Files.writeString(copy, profile.toYaml()), Profile.Overrides.NONE);
        // The subscribers' keys are never stored.
        assertEquals(
                profile.source().without("subscribers").toJsonTree(),
                stored.source().without("subscribers").toJsonTree());
        Profile again = Profile.read(Files.writeString(copy, stored.toYaml()), Profile.Overrides.NONE);
        assertEquals(stored.source().toJsonTree(), again.source().toJsonTree());
        assertEquals(Plan.check(profile, 1).flows(), Plan.check(stored, 1).flows());
        return true;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>(Inputs.texts("""
                flows: {f: {steps: [page, repeat: {times: 2, steps: [hold: 1.5 s]}]}}
                load:
                  - {steps: 1k/s..5k/s, by: 500/s, each: 1m, weights: {f: 2}}
                  - {burst: 5000, every: 10s, for: 1m, within: 1s}
                  - {flows: 10000, rate: 500/s, thresholds: {flows: {success: 99.9 %}}}
                  - {population: 100000, fill: 2000/s, for: 1h}
                """, """
                flows: {f: {steps: [page: {ies: {DRX-CycleLengthCoefficient: 9, 999: {hex: '00', criticality: reject}}}]}}
                identities: {imsi: 001010000000001..001010000000099, teid: 1..0xff, rtp-port: 2..9, gtp-address: 198.19.0.1}
                network: {plmn: 001-01, msc: {point-code: 0-23-1, global-title: 4912}, rncs: [{id: 7, lac: 2}]}
                """, """
                flows: {f: {domain: ps, steps: [relocate-in: &b mine, rab-modify: *b]}}
                bearers: {mine: {like: hspa, max-bit-rate: {down: 2M, up: 64k}, subflows: [{sdu-error-ratio: 1e-3}]}}
                timers: {paging: 2s}
                simulated-rnc: {stall: {at: 1s, for: 1s}, callers: {cs: 1/s}, limits: {rabs: 5}}
                """));
        for (Path ready : Inputs.files("profiles")) {
            if (ready.toString().endsWith(".yaml") && !Files.readString(ready).contains(".csv")) {
                seeds.add(Files.readAllBytes(ready));
            }
        }
        return seeds;
    }
}
