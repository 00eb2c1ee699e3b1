package io.iuload.cn;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.iu.UnexpectedMessages.Reason;
import io.iuload.ranap.AccuracyFulfilmentIndicator;
import io.iuload.ranap.AreaIdentityDecoder;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.Event;
import io.iuload.ranap.LocationReportDecoder;
import io.iuload.ranap.LocationReportIesDecoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.ReportArea;
import io.iuload.table.Bits;
import java.util.ArrayList;
import java.util.List;

/** Location Reporting Control (8.19) and Location Report (8.20). A direct request is timed until its report. */
final class LocationReporting extends Procedure {

    private static final int NO_ORDER = 0;

    private final Procedure reports;
    private final List<LocationOrder> orders = new ArrayList<>();
    private final LocationOrder stopServiceArea;
    private final LocationOrder stopGeographical;

    /** The standing order of a connection, counted from 1, and the last one that it ever had. */
    private final Bits standing;

    private final Bits latest;
    private final Rule echoed;
    private final Rule causeGiven;
    private final Rule rightArea;
    private final Rule accurate;
    private final Rule ordered;
    private final Rule zoneNamed;

    LocationReporting(CoreNetwork core) {
        super(core, "location-reporting-control", ProcedureCode.LOCATION_REPORTING_CONTROL);
        reports = new Procedure(core, "location-report", ProcedureCode.LOCATION_REPORT);
        stopServiceArea = LocationOrder.stop(ReportArea.SERVICE_AREA, outbox);
        stopGeographical = LocationOrder.stop(ReportArea.GEOGRAPHICAL_AREA, outbox);
        standing = connections.table.bits(orders::size);
        latest = connections.table.bits(orders::size);
        echoed = core.rule("request-type-not-echoed", "8.20.2");
        causeGiven = core.rule("undetermined-location-without-cause", "8.20.2");
        rightArea = core.rule("wrong-kind-of-area", "8.20.2");
        accurate = core.rule("location-without-accuracy", "8.20.2");
        ordered = core.rule("location-report-not-ordered", "8.19.2");
        zoneNamed = core.rule("restricted-zone-without-area", "8.20.2");
        core.compiler.add("location-report", "event", this::parse);
        core.cues.add("service-area-change", reports);
        core.cues.add("restricted-zone", reports);
        core.inbox.on(MessageType.LOCATION_REPORT, this::onReport);
    }

    private Step.Action parse(StepReader reader) {
        LocationOrder order = LocationOrder.parse(reader.options, outbox);
        reader.sends(order.event() == Event.DIRECT ? this : null, MessageType.LOCATION_REPORTING_CONTROL);
        orders.add(order);
        int number = orders.size();
        return (step, ue, connection) -> {
            outbox.load(toSend(order, connection).template());
            if (order.event() == Event.DIRECT) {
                transactions.detail.set(request(step, connection), number);
            } else {
                stand(connection, order.event() == Event.CHANGE_OF_SERVICEAREA ? number : NO_ORDER);
                tell(step, connection);
            }
        };
    }

    /** A stop has the area of the order that it stops (9.2.1.16). */
    private LocationOrder toSend(LocationOrder order, int connection) {
        if (order.event() != Event.STOP_CHANGE_OF_SERVICE_AREA || latest.get(connection) == NO_ORDER) {
            return order;
        }
        return orders.get(latest.get(connection) - 1).area() == ReportArea.SERVICE_AREA
                ? stopServiceArea
                : stopGeographical;
    }

    private void stand(int connection, int number) {
        standing.set(connection, number);
        if (number != NO_ORDER) {
            latest.set(connection, number);
        }
    }

    /** A relocation drops the standing order, so the core gives it again. */
    void renew(int source, int target) {
        int number = standing.get(source);
        if (number != NO_ORDER) {
            stand(target, number);
            outbox.load(orders.get(number - 1).template());
            outbox.send(target);
            count();
        }
    }

    private void onReport(int connection, RanapPduDecoder pdu) {
        LocationReportDecoder report = pdu.locationReport();
        LocationReportIesDecoder ies = report.protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NONE;
        int direct = findDirect(connection, ies);
        boolean hasServiceArea = ies.hasAreaIdentity() && ies.areaIdentity().hasSai();
        // The causes of user restriction are only examples, so any report of a service area and a cause is of a zone.
        if (cause == CauseNas.USER_RESTRICTION_START_INDICATION
                || cause == CauseNas.USER_RESTRICTION_END_INDICATION
                || (cause != Causes.NONE && hasServiceArea && !ies.hasRequestType())) {
            zoneNamed.check(hasServiceArea);
            reports.started(connection, cause);
        } else if (ies.hasRequestType() && ies.requestType().event() == Event.CHANGE_OF_SERVICEAREA) {
            // A report may cross the order to stop, so any order that there has been will do.
            if (ordered.check(latest.get(connection) != NO_ORDER) && standing.get(connection) != NO_ORDER) {
                causeGiven.check(ies.hasAreaIdentity() || cause != Causes.NONE);
            }
            reports.started(connection);
        } else if (ies.hasRequestType() && ies.requestType().event() == Event.STOP_CHANGE_OF_SERVICE_AREA) {
            // An RNC that does not support the event says so in a report.
            reports.count(cause);
        } else if (direct != NONE) {
            check(report, orderOf(direct), cause);
            reports.count();
            transactions.end(
                    direct, ies.hasAreaIdentity() ? Causes.NONE : cause == Causes.NONE ? Causes.NOT_GIVEN : cause);
        } else if (latest.get(connection) != NO_ORDER && !ies.hasRequestType()) {
            echoed.breach();
        } else {
            core.inbox.unexpected(Reason.NOT_AWAITED);
        }
    }

    /** Direct requests may be answered in any order, so the echo decides. Without a fitting one it is the oldest. */
    private int findDirect(int connection, LocationReportIesDecoder ies) {
        int oldest = transactions.find(this, connection);
        for (int row = oldest; row != NONE && ies.hasRequestType(); row = transactions.next(row)) {
            if (transactions.procedure(row) == this
                    && transactions.connection(row) == connection
                    && orderOf(row).isEchoedBy(ies.requestType())) {
                return row;
            }
        }
        return oldest;
    }

    private LocationOrder orderOf(int transaction) {
        return orders.get(transactions.detail.get(transaction) - 1);
    }

    private void check(LocationReportDecoder report, LocationOrder order, int cause) {
        LocationReportIesDecoder ies = report.protocolIes();
        echoed.check(ies.hasRequestType() && order.isEchoedBy(ies.requestType()));
        if (!ies.hasAreaIdentity()) {
            causeGiven.check(cause != Causes.NONE);
            return;
        }
        AreaIdentityDecoder area = ies.areaIdentity();
        if (rightArea.check(order.area() == ReportArea.SERVICE_AREA ? area.hasSai() : area.hasGeographicalArea())) {
            accurate.check(order.accuracy() == LocationOrder.NO_ACCURACY
                    || !area.geographicalArea().hasPoint()
                    || mayBeBarePoint(report));
        }
    }

    /** V16.0.0 wants a bare point where the UE has no confidence in its position, with the accuracy not fulfilled. */
    private boolean mayBeBarePoint(LocationReportDecoder report) {
        return !core.checks.isRelease4()
                && report.hasProtocolExtensions()
                && report.protocolExtensions().hasAccuracyFulfilmentIndicator()
                && report.protocolExtensions().accuracyFulfilmentIndicator()
                        == AccuracyFulfilmentIndicator.REQUESTED_ACCURACY_NOT_FULFILLED;
    }
}
