package io.iuload.cn.signalling;

import io.iuload.flow.Procedure;
import io.iuload.flow.Timers;
import io.iuload.flow.Transactions;
import io.iuload.metrics.Meter;
import io.iuload.profile.Checks;
import io.iuload.profile.Options;
import io.iuload.profile.Profile;
import java.util.List;

/**
 * Gives the procedures, while they are being built, the names under which they count and the settings that they read.
 * A timer, reaction or check in the profile that none of them has asked for is a mistake.
 */
public final class Definitions {
    private final ReceivedMessage received;
    private final Transactions transactions;
    private final Timers timers;
    private final Meter meter;

    private final Options reactions;
    private final Checks checks;

    public Definitions(
            Profile profile, ReceivedMessage received, Transactions transactions, Timers timers, Meter meter) {
        this.received = received;
        this.transactions = transactions;
        this.timers = timers;
        this.meter = meter;
        reactions = profile.section("reactions").options();
        checks = new Checks(profile);
    }

    /** For what is not one elementary procedure of RANAP, such as a whole relocation. */
    public Procedure procedure(String name) {
        return transactions.procedure(name);
    }

    /** The name is the one in the results, and the code is RANAP's. The timer {@code answer} guards it. */
    public Procedure procedure(String name, int code) {
        return transactions.procedure(name, code);
    }

    /** The clause is the one of TS 25.413 that states the rule. */
    public Rule rule(String name, String clause) {
        return new Rule(received, meter.catalog().rule(name, clause), checks.isOn(name));
    }

    public EventCounter event(String name) {
        return new EventCounter(meter, meter.catalog().event(name));
    }

    /** Returns the profile's value for the timer, or else the default, in nanoseconds. */
    public long timer(String key, String orElse) {
        return timers.nanos(key, orElse);
    }

    /** Returns the profile's choice. The first is the default. */
    public String reaction(String key, String... choices) {
        return reactions.get(key, choices[0]).word("reaction", List.of(choices));
    }

    /** Whether the RNC is to be judged by Release 4, where that differs from V16.0.0. */
    public boolean isRelease4() {
        return checks.isRelease4();
    }

    /** Call once all procedures have been built. */
    public void refuseUnread() {
        timers.refuseOthers();
        reactions.refuseUnknownKeys();
        checks.requireKnown(meter.catalog().ruleNames());
    }
}
