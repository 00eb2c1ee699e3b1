package io.iuload.cli;

import io.iuload.flow.FlowPlan;
import io.iuload.profile.Profile;
import io.iuload.profile.SafeText;
import io.iuload.profile.Units;
import io.iuload.run.HeapEstimate;
import io.iuload.run.Plan;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code iuload check}. */
@Command(
        name = "check",
        exitCodeList = {"0:the profile is valid", "2:bad arguments or input"},
        sortOptions = false,
        description = "Validate a profile and print its plan. Nothing is sent.",
        footer = "  iuload check profiles/busy-hour.yaml --rate 500")
final class CheckCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PROFILE", description = "A YAML profile.")
    private @Nullable Path file;

    @Mixin
    private final LoadOptions load = new LoadOptions();

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Check the profile for shard I of N, and print that shard's point codes.")
    private String shard = "1/1";

    @Override
    public Integer call() throws IOException {
        Plan plan = load.plan(file).sharded(ShardOptions.parse(shard, System.getenv()));
        Profile profile = plan.profile();
        PrintStream out = System.out;
        out.println("Profile " + SafeText.escape(profile.name()) + " is valid.");
        if (profile.shard().count() > 1) {
            out.println("Shard " + profile.shard() + " is " + plan.ownNodes()
                    + ". The numbers of UEs below are for this shard only.");
        }
        if (!profile.subscribers().isEmpty()) {
            out.printf(
                    Locale.ROOT,
                    "Subscribers: %,d read%n",
                    profile.subscribers().count());
        }
        for (FlowPlan flow : plan.flows()) {
            out.printf(
                    Locale.ROOT,
                    "%nFlow %s (%s): %s of arrivals, mean holding time %s%n",
                    SafeText.escape(flow.name()),
                    flow.domain(),
                    Units.number(100 * flow.share()) + "%",
                    Units.time((long) flow.holdNanos()));
            flow.steps().forEach(step -> out.println("  " + SafeText.escape(step)));
        }
        out.println(profile.load().isEmpty() ? "\nLoad: none, so a run needs --rate" : "\nLoad");
        profile.load()
                .phases()
                .forEach(phase -> out.println("  " + SafeText.escape(phase.name()) + ": " + phase.description()));
        out.printf(
                Locale.ROOT,
                "  %,.0f scheduled flows in %s, with about %,d UEs at the same time at the peak (room for %,d)%n",
                profile.plannedFlows(),
                Units.time(profile.loadNanos()),
                plan.expectedUes(),
                plan.tableSizes().ues());
        printMemory(HeapEstimate.of(plan));
        out.println(
                plan.thresholds().isEmpty()
                        ? "\nThresholds: none, so a run passes if no flow fails and no rule is broken"
                        : "\nThresholds");
        plan.thresholds().forEach(threshold -> out.println("  " + SafeText.escape(threshold.toString())));
        plan.warnings(true).forEach(Output::warn);
        return 0;
    }

    /** A lack of memory is only a warning, as the run may be meant for another machine. */
    private static void printMemory(HeapEstimate memory) {
        long embedded = memory.generatorBytes() + memory.peerBytes();
        System.out.println("\nMemory: " + HeapEstimate.format(memory.generatorBytes())
                + " of heap with an external peer, and " + HeapEstimate.format(embedded) + " with an embedded peer");
        if (embedded > HeapEstimate.availableBytes()) {
            System.err.println(
                    "warning: the heap has " + HeapEstimate.format(HeapEstimate.availableBytes()) + " here, so a run "
                            + (memory.generatorBytes() > HeapEstimate.availableBytes() ? "" : "with an embedded peer ")
                            + "would be refused");
        }
    }
}
