package io.iuload.recording;

/** An input from which no load can be made. The message says why. */
public final class RecordingException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RecordingException(String message) {
        super(message);
    }
}
