package io.iuload.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import io.iuload.metrics.Evidence;
import io.iuload.profile.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One HTML file that needs nothing else. The template escapes all that it is given here. */
record Page(
        String title,
        String verdict,
        String headline,
        List<String> reasons,
        List<String> warnings,
        List<Figure> figures,
        List<Section> sections) {
    Page {
        warnings = warnings.stream().map(SafeText::escape).toList();
    }

    /** A number for the top of the page. */
    record Figure(String value, String label) {}

    /** What is empty is left out. */
    record Section(
            String heading,
            String note,
            List<Chart> charts,
            List<ReportTable> grids,
            List<Ladder> ladders,
            String listing) {
        static Section of(String heading, String note, List<Chart> charts, ReportTable... grids) {
            return new Section(
                    heading,
                    note,
                    charts,
                    Stream.of(grids).filter(grid -> !grid.isEmpty()).toList(),
                    List.of(),
                    "");
        }

        boolean isEmpty() {
            return charts.isEmpty() && grids.isEmpty();
        }
    }

    /** The messages of a flow, up to the one that broke a rule. */
    record Ladder(String caption, List<Evidence.Rung> rungs, String pdu, String decoded) {}

    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

    String toHtml() throws IOException {
        Map<String, Object> context = Map.of(
                "page",
                this,
                "shown",
                sections.stream().filter(section -> !section.isEmpty()).toList(),
                "style",
                resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"),
                "script",
                "/*\n" + resource(UPLOT + "LICENSE") + "*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js")
                        + resource("report.js"));
        return Mustache.compiler()
                .emptyStringIsFalse(true)
                .compile(resource("page.mustache"))
                .execute(context);
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
