package io.iuload.iu;

/** How many rows the tables of one node need. */
public record Sizing(long ues, int domains, int rabsPerUe) {
    /** For the UEs that briefly hold more than usual, as in a relocation. */
    private static final long BUSY_UES = 1 << 14;

    public long connections() {
        return domains * (ues + 2 * Math.min(ues, BUSY_UES)) + 64;
    }

    public long rabs() {
        return rabsPerUe * (ues + Math.min(ues, BUSY_UES)) + 512;
    }

    public long transactions() {
        return ues + 4L * domains * Math.min(ues, BUSY_UES) + 64;
    }

    public Sizing times(int workers) {
        return new Sizing(ues * workers, domains, rabsPerUe);
    }
}
