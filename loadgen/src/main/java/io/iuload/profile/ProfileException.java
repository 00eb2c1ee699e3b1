package io.iuload.profile;

import java.util.regex.Pattern;

/** A mistake in a profile or on the command line. The message is all that the user needs. */
public final class ProfileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String place;
    private final String problem;

    public ProfileException(String place, String cause) {
        super(Plain.text(place + ": " + Plain.shortened(cause)));
        this.place = place;
        problem = Plain.shortened(cause);
    }

    /** The same, with whatever may be a secret left out of its cause. */
    ProfileException without(Pattern secret) {
        return new ProfileException(place, secret.matcher(problem).replaceAll("..."));
    }
}
