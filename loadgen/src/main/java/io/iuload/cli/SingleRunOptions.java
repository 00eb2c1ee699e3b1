package io.iuload.cli;

import io.iuload.report.HtmlReport;
import io.iuload.report.TextReport;
import io.iuload.results.Summary;
import io.iuload.run.Plan;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options that {@code run}, {@code rnc} and {@code replay} share, each of which makes one run. */
final class SingleRunOptions {
    @Mixin
    final LoadOptions load = new LoadOptions();

    @Mixin
    final RunOptions run = new RunOptions();

    @Mixin
    final ShardOptions shards = new ShardOptions();

    /** Runs the plan, prints its summary and fills its directory. The input is a file that a capture must not replace. */
    Summary execute(Plan given, @Nullable Path input) throws IOException {
        if (given.profile().load().isEmpty()) {
            throw given.profile().source().error("\"load\" is missing: add it, or give --rate and --duration");
        }
        return run.execute(given, input, shards, "0", (session, plan, directory, console) -> {
            run.printWarnings(plan, console);
            Summary summary = session.run(plan, directory);
            console.clear();
            Output.print(() -> TextReport.format(summary));
            Output.writeReports(directory, summary, () -> HtmlReport.format(summary));
            return summary;
        });
    }

    /** Refuses a profile that only {@code iuload rnc} can play. */
    static void requireCoreSide(Plan plan) {
        if (plan.side() != Plan.Side.CORE) {
            throw plan.profile().section("flows").error("these are the flows of UEs: play them with iuload rnc");
        }
    }
}
