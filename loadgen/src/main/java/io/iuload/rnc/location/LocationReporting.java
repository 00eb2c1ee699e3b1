package io.iuload.rnc.location;

import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
import io.iuload.ranap.AccuracyFulfilmentIndicator;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.CauseRadioNetwork;
import io.iuload.ranap.Event;
import io.iuload.ranap.LastKnownServiceAreaEncoder;
import io.iuload.ranap.LocationReportEncoder;
import io.iuload.ranap.LocationReportIesEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.ranap.RequestTypeEncoder;
import io.iuload.rnc.dispatch.Handlers;
import io.iuload.rnc.dispatch.RncProcedure;
import io.iuload.rnc.state.RncSettings;
import io.iuload.rnc.state.UeContexts;
import io.iuload.rnc.state.UeLocations;
import io.iuload.table.Bits;
import io.iuload.table.Table;
import java.util.function.BooleanSupplier;

/** Location Reporting Control (8.19) and Location Report (8.20). */
public final class LocationReporting implements RncProcedure {
    public static final String SERVICE_AREA_CHANGE = "service-area-change";

    private static final int HIGHEST_ACCURACY_CODE = 127;
    private static final int HIGHEST_EVENT_INDEX = 0xFF;

    private final Outbox outbox;
    private final UeContexts ues;
    private final UeLocations locations;
    private final BooleanSupplier isUndetermined;

    // A connection's standing order is the one to report each change of service area.
    private final Bits hasOrder;
    private final Bits orderIsGeographical;
    private final Bits orderHasAccuracy;
    private final Bits orderAccuracyCode;

    /** The connection came by relocation and has had no standing order yet. */
    private final Bits owesFirstReport;

    public LocationReporting(RncSettings settings, Outbox outbox, UeContexts ues, UeLocations locations) {
        this.outbox = outbox;
        this.ues = ues;
        this.locations = locations;
        isUndetermined = settings.chance("location-failures");
        Table connections = ues.connections();
        hasOrder = connections.bits(1);
        orderIsGeographical = connections.bits(1);
        orderHasAccuracy = connections.bits(1);
        orderAccuracyCode = connections.bits(HIGHEST_ACCURACY_CODE);
        owesFirstReport = connections.bits(1);
    }

    @Override
    public void register(Handlers handlers) {
        handlers.on(MessageType.LOCATION_REPORTING_CONTROL, this::onControl);
        handlers.onStart(SERVICE_AREA_CHANGE, (connection, flags) -> changeServiceArea(connection));
        handlers.onStart("restricted-zone", (connection, flags) -> crossZoneBorder(connection));
    }

    public void onRelocated(int connection) {
        owesFirstReport.set(connection, 1);
    }

    public boolean hasStandingOrder(int connection) {
        return hasOrder.get(connection) != 0;
    }

    private void onControl(int connection, RanapPduDecoder pdu) {
        RequestTypeDecoder type = pdu.locationReportingControl().protocolIes().requestType();
        int eventIndex = Math.min(type.eventIndex(), HIGHEST_EVENT_INDEX);
        boolean geographical = type.reportArea() == ReportArea.GEOGRAPHICAL_AREA;
        int accuracyCode = type.hasAccuracyCode() ? type.accuracyCode() : UeLocations.NO_ACCURACY;
        switch (type.event()) {
            case DIRECT -> {
                int cause = isUndetermined.getAsBoolean()
                        ? CauseRadioNetwork.REQUESTED_INFORMATION_NOT_AVAILABLE
                        : Causes.NONE;
                report(connection, eventIndex, geographical, accuracyCode, cause);
            }
            case STOP_CHANGE_OF_SERVICE_AREA -> hasOrder.set(connection, 0);
            case CHANGE_OF_SERVICEAREA -> takeStandingOrder(connection, geographical, accuracyCode);
            default ->
                report(
                        connection,
                        eventIndex,
                        geographical,
                        accuracyCode,
                        CauseRadioNetwork.REQUESTED_REQUEST_TYPE_NOT_SUPPORTED);
        }
    }

    private void takeStandingOrder(int connection, boolean geographical, int accuracyCode) {
        boolean hasAccuracy = accuracyCode != UeLocations.NO_ACCURACY;
        hasOrder.set(connection, 1);
        orderIsGeographical.set(connection, geographical ? 1 : 0);
        orderHasAccuracy.set(connection, hasAccuracy ? 1 : 0);
        orderAccuracyCode.set(connection, hasAccuracy ? accuracyCode : 0);
        if (owesFirstReport.get(connection) != 0) {
            owesFirstReport.set(connection, 0);
            reportIfOrdered(connection);
        }
    }

    private void changeServiceArea(int connection) {
        locations.moveToNextServiceArea(ues.of(connection));
        reportIfOrdered(connection);
        reportIfOrdered(ues.otherConnection(connection));
    }

    private void reportIfOrdered(int connection) {
        if (hasStandingOrder(connection)) {
            int accuracyCode =
                    orderHasAccuracy.get(connection) != 0 ? orderAccuracyCode.get(connection) : UeLocations.NO_ACCURACY;
            reportChange(connection, orderIsGeographical.get(connection) != 0, accuracyCode);
        }
    }
    /** Reports that the UE has changed its service area. */
    public void reportChange(int connection, boolean geographical, int accuracyCode) {
        report(connection, Event.CHANGE_OF_SERVICEAREA.ordinal(), geographical, accuracyCode, Causes.NONE);
    }

    private void crossZoneBorder(int connection) {
        int ue = ues.of(connection);
        LocationReportIesEncoder ies = outbox.begin().locationReport().protocolIes();
        locations.writeServiceArea(ies.areaIdentity().sai(), ue);
        boolean inside = locations.crossZoneBorder(ue);
        ies.cause().nas(inside ? CauseNas.USER_RESTRICTION_START_INDICATION : CauseNas.USER_RESTRICTION_END_INDICATION);
        outbox.send(connection);
    }
    /** A report with a cause gives no location. */
    private void report(int connection, int eventIndex, boolean geographical, int accuracyCode, int cause) {
        int ue = ues.of(connection);
        boolean hasAccuracy = accuracyCode != UeLocations.NO_ACCURACY;
        LocationReportEncoder report = outbox.begin().locationReport();
        LocationReportIesEncoder ies = report.protocolIes();
        if (cause != Causes.NONE) {
            Causes.write(ies.cause(), cause);
        } else if (geographical) {
            locations.writePosition(ies.areaIdentity().geographicalArea(), ue, accuracyCode);
        } else {
            locations.writeServiceArea(ies.areaIdentity().sai(), ue);
        }
        RequestTypeEncoder type = ies.requestType()
                .eventIndex(eventIndex)
                .reportArea(geographical ? ReportArea.GEOGRAPHICAL_AREA : ReportArea.SERVICE_AREA);
        if (hasAccuracy) {
            type.accuracyCode(accuracyCode);
        }
        if (cause == CauseRadioNetwork.REQUESTED_INFORMATION_NOT_AVAILABLE && !geographical) {
            LastKnownServiceAreaEncoder last = report.protocolExtensions().lastKnownServiceArea();
            locations.writeServiceArea(last.sai(), ue);
            last.ageOfSai(1);
        } else if (cause == Causes.NONE && geographical && hasAccuracy) {
            report.protocolExtensions()
                    .accuracyFulfilmentIndicator(AccuracyFulfilmentIndicator.REQUESTED_ACCURACY_FULFILLED);
        }
        outbox.send(connection);
    }
}
