package io.iuload.rnc.state;

import io.iuload.ranap.GaPointWithUnCertaintyEncoder;
import io.iuload.ranap.GeographicalAreaEncoder;
import io.iuload.ranap.GeographicalCoordinatesEncoder;
import io.iuload.ranap.GeographicalCoordinatesLatitudeSign;
import io.iuload.ranap.SaiEncoder;
import io.iuload.table.Bits;

/** Where each UE is. The places are made up, and depend only on the UE and on how often it has moved. */
public final class UeLocations {
    public static final int NO_ACCURACY = -1;

    /** The positions lie near the middle of Europe, in the units of TS 23.032. */
    private static final int LATITUDE = 4_660_000;

    private static final int LONGITUDE = 466_000;
    private static final int SERVICE_AREAS = 4;

    private final RncIdentity identity;
    private final Bits serviceArea;
    private final Bits inRestrictedZone;

    public UeLocations(RncIdentity identity, UeContexts ues) {
        this.identity = identity;
        serviceArea = ues.table().bits(SERVICE_AREAS - 1);
        inRestrictedZone = ues.table().bits(1);
    }

    public void moveToNextServiceArea(int ue) {
        serviceArea.set(ue, (serviceArea.get(ue) + 1) % SERVICE_AREAS);
    }
    /** Moves the UE into the restricted zone or out of it, and returns whether it is then inside. */
    public boolean crossZoneBorder(int ue) {
        inRestrictedZone.set(ue, inRestrictedZone.get(ue) ^ 1);
        return inRestrictedZone.get(ue) != 0;
    }

    public void writeServiceArea(SaiEncoder sai, int ue) {
        sai.plmnIdentity(identity.plmn()).lac(identity.lac()).sac((identity.sac() + serviceArea.get(ue)) & 0xFFFF);
    }
    /** Writes a point, with its uncertainty unless the code is {@link #NO_ACCURACY}. */
    public void writePosition(GeographicalAreaEncoder area, int ue, int accuracyCode) {
        if (accuracyCode == NO_ACCURACY) {
            writeCoordinates(area.point().geographicalCoordinates(), ue);
        } else {
            GaPointWithUnCertaintyEncoder point = area.pointWithUnCertainty();
            writeCoordinates(point.geographicalCoordinates(), ue);
            point.uncertaintyCode(accuracyCode);
        }
    }

    private static void writeCoordinates(GeographicalCoordinatesEncoder coordinates, int ue) {
        coordinates
                .latitudeSign(GeographicalCoordinatesLatitudeSign.NORTH)
                .latitude(LATITUDE + (ue & 0xFFF))
                .longitude(LONGITUDE + (ue >>> 12));
    }
}
