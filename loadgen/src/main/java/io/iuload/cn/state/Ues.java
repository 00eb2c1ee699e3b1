package io.iuload.cn.state;

import io.iuload.nas.Identity;
import io.iuload.nas.Imsi;
import io.iuload.nas.NasReader;
import io.iuload.profile.Domain;
import io.iuload.profile.Identities;
import io.iuload.profile.Network;
import io.iuload.profile.Profile;
import io.iuload.table.Bits;
import io.iuload.table.LongColumn;
import io.iuload.table.Numbering;
import io.iuload.table.Table;
import io.iuload.transport.Routes;
import io.iuload.transport.WorkerPartition;

/** The UEs in progress, one for each flow. */
public final class Ues {
    /** TS 23.003 keeps the TMSIs with both top bits set for the SGSN. */
    private static final long P_TMSI = 3L << 30;

    private final Table table = new Table(Table.Reuse.OLDEST);
    private final LongColumn imsi = table.longColumn();
    private final Bits rnc;

    /** A bit for each domain. */
    private final Bits left = table.bits((1 << Domain.COUNT) - 1);

    private final Numbering imsis;
    private final Numbering tmsis;
    private final int imsiDigits;

    public Ues(Profile profile, Network network, WorkerPartition partition) {
        rnc = table.bits(network.rncs().size() - 1);
        Identities identities = profile.identities();
        imsis = partition.numbering(table, identities.imsis());
        tmsis = partition.numbering(table, identities.tmsis());
        imsiDigits = identities.imsiDigits();
    }

    public Table table() {
        return table;
    }

    /** Gives a new UE the IMSI that goes with its row. */
    public void assignImsi(int ue) {
        imsi.set(ue, Imsi.pack(imsis.of(ue), imsiDigits));
    }

    /** Returns it packed as {@link Imsi} has it. */
    public long imsi(int ue) {
        return imsi.get(ue);
    }

    public void setImsi(int ue, long packed) {
        imsi.set(ue, packed);
    }

    /** Returns the position in the profile of the RNC that serves the UE. */
    public int rnc(int ue) {
        return rnc.get(ue);
    }

    void setRnc(int ue, int position) {
        rnc.set(ue, position);
    }

    /** Returns the route to that RNC. */
    public int route(int ue, Domain domain) {
        return Routes.of(rnc(ue), domain);
    }

    /** The UE has gone idle, or to an RNC or a system that we do not see. That rightly ends its steps in the domain. */
    public void markLeft(int ue, Domain domain) {
        left.raise(ue, 1 << domain.ordinal());
    }

    public boolean hasLeft(int ue, Domain domain) {
        return left.has(ue, 1 << domain.ordinal());
    }

    /** Whether it is as long as the IMSIs that templates have room for. A UE that calls in brings its own. */
    public boolean hasImsiOfUsualLength(int ue) {
        return Imsi.digits(imsi.get(ue)) == imsiDigits;
    }

    public long tmsi(int ue, Domain domain) {
        return inDomain(tmsis.of(ue), domain);
    }

    static long inDomain(long tmsi, Domain domain) {
        return tmsi | (domain == Domain.PS ? P_TMSI : 0);
    }

    /** The UE whose identity a NAS message carries, or {@link Table#NONE}. */
    public int find(NasReader nas) {
        long tmsi = nas.tmsi();
        if (tmsi != Identity.NO_TMSI) {
            return tmsis.row(tmsi & ~P_TMSI);
        }
        long packed = nas.imsi();
        return Imsi.digits(packed) == imsiDigits ? imsis.row(Imsi.number(packed)) : Table.NONE;
    }
}
