package io.iuload.profile;

/** A mistake in a profile or on the command line. The message is all that the user needs. */
public final class ProfileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public ProfileException(String place, String cause) {
        super(Plain.text(place + ": " + cause));
    }
}
