package io.iuload.core;

import static io.iuload.table.Table.NONE;

import io.iuload.iu.Causes;
import io.iuload.profile.Node;
import io.iuload.profile.Options;
import io.iuload.ranap.AreaIdentityDecoder;
import io.iuload.ranap.CauseNas;
import io.iuload.ranap.ClientType;
import io.iuload.ranap.Event;
import io.iuload.ranap.LocationReportIesDecoder;
import io.iuload.ranap.LocationReportingControlEncoder;
import io.iuload.ranap.LocationReportingControlExtensionsEncoder;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.ProcedureCode;
import io.iuload.ranap.RanapPduDecoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.ranap.RequestTypeEncoder;
import io.iuload.ranap.Template;
import io.iuload.table.Bits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Location Reporting Control (8.19) and Location Report (8.20). A direct request is timed until its report. */
final class LocationReporting extends Procedure {
    private static final int NO_ACCURACY = -1;
    private static final int NO_ORDER = 0;

    private record Order(Event event, ReportArea area, int accuracy, Template template) {}

    private final Procedure reports;
    private final List<Order> orders = new ArrayList<>();

    /** The standing order of a connection, counted from 1, and the last one that it ever had. */
    private final Bits standing;

    private final Bits latest;
    private final Rule echoed;
    private final Rule causeGiven;
    private final Rule rightArea;
    private final Rule accurate;
    private final Rule ordered;
    private final Rule zoneNamed;

    LocationReporting(Core core) {
        super(core, "location-reporting-control", ProcedureCode.LOCATION_REPORTING_CONTROL);
        reports = new Procedure(core, "location-report", ProcedureCode.LOCATION_REPORT);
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
        Order order = compile(reader.options);
        reader.sends(order.event() == Event.DIRECT ? this : null, MessageType.LOCATION_REPORTING_CONTROL);
        orders.add(order);
        int number = orders.size();
        return (step, ue, connection) -> {
            outbox.load(order.template());
            if (order.event() == Event.DIRECT) {
                transactions.detail.set(request(step, connection), number);
            } else {
                stand(connection, order.event() == Event.CHANGE_OF_SERVICEAREA ? number : NO_ORDER);
                tell(step, connection);
            }
        };
    }

    private Order compile(Options options) {
        Event event = options.get("event", "direct")
                .oneOf(
                        "event",
                        new TreeMap<>(Map.of(
                                "direct",
                                Event.DIRECT,
                                "on-change",
                                Event.CHANGE_OF_SERVICEAREA,
                                "stop",
                                Event.STOP_CHANGE_OF_SERVICE_AREA)));
        int accuracy =
                options.find("accuracy").map(node -> node.integer(0, 127)).orElse(NO_ACCURACY);
        ReportArea area = options.get("area", accuracy == NO_ACCURACY ? "service-area" : "geographical-area")
                .oneOf(ReportArea.class);
        if (accuracy != NO_ACCURACY && area != ReportArea.GEOGRAPHICAL_AREA) {
            throw options.get("accuracy").error("an accuracy is only for a geographical-area");
        }
        RanapPduEncoder pdu = outbox.begin();
        LocationReportingControlEncoder control = pdu.locationReportingControl();
        RequestTypeEncoder type =
                control.protocolIes().requestType().event(event).reportArea(area);
        if (accuracy != NO_ACCURACY) {
            type.accuracyCode(accuracy);
        }
        if (Stream.of("vertical-accuracy", "response-time", "priority", "client-type")
                .map(options::find)
                .toList()
                .stream()
                .anyMatch(Optional::isPresent)) {
            LocationReportingControlExtensionsEncoder more = control.protocolExtensions();
            options.find("vertical-accuracy").ifPresent(node -> more.verticalAccuracyCode(node.integer(0, 127)));
            options.find("response-time")
                    .ifPresent(node -> more.responseTimeIndex(indexOf(node, "low-delay", "delay-tolerant")));
            options.find("priority").ifPresent(node -> more.positioningPriorityIndex(indexOf(node, "high", "normal")));
            options.find("client-type").ifPresent(node -> more.clientType(node.oneOf(ClientType.class)));
        }
        return new Order(event, area, accuracy, pdu.finishTemplate());
    }

    private static int indexOf(Node node, String... words) {
        return List.of(words).indexOf(node.word("value", List.of(words)));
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
        LocationReportIesDecoder ies = pdu.locationReport().protocolIes();
        int cause = ies.hasCause() ? Causes.read(ies.cause()) : Causes.NONE;
        int direct = transactions.find(this, connection);
        if (cause == CauseNas.USER_RESTRICTION_START_INDICATION || cause == CauseNas.USER_RESTRICTION_END_INDICATION) {
            zoneNamed.check(ies.hasAreaIdentity() && ies.areaIdentity().hasSai());
            reports.started(connection, cause);
        } else if (ies.hasRequestType() && ies.requestType().event() == Event.CHANGE_OF_SERVICEAREA) {
            // A report may cross the order to stop, so any order that there has been will do.
            if (ordered.check(latest.get(connection) != NO_ORDER) && standing.get(connection) != NO_ORDER) {
                causeGiven.check(ies.hasAreaIdentity() || cause != Causes.NONE);
            }
            reports.started(connection);
        } else if (direct != NONE) {
            check(ies, orders.get(transactions.detail.get(direct) - 1), cause);
            reports.count();
            transactions.end(
                    direct, ies.hasAreaIdentity() ? Causes.NONE : cause == Causes.NONE ? Causes.NOT_GIVEN : cause);
        } else if (latest.get(connection) != NO_ORDER && !ies.hasRequestType()) {
            echoed.breach();
        } else {
            core.inbox.unexpected();
        }
    }

    private void check(LocationReportIesDecoder ies, Order order, int cause) {
        echoed.check(ies.hasRequestType() && isEcho(ies.requestType(), order));
        if (!ies.hasAreaIdentity()) {
            causeGiven.check(cause != Causes.NONE);
            return;
        }
        AreaIdentityDecoder area = ies.areaIdentity();
        if (rightArea.check(order.area() == ReportArea.SERVICE_AREA ? area.hasSai() : area.hasGeographicalArea())) {
            accurate.check(
                    order.accuracy() == NO_ACCURACY || !area.geographicalArea().hasPoint());
        }
    }

    private static boolean isEcho(RequestTypeDecoder type, Order order) {
        int accuracy = type.hasAccuracyCode() ? type.accuracyCode() : NO_ACCURACY;
        return type.event() == order.event() && type.reportArea() == order.area() && accuracy == order.accuracy();
    }
}
