package io.iuload.results;

/** A named stretch of time, from the start of the load. */
public record Span(String name, long startNanos, long endNanos) {
    public long nanos() {
        return endNanos - startNanos;
    }
}
