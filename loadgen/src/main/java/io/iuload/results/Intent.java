package io.iuload.results;

import io.iuload.profile.Profile;

/**
 * What a load is meant to do, as far as the verdict depends on that.
 *
 * @param recorded false for an older run, which neither says this nor counts set-ups and forced releases
 * @param endless only a signal ends it
 * @param onlyAnswers the peer starts every flow
 * @param population it holds UEs, so its flows need not finish
 * @param scripted it plays a capture, in which a kind of flow may come only once
 */
public record Intent(boolean recorded, boolean endless, boolean onlyAnswers, boolean population, boolean scripted) {
    static final Intent UNKNOWN = new Intent(false, false, false, false, false);

    public static Intent of(Profile profile, boolean endless) {
        return new Intent(
                true, endless, profile.weights() == null, profile.load().population() > 0, profile.script() != null);
    }

    boolean mayEndBySignal() {
        return endless || onlyAnswers;
    }

    /** For runs that are added up, each of which has been judged for its own interruption. */
    Intent and(Intent other) {
        return new Intent(
                recorded && other.recorded,
                endless && other.endless,
                onlyAnswers && other.onlyAnswers,
                population && other.population,
                scripted && other.scripted);
    }
}
