package io.iuload.results.queue;

/** A named period of time, counted from the start of the load. */
public record Span(String name, long startNanos, long endNanos) {
    public long nanos() {
        return endNanos - startNanos;
    }
}
