package io.iuload.report;

import io.iuload.profile.SafeText;
import io.iuload.results.Capacity;
import io.iuload.results.Judgement;
import io.iuload.results.Summary;
import io.iuload.results.ThresholdCheck;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The verdict and each threshold as test cases, for a CI server. A miss is a failure, and an invalid run an error. */
public final class JunitReport {
    /** The element is empty for a case that passed. */
    private record Case(String name, String element, String message) {}

    private JunitReport() {}

    public static void write(Summary summary, Writer out) throws IOException {
        write(summary, summary.judgement(), out);
    }

    /** The verdict is that of the search, and the thresholds are those of the trial that it shows. */
    public static void write(Capacity search, Summary shown, Writer out) throws IOException {
        List<String> reasons = List.of((search.statement() + " " + search.describeLimit()).strip());
        write(
                shown,
                new Judgement(
                        search.verdict(),
                        reasons,
                        search.warnings(),
                        shown.judgement().checks()),
                out);
    }

    private static void write(Summary summary, Judgement judgement, Writer out) throws IOException {
        List<Case> cases = new ArrayList<>();
        String element = switch (judgement.verdict()) {
            case PASS -> "";
            case FAIL -> "failure";
            case INVALID -> "error";
        };
        cases.add(new Case("verdict", element, String.join("; ", judgement.reasons())));
        judgement
                .checks()
                .forEach(check -> cases.add(new Case(check.threshold().toString(), element(check), check.reason())));
        try {
            write(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(out), summary, cases);
        } catch (XMLStreamException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static String element(ThresholdCheck check) {
        return switch (check.status()) {
            case HELD -> "";
            case MISSED -> "failure";
            case SPOILT -> "error";
            case NOT_REACHED -> "skipped";
        };
    }

    private static void write(XMLStreamWriter xml, Summary summary, List<Case> cases) throws XMLStreamException {
        String suite = SafeText.escape(summary.start().name());
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", suite);
        xml.writeAttribute("tests", Integer.toString(cases.size()));
        xml.writeAttribute("failures", count(cases, "failure"));
        xml.writeAttribute("errors", count(cases, "error"));
        xml.writeAttribute("skipped", count(cases, "skipped"));
        xml.writeAttribute("time", String.format(Locale.ROOT, "%.3f", summary.elapsedSeconds()));
        writeWarnings(xml, summary.judgement().warnings());
        for (Case each : cases) {
            xml.writeCharacters("\n  ");
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", "iuload." + suite);
            xml.writeAttribute("name", SafeText.escape(each.name));
            if (!each.element.isEmpty()) {
                xml.writeEmptyElement(each.element);
                xml.writeAttribute("message", SafeText.escape(each.message));
            }
            xml.writeEndElement();
        }
        xml.writeCharacters("\n  ");
        xml.writeStartElement("system-out");
        xml.writeCharacters(TextReport.format(summary));
        xml.writeEndElement();
        xml.writeCharacters("\n");
        xml.writeEndElement();
        xml.writeCharacters("\n");
        xml.flush();
    }

    private static void writeWarnings(XMLStreamWriter xml, List<String> warnings) throws XMLStreamException {
        if (warnings.isEmpty()) {
            return;
        }
        xml.writeCharacters("\n  ");
        xml.writeStartElement("properties");
        for (String warning : warnings) {
            xml.writeCharacters("\n    ");
            xml.writeEmptyElement("property");
            xml.writeAttribute("name", "warning");
            xml.writeAttribute("value", SafeText.escape(warning));
        }
        xml.writeCharacters("\n  ");
        xml.writeEndElement();
    }

    private static String count(List<Case> cases, String element) {
        return Long.toString(
                cases.stream().filter(each -> each.element.equals(element)).count());
    }
}
