package io.iuload.results.queue;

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
public record LoadIntent(boolean recorded, boolean endless, boolean onlyAnswers, boolean population, boolean scripted) {
    static final LoadIntent UNKNOWN = new LoadIntent(false, false, false, false, false);

    public static LoadIntent of(Profile profile, boolean endless) {
        return new LoadIntent(
                true, endless, profile.weights() == null, profile.load().population() > 0, profile.script() != null);
    }

    public boolean mayEndBySignal() {
        return endless || onlyAnswers;
    }

    /** Combines the intents of runs that are added up, each of which has been judged for its own interruption. */
    public LoadIntent and(LoadIntent other) {
        return new LoadIntent(
                recorded && other.recorded,
                endless && other.endless,
                onlyAnswers && other.onlyAnswers,
                population && other.population,
                scripted && other.scripted);
    }
}
