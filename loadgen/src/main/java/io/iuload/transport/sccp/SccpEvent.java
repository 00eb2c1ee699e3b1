package io.iuload.transport.sccp;

import io.iuload.transport.Disconnection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Something that went wrong in SCCP: a cause that the peer gave (Q.713, 3.11 to 3.15), or one of our own. There is one
 * instance of each.
 *
 * @param name what it is counted as
 * @param text what a user is told the first time, with the setting to look at where there is one
 */
public record SccpEvent(int index, Kind kind, String name, String text) {
    /** What it means for the connection or message concerned. */
    public enum Kind {
        REFUSED,
        RELEASED,
        NOT_CONFIRMED,
        LINK_FULL,
        LINK_DOWN,
        RETURNED,
        NOTICE
    }

    private static final List<SccpEvent> KNOWN = new ArrayList<>();

    private static final List<SccpEvent> REFUSALS = causes(
            Kind.REFUSED,
            "sccp-refused",
            "refused a connection (CREF)",
            "end-user-originated end-user-congestion end-user-failure sccp-user-originated destination-address-unknown"
                    + " destination-inaccessible qos-not-available qos-not-available-for-now access-failure access-congestion"
                    + " subsystem-failure subsystem-congestion connection-timer-expired incompatible-user-data reserved"
                    + " unqualified hop-counter-violation sccp-failure no-translation-for-such-an-address unequipped-user");
    private static final List<SccpEvent> RELEASES = causes(
            Kind.RELEASED,
            "sccp-released",
            "released a connection that was in use (RLSD)",
            "end-user-originated end-user-congestion end-user-failure sccp-user-originated remote-procedure-error"
                    + " inconsistent-connection-data access-failure access-congestion subsystem-failure subsystem-congestion"
                    + " mtp-failure network-congestion reset-timer-expired receive-inactivity-timer-expired reserved"
                    + " unqualified sccp-failure");
    private static final List<SccpEvent> ERRORS = causes(
            Kind.RELEASED,
            "sccp-error",
            "ended a connection with an error (ERR)",
            "unassigned-destination-reference inconsistent-source-reference point-code-mismatch service-class-mismatch unqualified");
    private static final List<SccpEvent> RETURNS = causes(
            Kind.RETURNED,
            "sccp-returned",
            "returned a connectionless message (UDTS)",
            "no-translation-for-such-an-address no-translation-for-this-address subsystem-congestion subsystem-failure"
                    + " unequipped-user mtp-failure network-congestion unqualified error-in-message-transport"
                    + " error-in-local-processing cannot-reassemble sccp-failure hop-counter-violation"
                    + " segmentation-not-supported segmentation-failure");

    public static final SccpEvent NOT_CONFIRMED = add(
            Kind.NOT_CONFIRMED,
            "sccp-connection-not-confirmed",
            "answered a Connection Request with neither CC nor CREF in time; check that it is not overloaded, and that it takes connections that this end opens");
    static final SccpEvent INACTIVE = add(
            Kind.RELEASED,
            "sccp-connection-inactive",
            "was silent on a connection for T(iar); network.sccp.tiar must be longer than its T(ias)");
    static final SccpEvent INCONSISTENT = add(
            Kind.RELEASED,
            "sccp-connection-inconsistent",
            "tested a connection with a reference that is not the connection's, or sent more segments than a message may have");
    static final SccpEvent LINK_FULL = add(
            Kind.LINK_FULL,
            "sccp-connection-ended-link-full",
            "has not taken our messages for so long that there is no room for more");
    static final SccpEvent LINK_DOWN =
            add(Kind.LINK_DOWN, "sccp-connection-ended-link-down", "cannot be reached, so its connections have ended");
    static final SccpEvent SUBSYSTEM_CONGESTED =
            add(Kind.NOTICE, "sccp-subsystem-congested", "is congested (SSC); the load goes on as planned");
    static final SccpEvent SUBSYSTEM_PROHIBITED =
            add(Kind.NOTICE, "sccp-subsystem-prohibited", "has RANAP, subsystem 142, out of service (SSP)");
    static final SccpEvent SCCP_UNAVAILABLE =
            add(Kind.NOTICE, "sccp-unavailable", "has no SCCP in service, says the gateway (DUPU)");
    static final SccpEvent UNKNOWN_POINT_CODE = add(Kind.NOTICE, "messages-with-unknown-point-codes", "");

    public static final List<SccpEvent> ALL = List.copyOf(KNOWN);

    /** For an event that ends a connection. */
    Disconnection disconnection() {
        return switch (kind) {
            case REFUSED -> Disconnection.REFUSED;
            case NOT_CONFIRMED -> Disconnection.NOT_CONFIRMED;
            case LINK_FULL -> Disconnection.LINK_FULL;
            case LINK_DOWN -> Disconnection.LINK_DOWN;
            default -> Disconnection.RELEASED;
        };
    }

    static SccpEvent refusal(int cause) {
        return of(REFUSALS, cause);
    }

    static SccpEvent release(int cause) {
        return of(RELEASES, cause);
    }

    static SccpEvent error(int cause) {
        return of(ERRORS, cause);
    }

    static SccpEvent returned(int cause) {
        return of(RETURNS, cause);
    }

    private static SccpEvent of(List<SccpEvent> causes, int cause) {
        return causes.get(Math.min(cause, causes.size() - 1));
    }

    /** The names are in the order of their values. One more stands for all the values after them. */
    private static List<SccpEvent> causes(Kind kind, String prefix, String what, String names) {
        return Stream.of((names + " other-cause").split(" "))
                .map(name -> add(
                        kind,
                        prefix + "-" + name,
                        what + ": " + name.replace('-', ' ').replace("sccp", "SCCP") + advice(name)))
                .toList();
    }

    private static String advice(String cause) {
        return switch (cause) {
            case "unequipped-user", "subsystem-failure" ->
                "; check that RANAP, subsystem 142, is in service there for our point codes";
            case "destination-address-unknown", "destination-inaccessible", "point-code-mismatch", "mtp-failure" ->
                "; check the point codes, point-code-format and indicator under network";
            case "no-translation-for-such-an-address", "no-translation-for-this-address", "hop-counter-violation" ->
                "; check global-title and point-code-format under network";
            case "receive-inactivity-timer-expired" -> "; network.sccp.tias must be shorter than its T(iar)";
            case "unassigned-destination-reference", "inconsistent-source-reference" ->
                "; it may have restarted, or another node may have one of our point codes";
            default -> cause.endsWith("congestion") || cause.startsWith("qos") ? "; it is at its limit" : "";
        };
    }

    private static SccpEvent add(Kind kind, String name, String text) {
        KNOWN.add(new SccpEvent(KNOWN.size(), kind, name, text));
        return KNOWN.get(KNOWN.size() - 1);
    }
}
