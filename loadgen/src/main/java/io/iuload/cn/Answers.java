package io.iuload.cn;

import io.iuload.nas.InitialNasRequest;
import io.iuload.profile.Domain;
import io.iuload.profile.Node;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Which flow answers each kind of first message. One that names its kinds comes before one that takes any. */
final class Answers {
    static final int NO_FLOW = -1;

    private final int[][] flows = new int[Domain.COUNT][InitialNasRequest.ALL.size()];

    Answers() {
        Stream.of(flows).forEach(row -> Arrays.fill(row, NO_FLOW));
    }

    /** Reads the step {@code initial-ue} of that flow. */
    void add(StepReader reader, int flow) {
        Domain domain = reader.step.domain;
        List<Node> given = reader.options.get("nas", "").items();
        for (Node node : given) {
            InitialNasRequest opening = node.oneOf(InitialNasRequest.class);
            if (!opening.isIn(domain)) {
                throw node.error(opening + " is of the " + domain.other() + " domain: give the flow \"domain: "
                        + domain.other() + "\"");
            }
            claim(reader, flow, opening);
        }
        if (given.isEmpty()) {
            claim(reader, flow, InitialNasRequest.OTHER);
        }
    }

    private void claim(StepReader reader, int flow, InitialNasRequest opening) {
        int[] row = flows[reader.step.domain.ordinal()];
        if (row[opening.ordinal()] != NO_FLOW && row[opening.ordinal()] != flow) {
            throw reader.error("another flow already answers "
                    + (opening == InitialNasRequest.OTHER ? "the " + reader.step.domain + " domain" : opening)
                    + "; use \"choose\" within it for a mix");
        }
        row[opening.ordinal()] = flow;
    }

    int flow(Domain domain, InitialNasRequest opening) {
        int[] row = flows[domain.ordinal()];
        return row[opening.ordinal()] != NO_FLOW ? row[opening.ordinal()] : row[InitialNasRequest.OTHER.ordinal()];
    }
}
