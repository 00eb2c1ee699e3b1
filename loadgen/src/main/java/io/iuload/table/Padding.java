package io.iuload.table;

/** A cache line before a subclass's fields, so that they share none with what another thread writes before them. */
@SuppressWarnings("unused")
public abstract class Padding {
    /** Fills the gap behind the object's header, where the JVM would otherwise put a subclass's field. */
    private int gap;

    private long p0;
    private long p1;
    private long p2;
    private long p3;
    private long p4;
    private long p5;
    private long p6;
    private long p7;
}
