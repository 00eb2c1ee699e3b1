package io.iuload.cn.nas;

import io.iuload.cn.signalling.Registry;
import io.iuload.cn.signalling.StepReader;
import java.util.Locale;

/** The steps that need subscribers, each with its main option. */
enum NasStep {
    IDENTIFY("type"),
    AUTHENTICATE("domain"),
    ACCEPT("domain"),
    REJECT("cause"),
    SERVE("bearer"),
    OFFER_CALL("domain"),
    CLEAR_CALL("cause");

    private final String mainOption;

    NasStep(String mainOption) {
        this.mainOption = mainOption;
    }

    void register(Registry registry, StepReader.Parser parser) {
        registry.step(toString(), mainOption, parser);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
