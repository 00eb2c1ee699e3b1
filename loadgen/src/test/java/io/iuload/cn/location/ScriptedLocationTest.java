package io.iuload.cn.location;

import static io.iuload.profile.Domain.CS;
import static io.iuload.ranap.MessageType.LOCATION_REPORT;
import static io.iuload.ranap.MessageType.LOCATION_REPORTING_CONTROL;
import static io.iuload.run.ScriptedRnc.SAI;
import static io.iuload.run.ScriptedRnc.paged;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.iuload.run.ScriptedRnc;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Location reporting against an RNC whose messages are written from 8.19 and 8.20 of V16.0.0. */
class ScriptedLocationTest {
    private static final String POINT =
            "AreaIdentity: {geographicalArea: {point: {geographicalCoordinates: {latitudeSign: north, latitude: 1, longitude: 1}}}}, ";
    private static final String SERVICE_AREA = "AreaIdentity: {sAI: " + SAI + "}, ";
    private static final String DIRECT = "RequestType: {event: direct, reportArea: ";

    @ParameterizedTest
    @CsvSource({
        "16, Not-Fulfilled, ''",
        "4, Not-Fulfilled, location-without-accuracy",
        "16, Fulfilled, location-without-accuracy"
    })
    void aBarePointIsRightWhereTheAccuracyIsNotFulfilled(int release, String fulfilment, String broken) {
        paged(CS, "location-report: {accuracy: 10}", "checks: {release: " + release + "}")
                .send(
                        CS,
                        LOCATION_REPORT,
                        POINT + DIRECT
                                + "geographical-area, accuracyCode: 10}, AccuracyFulfilmentIndicator: requested-Accuracy-"
                                + fulfilment)
                .release(CS)
                .succeeds(broken);
    }

    @Test
    void directRequestsMayBeAnsweredInAnyOrder() {
        paged(CS, "location-report: {area: geographical-area, wait: false}, location-report")
                .send(CS, LOCATION_REPORT, SERVICE_AREA + DIRECT + "service-area}")
                .send(CS, LOCATION_REPORT, POINT + DIRECT + "geographical-area}")
                .release(CS)
                .succeeds();
    }

    @Test
    void neitherAZoneNorARefusedStopAnswersADirectRequest() {
        paged(CS, "location-report: stop, location-report")
                .send(CS, LOCATION_REPORT, SERVICE_AREA + "Cause: {misc: 113}")
                .send(
                        CS,
                        LOCATION_REPORT,
                        "Cause: {radioNetwork: 38}, RequestType: {event: stop-change-of-service-area, reportArea: service-area}")
                .send(CS, LOCATION_REPORT, SERVICE_AREA + DIRECT + "service-area}")
                .release(CS)
                .succeeds();
    }

    @Test
    void aStopHasTheAreaOfItsOrder() {
        ScriptedRnc rnc =
                paged(CS, "location-report: {event: on-change, area: geographical-area}, location-report: stop");
        rnc.take(CS, LOCATION_REPORTING_CONTROL);
        assertTrue(rnc.take(CS, LOCATION_REPORTING_CONTROL)
                .contains("event:stop-change-of-service-area,reportArea:geographical-area"));
    }

    /** The values are those of Request Type, and then those of the extensions. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            area: geographical-area | direct geographical-area value-Added-Services
            vertical-accuracy: 5, client-type: emergency-services | direct geographical-area 5 5 emergency-Services
            accuracy: 7, response-time: low-delay | direct geographical-area 7 lowdelay value-Added-Services
            area: service-area, vertical-accuracy: 5, response-time: low-delay | direct service-area
            client-type: emergency-services | direct service-area emergency-Services
            event: on-change, priority: high, client-type: emergency-services | change-of-servicearea service-area high-Priority
            event: stop, priority: high | stop-change-of-service-area service-area
            """)
    void anOrderHasTheIesThatItsEventAndAreaCallFor(String options, String values) {
        String control = paged(CS, "location-report: {" + options + "}").take(CS, LOCATION_REPORTING_CONTROL);
        assertEquals(
                values,
                Pattern.compile("(?:event|reportArea|accuracyCode|extensionValue):([\\w-]+)")
                        .matcher(control)
                        .results()
                        .map(match -> match.group(1))
                        .collect(Collectors.joining(" ")));
    }
}
