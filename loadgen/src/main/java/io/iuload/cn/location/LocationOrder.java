package io.iuload.cn.location;

import io.iuload.iu.Outbox;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.ClientType;
import io.iuload.ranap.Event;
import io.iuload.ranap.LocationReportingControlEncoder;
import io.iuload.ranap.LocationReportingControlExtensionsEncoder;
import io.iuload.ranap.RanapPduEncoder;
import io.iuload.ranap.ReportArea;
import io.iuload.ranap.RequestTypeDecoder;
import io.iuload.ranap.RequestTypeEncoder;
import io.iuload.ranap.Template;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a {@code location-report} step orders, encoded once as a Location Reporting Control (8.19.2, 9.2.1.16). */
record LocationOrder(Event event, ReportArea area, int accuracy, Template template) {
    static final int NO_ACCURACY = -1;

    private static final Map<String, Event> EVENTS = new TreeMap<>(Map.of(
            "direct",
            Event.DIRECT,
            "on-change",
            Event.CHANGE_OF_SERVICEAREA,
            "stop",
            Event.STOP_CHANGE_OF_SERVICE_AREA));

    /** An option that 8.19.2 does not allow with the event and the area is checked, but is not sent. */
    static LocationOrder parse(Options options, Outbox outbox) {
        Event event = options.get("event", "direct").oneOf("event", EVENTS);
        Optional<Integer> horizontal = options.find("accuracy").map(node -> node.integer(0, 127));
        Optional<Integer> vertical = options.find("vertical-accuracy").map(node -> node.integer(0, 127));
        Optional<Integer> responseTime =
                options.find("response-time").map(node -> indexOf(node, "low-delay", "delay-tolerant"));
        Optional<Integer> priority = options.find("priority").map(node -> indexOf(node, "high", "normal"));
        Optional<ClientType> client = options.find("client-type").map(node -> node.oneOf(ClientType.class));
        // A vertical accuracy may only go with a horizontal one.
        Optional<Integer> wanted = horizontal.or(() -> vertical);
        ReportArea area = options.get("area", wanted.isPresent() ? "geographical-area" : "service-area")
                .oneOf(ReportArea.class);
        boolean geographical = area == ReportArea.GEOGRAPHICAL_AREA;
        if (horizontal.isPresent() && !geographical) {
            throw options.get("accuracy").error("an accuracy is only for a geographical-area");
        }
        if (event == Event.STOP_CHANGE_OF_SERVICE_AREA) {
            return stop(area, outbox);
        }

        boolean direct = event == Event.DIRECT;
        RanapPduEncoder pdu = outbox.begin();
        LocationReportingControlEncoder control = pdu.locationReportingControl();
        RequestTypeEncoder type =
                control.protocolIes().requestType().event(event).reportArea(area);
        Optional<Integer> accuracy = wanted.filter(code -> geographical);
        accuracy.ifPresent(type::accuracyCode);
        Optional<Integer> sentVertical = vertical.filter(code -> geographical);
        Optional<Integer> sentTime = responseTime.filter(index -> direct && geographical);
        Optional<ClientType> sentClient = direct && geographical
                ? Optional.of(client.orElse(ClientType.VALUE_ADDED_SERVICES))
                : client.filter(given -> direct);
        if (Stream.of(sentVertical, sentTime, priority, sentClient).anyMatch(Optional::isPresent)) {
            LocationReportingControlExtensionsEncoder more = control.protocolExtensions();
            sentVertical.ifPresent(more::verticalAccuracyCode);
            sentTime.ifPresent(more::responseTimeIndex);
            priority.ifPresent(more::positioningPriorityIndex);
            sentClient.ifPresent(more::clientType);
        }
        return new LocationOrder(event, area, accuracy.orElse(NO_ACCURACY), pdu.finishTemplate());
    }

    static LocationOrder stop(ReportArea area, Outbox outbox) {
        Event event = Event.STOP_CHANGE_OF_SERVICE_AREA;
        return new LocationOrder(
                event,
                area,
                NO_ACCURACY,
                outbox.template(pdu -> pdu.locationReportingControl()
                        .protocolIes()
                        .requestType()
                        .event(event)
                        .reportArea(area)));
    }

    private static int indexOf(YamlNode node, String... words) {
        return List.of(words).indexOf(node.word("value", List.of(words)));
    }

    boolean isEchoedBy(RequestTypeDecoder type) {
        return type.event() == event
                && type.reportArea() == area
                && (type.hasAccuracyCode() ? type.accuracyCode() : NO_ACCURACY) == accuracy;
    }
}
