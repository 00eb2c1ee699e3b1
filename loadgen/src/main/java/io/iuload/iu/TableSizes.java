package io.iuload.iu;

/** How many rows the tables of one node need: for so many UEs, of which so many may await an answer at once. */
public record TableSizes(long ues, long waiting, int domains, int rabsPerUe) {
    /** For the UEs that briefly hold more than usual, as in a relocation. */
    private static final long BUSY_UES = 1 << 14;

    public TableSizes(long ues, int domains, int rabsPerUe) {
        this(ues, ues, domains, rabsPerUe);
    }

    public long connections() {
        return domains * (ues + 2 * Math.min(ues, BUSY_UES)) + 64;
    }

    public long rabs() {
        return rabsOf(ues);
    }

    /** Those that a request has named and no answer has settled. */
    public long requestedRabs() {
        return rabsOf(transactions() > ues ? ues : transactions());
    }

    private long rabsOf(long count) {
        return rabsPerUe * (count + Math.min(ues, BUSY_UES)) + 512;
    }

    public long transactions() {
        return Math.min(ues, waiting) + 4L * domains * Math.min(ues, BUSY_UES) + 64;
    }

    /** For fewer UEs, where a range of identities has no more. */
    public TableSizes limitedTo(long granted) {
        return new TableSizes(granted, waiting, domains, rabsPerUe);
    }

    public TableSizes times(int workers) {
        return new TableSizes(ues * workers, waiting * workers, domains, rabsPerUe);
    }
}
