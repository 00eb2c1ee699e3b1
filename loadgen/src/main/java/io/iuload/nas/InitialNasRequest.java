package io.iuload.nas;

import io.iuload.profile.Domain;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a UE wants, as the first message of its connection tells. */
public enum InitialNasRequest {
    LOCATION_UPDATE(Domain.CS),
    IMSI_DETACH(Domain.CS),
    CALL(Domain.CS),
    EMERGENCY_CALL(Domain.CS),
    /** Any other service of a CM Service Request, such as a short message. */
    CM_SERVICE(Domain.CS),
    ATTACH(Domain.PS),
    ROUTING_AREA_UPDATE(Domain.PS),
    SERVICE_REQUEST(Domain.PS),
    DETACH(Domain.PS),
    /** This stands for every other message, and for the answer to a paging. */
    OTHER(null);

    public static final List<InitialNasRequest> ALL = List.of(values());

    private final @Nullable Domain domain;

    InitialNasRequest(@Nullable Domain domain) {
        this.domain = domain;
    }

    /** A message of the other domain is none that this one knows. */
    public static InitialNasRequest of(NasReader message, Domain domain) {
        InitialNasRequest opening = switch (message.type()) {
            case LOCATION_UPDATING_REQUEST -> LOCATION_UPDATE;
            case IMSI_DETACH_INDICATION -> IMSI_DETACH;
            case CM_SERVICE_REQUEST ->
                switch (message.serviceType()) {
                    case Uplink.CALL -> CALL;
                    case Uplink.EMERGENCY_CALL -> EMERGENCY_CALL;
                    default -> CM_SERVICE;
                };
            case ATTACH_REQUEST -> ATTACH;
            case ROUTING_AREA_UPDATE_REQUEST -> ROUTING_AREA_UPDATE;
            case SERVICE_REQUEST -> message.answersPaging() ? OTHER : SERVICE_REQUEST;
            case DETACH_REQUEST -> DETACH;
            default -> OTHER;
        };
        return opening.isIn(domain) ? opening : OTHER;
    }

    public boolean isIn(Domain wanted) {
        return domain == null || domain == wanted;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
