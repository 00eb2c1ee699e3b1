package io.iuload.results;

import static java.util.Objects.requireNonNull;

import io.iuload.csv.CsvException;
import io.iuload.profile.Profile;
import io.iuload.profile.ProfileException;
import io.iuload.profile.Threshold;
import io.iuload.results.queue.Entry;
import io.iuload.results.queue.LoadIntent;
import io.iuload.results.queue.RunDirectory;
import io.iuload.results.queue.Span;
import io.iuload.results.tally.Tally;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes up for what the first release left out of its queues, from the profile that lies beside them. That release
 * did not record the intent, and damaged each character beyond Latin-1 in the names of flows, and in the names of
 * phases where thresholds refer to them.
 */
final class FirstReleaseRepair {
    /** An endless replay of a capture was planned for about this long. */
    private static final long ENDLESS_NANOS = TimeUnit.DAYS.toNanos(359);

    private final Entry.Start stored;
    private final Optional<Profile> profile;

    FirstReleaseRepair(RunDirectory directory, Entry.Start stored) {
        this.stored = stored;
        profile = profile(directory);
    }

    /** Returns nothing if the profile is gone, or if it needs a file or a key that is. */
    private static Optional<Profile> profile(RunDirectory directory) {
        try {
            return Optional.of(Profile.read(directory.profile(), Profile.Overrides.NONE));
        } catch (IOException | ProfileException | CsvException e) {
            return Optional.empty();
        }
    }

    Entry.Start start() {
        LoadIntent intent = new LoadIntent(
                false,
                stored.loadEndNanos() >= ENDLESS_NANOS,
                profile.filter(found -> found.weights() == null).isPresent(),
                profile.map(found -> found.load().population() > 0).orElse(stored.closedLoop()),
                false);
        return stored.with(thresholds(), intent);
    }

    /** A threshold whose phase cannot be told keeps the damaged name, and so counts as not reached. */
    private List<Threshold> thresholds() {
        Set<String> phases = stored.phases().stream().map(Span::name).collect(Collectors.toSet());
        if (stored.thresholds().stream().allMatch(each -> each.phase().isEmpty() || phases.contains(each.phase()))) {
            return stored.thresholds();
        }
        return thresholdsOfProfile()
                .orElseGet(() -> stored.thresholds().stream()
                        .map(each -> {
                            List<String> names = originals(each.phase(), phases.stream());
                            return names.size() == 1 ? inPhase(each, names.get(0)) : each;
                        })
                        .toList());
    }

    /** Returns the profile's thresholds only if they are the stored ones, since the file may have been edited. */
    private Optional<List<Threshold>> thresholdsOfProfile() {
        List<String> subjects =
                stored.thresholds().stream().map(Threshold::subject).distinct().toList();
        List<String> measures =
                stored.thresholds().stream().map(Threshold::measure).distinct().toList();
        try {
            return profile.map(found -> Threshold.parse(found, subjects, measures))
                    .filter(this::areTheStoredOnes);
        } catch (ProfileException e) {
            return Optional.empty();
        }
    }

    private boolean areTheStoredOnes(List<Threshold> parsed) {
        return parsed.size() == stored.thresholds().size()
                && IntStream.range(0, parsed.size()).allMatch(i -> {
                    Threshold kept = stored.thresholds().get(i);
                    return isStoredAs(parsed.get(i).phase(), kept.phase())
                            && inPhase(parsed.get(i), kept.phase()).equals(kept);
                });
    }

    /** Gives the flows their names back. Those that were damaged alike share a row, which is named after all of them. */
    void restoreNames(Tally tally) {
        List<String> written = profile.stream()
                .flatMap(found -> found.flows().stream())
                .map(Profile.Flow::name)
                .filter(name -> name.chars().anyMatch(each -> each > 0xFF))
                .toList();
        for (String name : List.copyOf(tally.flows().keySet())) {
            List<String> names = originals(name, written.stream());
            if (!names.isEmpty()) {
                tally.flows()
                        .put(
                                String.join(" + ", names),
                                requireNonNull(tally.flows().remove(name)));
            }
        }
    }

    private static List<String> originals(String name, Stream<String> candidates) {
        return candidates.filter(each -> isStoredAs(each, name)).toList();
    }

    private static Threshold inPhase(Threshold threshold, String phase) {
        return new Threshold(phase, threshold.subject(), threshold.measure(), threshold.limit());
    }

    /** Such a character became "?" in a short key, and its low octet in a long one. */
    private static boolean isStoredAs(String name, String stored) {
        return name.length() == stored.length()
                && IntStream.range(0, name.length())
                        .allMatch(i -> stored.charAt(i) == (name.charAt(i) & 0xFF)
                                || (name.charAt(i) > 0xFF && stored.charAt(i) == '?'));
    }
}
