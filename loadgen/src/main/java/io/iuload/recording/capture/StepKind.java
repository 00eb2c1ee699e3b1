package io.iuload.recording.capture;

import java.util.List;

/** A step's name, the option that may stand alone, and the procedures that it stood for in the capture. */
public enum StepKind {
    PAGED("page", "", "paging initial-ue-message"),
    UNANSWERED("page", "", "paging"),
    ORIGINATED("page", "", "initial-ue-message"),
    RELOCATED_IN("relocate-in", "bearer", "relocation-resource-allocation"),
    COMMON_ID("common-id", "", "common-id"),
    SECURITY_MODE("security-mode", "", "security-mode-control"),
    RAB_SETUP("rab-setup", "bearer", "rab-assignment"),
    RAB_MODIFY("rab-modify", "bearer", "rab-assignment"),
    RAB_RELEASE("rab-release", "id", "rab-assignment"),
    RAB_ASSIGNMENT("rab-assignment", "", "rab-assignment"),
    RAB_RELEASE_REQUEST("rnc-starts", "procedure", "rab-release-request rab-assignment"),
    RAB_MODIFY_REQUEST("rnc-starts", "procedure", "rab-modify-request rab-assignment"),
    DOWNLINK("direct-transfer", "", "direct-transfer"),
    UPLINK("direct-transfer", "", "direct-transfer"),
    RELOCATE("relocate", "type", "relocation relocation-resource-allocation iu-release"),
    RELOCATE_IN_VAIN("relocate", "type", "relocation"),
    RELOCATE_OUT("relocate-out", "to", "relocation iu-release"),
    LOCATION_CONTROL("location-report", "event", "location-reporting-control"),
    LOCATION_REPORT("rnc-starts", "procedure", "location-report"),
    LOCATION_DATA("location-related-data", "type", "location-related-data"),
    SRNS_CONTEXT("srns-context", "", "srns-context-transfer"),
    SRNS_DATA_FORWARD("srns-data-forward", "", "srns-data-forward"),
    DATA_VOLUME("data-volume-report", "", "data-volume-report"),
    INVOKE_TRACE("invoke-trace", "", "cn-invoke-trace"),
    DEACTIVATE_TRACE("deactivate-trace", "", "cn-deactivate-trace"),
    ERROR_FROM_CORE("error-indication", "cause", "error-indication"),
    ERROR_FROM_RNC("rnc-starts", "procedure", "error-indication"),
    RELEASE("iu-release", "", "iu-release"),
    RELEASE_REQUEST("rnc-starts", "procedure", "iu-release-request iu-release"),
    LOST("iu-release", "", ""),
    CUT("iu-release", "", "");

    final String stepName;
    final String mainOption;
    private final String procedures;

    StepKind(String stepName, String mainOption, String procedures) {
        this.stepName = stepName;
        this.mainOption = mainOption;
        this.procedures = procedures;
    }

    public List<String> procedures() {
        return procedures.isEmpty() ? List.of() : List.of(procedures.split(" "));
    }

    /** Returns whether the step happens only if the radio side obeys a cue. */
    boolean isCued() {
        return stepName.equals("rnc-starts")
                || this == UPLINK
                || (stepName.startsWith("relocate") && this != RELOCATED_IN);
    }

    boolean isNas() {
        return this == DOWNLINK || this == UPLINK;
    }
}
