package io.iuload.profile;

import java.util.List;
import java.util.regex.Pattern;

/** A mistake in a profile or on the command line. The message is all that the user needs. */
public final class ProfileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String place;
    private final String problem;
    private final transient List<String> choices;

    public ProfileException(String place, String cause) {
        this(place, cause, List.of());
    }

    ProfileException(String place, String cause, List<String> choices) {
        super(SafeText.escape(place + ": " + SafeText.shortened(cause)));
        this.place = place;
        this.choices = choices;
        problem = SafeText.shortened(cause);
    }

    /** Returns what would do in place of an unknown word, also where that is too much for the message. */
    List<String> choices() {
        return choices;
    }

    /** Returns the same error, with whatever may be a secret left out of its cause. */
    ProfileException hiding(Pattern secret) {
        return new ProfileException(place, secret.matcher(problem).replaceAll("..."), choices);
    }
}
