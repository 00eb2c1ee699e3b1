package io.iuload.transport.m3ua;

import io.iuload.wire.M3ua;

/** The peer's error codes in words, each with the setting that is most likely behind it (RFC 4666, 3.8.1 and 3.6.2). */
final class M3uaErrors {
    private static final int NO_CONFIGURED_AS = 0x1A;
    private static final String CONTEXT =
            "; check routing-context under network, or set network.m3ua.register to true if the peer wants our point codes registered";

    private M3uaErrors() {}

    /** A whole diagnosis. The request is the message of ours that the peer has yet to answer, if there is one. */
    static String explain(long code, int request) {
        boolean aboutContext = code == M3ua.INVALID_ROUTING_CONTEXT
                || code == NO_CONFIGURED_AS
                || code == M3ua.MISSING_PARAMETER
                || request == M3ua.REG_REQ;
        return (aboutContext ? "routing context" : "ASP") + ": the peer reports an error: " + describe(code, request);
    }

    private static String describe(long code, int request) {
        return switch ((int) code) {
            case M3ua.INVALID_VERSION -> "Invalid Version";
            case M3ua.UNSUPPORTED_CLASS -> "Unsupported Message Class" + unsupported(request);
            case M3ua.UNSUPPORTED_TYPE -> "Unsupported Message Type" + unsupported(request);
            case 0x05 -> "Unsupported Traffic Mode Type; check network.m3ua.traffic-mode";
            case M3ua.UNEXPECTED_MESSAGE -> "Unexpected Message; check network.m3ua.role";
            case 0x07 -> "Protocol Error";
            case 0x09 -> "Invalid Stream Identifier; check streams= in the link's URL";
            case 0x0D -> "Refused - Management Blocking; the ASP is locked at the peer";
            case 0x0E -> "ASP Identifier Required; set network.m3ua.asp-id";
            case 0x0F -> "Invalid ASP Identifier; check network.m3ua.asp-id";
            case 0x11 -> "Invalid Parameter Value; check network.m3ua and network.indicator";
            case 0x12 -> "Parameter Field Error";
            case 0x13 ->
                "Unexpected Parameter; leave out routing-context or the settings of network.m3ua that the peer does not use";
            case 0x14 -> "Destination Status Unknown; check the point codes under network";
            case 0x15 -> "Invalid Network Appearance; check network.m3ua.network-appearance";
            case M3ua.MISSING_PARAMETER -> "Missing Parameter" + missing(request);
            case M3ua.INVALID_ROUTING_CONTEXT -> "no such routing context (Invalid Routing Context)" + CONTEXT;
            case NO_CONFIGURED_AS -> "No Configured AS for ASP" + CONTEXT;
            default -> "code " + code + ", which RFC 4666 does not define";
        };
    }

    private static String unsupported(int request) {
        return request == M3ua.REG_REQ ? "; set network.m3ua.register to false" : "; check network.m3ua.role";
    }

    private static String missing(int request) {
        return switch (request) {
            case M3ua.ASPUP -> " in ASP Up; set network.m3ua.asp-id";
            case M3ua.ASPAC ->
                " in ASP Active; set routing-context for our nodes under network, and if it is set, network.m3ua.traffic-mode";
            default -> "; set routing-context under network, and if it is set, network.m3ua.network-appearance";
        };
    }

    static String explainRegistration(long status) {
        return "routing context: the peer refused to register a point code of ours: "
                + switch ((int) status) {
                    case 2 -> "Invalid DPC; check our point codes and point-code-format under network";
                    case 3 -> "Invalid Network Appearance; check network.m3ua.network-appearance";
                    case 4 -> "Invalid Routing Key; check our point codes and routing-context under network";
                    case 5 ->
                        "Permission Denied; set routing-context under network, and network.m3ua.register to false";
                    case 6 -> "Cannot Support Unique Routing; another node may have one of our point codes";
                    case 7 -> "Routing Key not Currently Provisioned; configure our point codes at the peer";
                    case 8 -> "Insufficient Resources";
                    case 9 -> "Unsupported RK Parameter Field; check network.m3ua";
                    case 10 -> "Unsupported or Invalid Traffic Handling Mode; check network.m3ua.traffic-mode";
                    case 11 -> "Routing Key Change Refused; check routing-context under network";
                    default -> "status " + status + "; check our point codes and routing-context under network";
                };
    }
}
