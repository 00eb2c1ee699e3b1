package io.iuload.cn.location;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.CoreProcedure;
import io.iuload.cn.signalling.Definitions;
import io.iuload.cn.signalling.ReceivedMessage;
import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.Rule;
import io.iuload.cn.signalling.Signalling;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Connections;
import io.iuload.flow.Procedure;
import io.iuload.flow.Step;
import io.iuload.flow.Transactions;
import io.iuload.iu.Causes;
import io.iuload.iu.Outbox;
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
public final class LocationReporting implements CoreProcedure {

    private static final int NO_ORDER = 0;

    private final Signalling signalling;
    private final ReceivedMessage received;
    private final Outbox outbox;
    private final Transactions transactions;
    private final Connections connections;
    private final boolean release4;

    private final Procedure reports;
    private final List<LocationOrder> orders = new ArrayList<>();
    private final LocationOrder stopServiceArea;
    private final LocationOrder stopGeographical;

    /** The standing order of a connection, counted from 1, and the last one that it ever had. */
    private final Bits standing;

    private final Bits latest;

    /** The order of a transaction, counted in the same way. */
    private final Bits requested;

    private final Rule echoed;
    private final Rule causeGiven;
    private final Rule rightArea;
    private final Rule accurate;
    private final Rule ordered;
    private final Rule zoneNamed;
    private final Procedure procedure;

    public LocationReporting(
            Definitions definitions,
            Signalling signalling,
            ReceivedMessage received,
            Outbox outbox,
            Transactions transactions,
            Connections connections) {
        this.signalling = signalling;
        this.received = received;
        this.outbox = outbox;
        this.transactions = transactions;
        this.connections = connections;
        procedure = definitions
                .procedure("location-reporting-control", ProcedureCode.LOCATION_REPORTING_CONTROL)
                .onlyBySteps();
        reports = definitions.procedure("location-report", ProcedureCode.LOCATION_REPORT);
        stopServiceArea = LocationOrder.stop(ReportArea.SERVICE_AREA, outbox);
        stopGeographical = LocationOrder.stop(ReportArea.GEOGRAPHICAL_AREA, outbox);
        standing = connections.table().bits(orders::size);
        latest = connections.table().bits(orders::size);
        requested = transactions.table().bits(orders::size);
        echoed = definitions.rule("request-type-not-echoed", "8.20.2");
        causeGiven = definitions.rule("undetermined-location-without-cause", "8.20.2");
        rightArea = definitions.rule("wrong-kind-of-area", "8.20.2");
        accurate = definitions.rule("location-without-accuracy", "8.20.2");
        ordered = definitions.rule("location-report-not-ordered", "8.19.2");
        zoneNamed = definitions.rule("restricted-zone-without-area", "8.20.2");
        release4 = definitions.isRelease4();
    }

    @Override
    public void register(Registry registry) {
        registry.step("location-report", "event", this::parse);
        registry.rncMayStart("service-area-change", reports);
        registry.rncMayStart("restricted-zone", reports);
        registry.onMessage(MessageType.LOCATION_REPORT, this::onReport);
    }

    private Step.Action parse(StepReader reader) {
        LocationOrder order = LocationOrder.parse(reader.options(), outbox);
        if (order.event() == Event.DIRECT) {
            reader.sends(procedure, MessageType.LOCATION_REPORTING_CONTROL);
        } else {
            reader.tells(procedure, MessageType.LOCATION_REPORTING_CONTROL);
        }
        orders.add(order);
        int number = orders.size();
        return (step, ue, connection) -> {
            outbox.load(toSend(order, connection).template());
            if (order.event() == Event.DIRECT) {
                requested.set(signalling.request(procedure, step, connection), number);
            } else {
                stand(connection, order.event() == Event.CHANGE_OF_SERVICEAREA ? number : NO_ORDER);
                signalling.tell(procedure, step, connection);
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
    public void renew(int source, int target) {
        int number = standing.get(source);
        if (number != NO_ORDER) {
            stand(target, number);
            outbox.load(orders.get(number - 1).template());
            outbox.send(target);
            procedure.count();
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
            signalling.started(reports, connection, cause);
        } else if (ies.hasRequestType() && ies.requestType().event() == Event.CHANGE_OF_SERVICEAREA) {
            // A report may cross the order to stop, so any order that there has been will do.
            if (ordered.check(latest.get(connection) != NO_ORDER) && standing.get(connection) != NO_ORDER) {
                causeGiven.check(ies.hasAreaIdentity() || cause != Causes.NONE);
            }
            signalling.started(reports, connection);
        } else if (ies.hasRequestType() && ies.requestType().event() == Event.STOP_CHANGE_OF_SERVICE_AREA) {
            // An RNC that does not support the event says so in a report.
            reports.countStarted(cause);
        } else if (direct != NONE) {
            check(report, orderOf(direct), cause);
            reports.count();
            transactions.end(
                    direct, ies.hasAreaIdentity() ? Causes.NONE : cause == Causes.NONE ? Causes.NOT_GIVEN : cause);
        } else if (latest.get(connection) != NO_ORDER && !ies.hasRequestType()) {
            echoed.breach();
        } else {
            received.countUnexpected(Reason.NOT_AWAITED);
        }
    }

    /** Direct requests may be answered in any order, so the echo decides. Without a fitting one it is the oldest. */
    private int findDirect(int connection, LocationReportIesDecoder ies) {
        int oldest = connections.transaction(procedure, connection);
        for (int row = oldest; row != NONE && ies.hasRequestType(); row = transactions.next(row)) {
            if (transactions.procedure(row) == procedure
                    && transactions.context(row) == connection
                    && orderOf(row).isEchoedBy(ies.requestType())) {
                return row;
            }
        }
        return oldest;
    }

    private LocationOrder orderOf(int transaction) {
        return orders.get(requested.get(transaction) - 1);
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
        return !release4
                && report.hasProtocolExtensions()
                && report.protocolExtensions().hasAccuracyFulfilmentIndicator()
                && report.protocolExtensions().accuracyFulfilmentIndicator()
                        == AccuracyFulfilmentIndicator.REQUESTED_ACCURACY_NOT_FULFILLED;
    }
}
