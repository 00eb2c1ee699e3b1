package io.iuload.rnc;

import io.iuload.iu.Causes;
import io.iuload.ranap.AccuracyFulfilmentIndicator;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.Event;
import io.iuload.ranap.GaPointWithUnCertaintyEncoder;
import io.iuload.ranap.GeographicalAreaEncoder;
import io.iuload.ranap.GeographicalCoordinatesEncoder;
import io.iuload.ranap.GeographicalCoordinatesLatitudeSign;
import io.iuload.ranap.LastKnownServiceAreaEncoder;
import io.iuload.ranap.LocationReportEncoder;
import io.iuload.ranap.LocationReportIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.ranap.RequestTypeEncoder;
import io.iuload.ranap.SaiEncoder;
import io.iuload.table.Column;
import java.util.function.BooleanSupplier;

/** Location Reporting Control (8.19) and Location Report (8.20). */
final class LocationReporting {
    /** A request type in one int: these flags, the event, and the accuracy code plus one. */
    private static final int PRESENT = 1 << 16;

    private static final int GEOGRAPHICAL = 1 << 17;
    private static final int EVENT_SHIFT = 8;

    /** Somewhere near the middle of Europe, in the units of TS 23.032. */
    private static final int LATITUDE = 4_660_000;

    private static final int LONGITUDE = 466_000;
    private static final int SERVICE_AREAS = 4;

    private final Rnc rnc;
    private final Column standing;

    /** Of a connection: it came by relocation and has had no order yet. */
    private final Column fresh;

    private final Column moves;
    private final Column restricted;
    private final BooleanSupplier undetermined;
    private final boolean omitsType;
    private final boolean omitsCause;
    private final boolean swapsArea;
    private final boolean omitsAccuracy;
    private final boolean reportsUnasked;
    private final boolean omitsZone;

    LocationReporting(Rnc rnc) {
        this.rnc = rnc;
        standing = rnc.ues.connections.column();
        fresh = rnc.ues.connections.column();
        moves = rnc.ues.table.column();
        restricted = rnc.ues.table.column();
        Settings settings = rnc.settings;
        undetermined = settings.chance("location-failures");
        omitsType = settings.breaks("request-type-not-echoed");
        omitsCause = settings.breaks("undetermined-location-without-cause");
        swapsArea = settings.breaks("wrong-kind-of-area");
        omitsAccuracy = settings.breaks("location-without-accuracy");
        reportsUnasked = settings.breaks("location-report-not-ordered");
        omitsZone = settings.breaks("restricted-zone-without-area");
        rnc.inbox.on(MessageType.LOCATION_REPORTING_CONTROL, this::onControl);
        rnc.initiatives.add("service-area-change", (connection, flags) -> onMove(connection));
        rnc.initiatives.add("restricted-zone", (connection, flags) -> onZoneBorder(connection));
    }

    void writeServiceArea(SaiEncoder sai, int ue) {
        sai.plmnIdentity(rnc.plmn)
                .lac(rnc.identity.lac())
                .sac((rnc.identity.sac() + moves.get(ue) % SERVICE_AREAS) & 0xFFFF);
    }

    void onRelocated(int connection) {
        fresh.set(connection, 1);
    }

    private void onControl(int connection, RanapPduDecoder pdu) {
        RequestTypeDecoder type = pdu.locationReportingControl().protocolIes().requestType();
        int request = PRESENT
                | (type.reportArea() == ReportArea.GEOGRAPHICAL_AREA ? GEOGRAPHICAL : 0)
                | Math.min(type.eventIndex(), 0xFF) << EVENT_SHIFT
                | (type.hasAccuracyCode() ? type.accuracyCode() + 1 : 0);
        switch (type.event()) {
            case DIRECT ->
                report(
                        connection,
                        request,
                        undetermined.getAsBoolean()
                                ? CauseRadioNetwork.REQUESTED_INFORMATION_NOT_AVAILABLE
                                : Causes.NONE);
            case STOP_CHANGE_OF_SERVICE_AREA -> standing.set(connection, 0);
            case CHANGE_OF_SERVICEAREA -> {
                standing.set(connection, request);
                if (fresh.get(connection) != 0) {
                    fresh.set(connection, 0);
                    report(connection, request, Causes.NONE);
                }
            }
            default -> report(connection, request, CauseRadioNetwork.REQUESTED_REQUEST_TYPE_NOT_SUPPORTED);
        }
    }

    private void onMove(int connection) {
        moves.add(rnc.ues.of(connection), 1);
        if (standing.get(connection) != 0) {
            report(connection, standing.get(connection), Causes.NONE);
        } else if (reportsUnasked) {
            report(connection, PRESENT | Event.CHANGE_OF_SERVICEAREA.ordinal() << EVENT_SHIFT, Causes.NONE);
        }
        int other = rnc.ues.other(connection);
        if (standing.get(other) != 0) {
            report(other, standing.get(other), Causes.NONE);
        }
    }

    /** The UE enters the zone and leaves it by turns. */
    private void onZoneBorder(int connection) {
        int ue = rnc.ues.of(connection);
        LocationReportIesEncoder ies = rnc.outbox.begin().locationReport().protocolIes();
        if (!omitsZone) {
            writeServiceArea(ies.areaIdentity().sai(), ue);
        }
        boolean entering = restricted.add(ue, 1) % 2 == 1;
        ies.cause()
                .nas(entering ? CauseNas.USER_RESTRICTION_START_INDICATION : CauseNas.USER_RESTRICTION_END_INDICATION);
        rnc.outbox.send(connection);
    }

    /** With a cause, the location is undetermined. */
    private void report(int connection, int request, int cause) {
        int ue = rnc.ues.of(connection);
        boolean geographical = (request & GEOGRAPHICAL) != 0;
        int accuracy = (request & 0xFF) - 1;
        LocationReportEncoder report = rnc.outbox.begin().locationReport();
        LocationReportIesEncoder ies = report.protocolIes();
        if (cause != Causes.NONE && !omitsCause) {
            Causes.write(ies.cause(), cause);
        } else if (!omitsCause && geographical != swapsArea) {
            writePosition(ies.areaIdentity().geographicalArea(), ue, omitsAccuracy ? -1 : accuracy);
        } else if (!omitsCause) {
            writeServiceArea(ies.areaIdentity().sai(), ue);
        }
        if (!omitsType) {
            RequestTypeEncoder type = ies.requestType()
                    .eventIndex(request >>> EVENT_SHIFT & 0xFF)
                    .reportArea(geographical ? ReportArea.GEOGRAPHICAL_AREA : ReportArea.SERVICE_AREA);
            if (accuracy >= 0) {
                type.accuracyCode(accuracy);
            }
        }
        if (cause == CauseRadioNetwork.REQUESTED_INFORMATION_NOT_AVAILABLE && !geographical) {
            LastKnownServiceAreaEncoder last = report.protocolExtensions().lastKnownServiceArea();
            writeServiceArea(last.sai(), ue);
            last.ageOfSai(1);
        } else if (cause == Causes.NONE && geographical && accuracy >= 0) {
            report.protocolExtensions()
                    .accuracyFulfilmentIndicator(AccuracyFulfilmentIndicator.REQUESTED_ACCURACY_FULFILLED);
        }
        rnc.outbox.send(connection);
    }

    private static void writePosition(GeographicalAreaEncoder area, int ue, int accuracy) {
        if (accuracy < 0) {
            writeCoordinates(area.point().geographicalCoordinates(), ue);
        } else {
            GaPointWithUnCertaintyEncoder point = area.pointWithUnCertainty();
            writeCoordinates(point.geographicalCoordinates(), ue);
            point.uncertaintyCode(accuracy);
        }
    }

    private static void writeCoordinates(GeographicalCoordinatesEncoder coordinates, int ue) {
        coordinates
                .latitudeSign(GeographicalCoordinatesLatitudeSign.NORTH)
                .latitude(LATITUDE + (ue & 0xFFF))
                .longitude(LONGITUDE + (ue >>> 12));
    }
}
