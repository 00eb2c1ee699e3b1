package io.iuload.profile;

/** One of several processes that share a load. Users count them from 1, and the index counts from 0. */
public record Shard(int index, int count) {
    public static final Shard WHOLE = new Shard(0, 1);
    public static final int MAX_COUNT = 256;

    /** This stands for the number, so that all shards can be given the same command line. */
    public static final String PLACEHOLDER = "{shard}";

    public int number() {
        return index + 1;
    }

    /** Shards take arrivals in turn, and so do the workers of each. This is a worker's first. */
    public int firstArrivalOf(int worker) {
        return index + count * worker;
    }

    public String replacePlaceholder(String text) {
        return text.replace(PLACEHOLDER, Integer.toString(number()));
    }

    @Override
    public String toString() {
        return number() + "/" + count;
    }
}
