package io.iuload.cn;

import io.iuload.load.Draws;
import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.table.Bits;
import io.iuload.table.LongColumn;
import io.iuload.table.Numbering;
import io.iuload.table.Table;

/** The UEs in progress, one for each flow. */
final class Ues {
    /** TS 23.003 keeps the TMSIs with both top bits set for the SGSN. */
    private static final long P_TMSI = 3L << 30;

    final Table table = new Table(Table.Reuse.OLDEST);

    /** Packed: see {@link Imsi}. */
    final LongColumn imsi = table.longColumn();

    /** The index of the RNC that serves the UE. */
    final Bits rnc;

    private final LongColumn key = table.longColumn();

    /** A bit for each procedure that the RNC started while no step was waiting for it. */
    private final Bits seen = table.bits(() -> (1 << this.recalledCount) - 1);

    private final Numbering imsis;
    private final Numbering tmsis;
    private final int imsiDigits;
    /** By procedure: its bit in {@link #seen}, if a step asks after it. */
    private final int[] recalled = new int[Long.SIZE];

    private int recalledCount;

    Ues(CoreNetwork core) {
        rnc = table.bits(core.network.rncs().size() - 1);
        Identities identities = core.profile.identities();
        imsis = core.share.numbering(table, identities.imsis());
        tmsis = core.share.numbering(table, identities.tmsis());
        imsiDigits = identities.imsiDigits();
    }

    int allocate(long drawKey) {
        int ue = table.allocate();
        if (ue != Table.NONE) {
            key.set(ue, drawKey);
            imsi.set(ue, Imsi.pack(imsis.of(ue), imsiDigits));
        }
        return ue;
    }

    /** The next of this UE's random keys. */
    long draw(int ue) {
        long next = Draws.derive(key.get(ue), 0);
        key.set(ue, next);
        return next;
    }

    /** Whether it is as long as the IMSIs that templates have room for. A UE that calls in brings its own. */
    boolean hasUsualImsi(int ue) {
        return Imsi.digits(imsi.get(ue)) == imsiDigits;
    }

    long tmsi(int ue, Domain domain) {
        return inDomain(tmsis.of(ue), domain);
    }

    static long inDomain(long tmsi, Domain domain) {
        return tmsi | (domain == Domain.PS ? P_TMSI : 0);
    }

    /** The UE whose identity a NAS message carries, or {@link Table#NONE}. */
    int find(NasReader nas) {
        long tmsi = nas.tmsi();
        if (tmsi != Identity.NO_TMSI) {
            return tmsis.row(tmsi & ~P_TMSI);
        }
        long packed = nas.imsi();
        return Imsi.digits(packed) == imsiDigits ? imsis.row(Imsi.number(packed)) : Table.NONE;
    }

    void willRecall(Procedure procedure) {
        if (recalled[procedure.index] == 0) {
            recalled[procedure.index] = 1 << recalledCount++;
        }
    }

    void remember(int ue, Procedure procedure) {
        seen.raise(ue, recalled[procedure.index]);
    }

    /** Whether the procedure has been remembered since this was last asked. */
    boolean recall(int ue, Procedure procedure) {
        int before = seen.get(ue);
        seen.set(ue, before & ~recalled[procedure.index]);
        return seen.get(ue) != before;
    }
}
