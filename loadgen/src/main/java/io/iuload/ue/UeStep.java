package io.iuload.ue;

import java.util.Locale;
import java.util.stream.Stream;

/** The steps that the flows of UEs can have. {@link UeCompiler} gives each its parser. */
enum UeStep {
    LOCATION_UPDATE("type"),
    IMSI_DETACH(""),
    CALL("to"),
    HANG_UP("cause"),
    ATTACH("follow-on"),
    ROUTING_AREA_UPDATE("type"),
    SERVICE_REQUEST("type"),
    ACTIVATE_PDP("apn"),
    DEACTIVATE_PDP(""),
    DETACH("switch-off"),
    IU_RELEASE_REQUEST("cause");

    private final String mainOption;

    UeStep(String mainOption) {
        this.mainOption = mainOption;
    }

    /** Returns the step's name in a profile. */
    String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the option that may be given alone, or an empty text if there is none. */
    String mainOption() {
        return mainOption;
    }

    /**
     * Whether a step of this name shows that a profile is one of UEs. The RNC's request for a release does not, as a
     * profile of the core may have it by mistake for {@code await: iu-release-request}.
     */
    static boolean isOnlyOfUes(String name) {
        return Stream.of(values())
                .anyMatch(step -> step != IU_RELEASE_REQUEST && step.word().equalsIgnoreCase(name));
    }
}
