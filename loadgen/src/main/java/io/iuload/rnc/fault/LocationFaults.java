package io.iuload.rnc.fault;

import io.iuload.ranap.AreaIdentityEncoder;
import io.iuload.ranap.IeId;
import io.iuload.ranap.LocationReportIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.rnc.location.LocationRelatedData;
import io.iuload.rnc.location.LocationReporting;
import io.iuload.rnc.state.UeContexts;
import io.iuload.rnc.state.UeLocations;

/** Breaks the rules of Location Report and Location Related Data. */
public final class LocationFaults implements FaultGroup {
    private static final int KEYS = IeId.BROADCAST_ASSISTANCE_DATA_DECIPHERING_KEYS;
    private static final int[] AFTER_KEYS = {};

    private final UeContexts ues;
    private final UeLocations locations;
    private final LocationReporting reporting;

    public LocationFaults(UeContexts ues, UeLocations locations, LocationReporting reporting) {
        this.ues = ues;
        this.locations = locations;
        this.reporting = reporting;
    }

    @Override
    public void register(FaultRegistry faults) {
        MessageType report = MessageType.LOCATION_REPORT;
        faults.edit("wrong-kind-of-area", report, this::swapKindOfArea);
        faults.edit("location-without-accuracy", report, this::removeUncertainty);
        faults.edit("undetermined-location-without-cause", report, message -> {
            if (isOrdered(message)) {
                message.remove(IeId.AREA_IDENTITY);
                message.remove(IeId.CAUSE);
            }
        });
        faults.edit("restricted-zone-without-area", report, message -> {
            if (!isOrdered(message)) {
                message.remove(IeId.AREA_IDENTITY);
            }
        });
        // This comes last, because the edits above need the Request Type.
        faults.edit("request-type-not-echoed", report, message -> message.remove(IeId.REQUEST_TYPE));
        faults.afterStart("location-report-not-ordered", LocationReporting.SERVICE_AREA_CHANGE, this::reportUnordered);
        faults.edit(
                "deciphering-keys-mismatch",
                MessageType.LOCATION_RELATED_DATA_RESPONSE,
                LocationFaults::removeOrAddKeys);
    }
    /** Only the report of a restricted zone answers no order. */
    private static boolean isOrdered(OutgoingMessage report) {
        return report.has(IeId.REQUEST_TYPE);
    }

    private void swapKindOfArea(OutgoingMessage report) {
        if (!isOrdered(report) || !report.has(IeId.AREA_IDENTITY)) {
            return;
        }
        RequestTypeDecoder type = report.decode().locationReport().protocolIes().requestType();
        int ue = ues.of(report.connection());
        AreaIdentityEncoder area = report.draft().locationReport().protocolIes().areaIdentity();
        if (type.reportArea() == ReportArea.GEOGRAPHICAL_AREA) {
            locations.writeServiceArea(area.sai(), ue);
        } else {
            locations.writePosition(
                    area.geographicalArea(),
                    ue,
                    type.hasAccuracyCode() ? type.accuracyCode() : UeLocations.NO_ACCURACY);
        }
        report.replaceFromDraft(IeId.AREA_IDENTITY);
    }

    private void removeUncertainty(OutgoingMessage report) {
        LocationReportIesDecoder ies = report.decode().locationReport().protocolIes();
        if (ies.hasAreaIdentity() && ies.areaIdentity().hasGeographicalArea()) {
            AreaIdentityEncoder area =
                    report.draft().locationReport().protocolIes().areaIdentity();
            locations.writePosition(area.geographicalArea(), ues.of(report.connection()), UeLocations.NO_ACCURACY);
            report.replaceFromDraft(IeId.AREA_IDENTITY);
        }
    }

    private void reportUnordered(int connection) {
        if (!reporting.hasStandingOrder(connection)) {
            reporting.reportChange(connection, false, UeLocations.NO_ACCURACY);
        }
    }

    private static void removeOrAddKeys(OutgoingMessage response) {
        if (response.has(KEYS)) {
            response.remove(KEYS);
        } else {
            LocationRelatedData.writeKeys(
                    response.draft().locationRelatedDataResponse().protocolIes());
            response.addFromDraft(KEYS, AFTER_KEYS);
        }
    }
}
