package io.iuload.cn.connection;

import static io.iuload.table.Table.NONE;

import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Ues;
import io.iuload.flow.FlowRunner;
import io.iuload.flow.Flows;
import io.iuload.iu.EventClock;
import io.iuload.load.Draws;
import io.iuload.metrics.Count;
import io.iuload.metrics.Meter;
import io.iuload.nas.InitialNasRequest;
import io.iuload.profile.Domain;
import io.iuload.profile.Profile;
import io.iuload.profile.YamlNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Chooses the flow that answers a UE, by the kind of its first message. One that names its kinds comes before one that takes any. */
public final class InitialUeRouter {
    private static final int NO_FLOW = -1;

    private final Flows flows;
    private final Ues ues;
    private final Meter meter;
    private final EventClock clock;

    private final int[][] programs = new int[Domain.COUNT][InitialNasRequest.ALL.size()];

    /** What the random keys of these flows are derived from. */
    private final long answerKey;

    private long started;

    public InitialUeRouter(Profile profile, Flows flows, Ues ues, Meter meter, EventClock clock) {
        this.flows = flows;
        this.ues = ues;
        this.meter = meter;
        this.clock = clock;
        answerKey = ~FlowRunner.arrivalKey(profile);
        Stream.of(programs).forEach(row -> Arrays.fill(row, NO_FLOW));
    }

    /** Reads the step {@code initial-ue} of that flow. */
    void add(StepReader reader, int flow) {
        Domain domain = reader.step().domain();
        List<YamlNode> given = reader.options().get("nas", "").items();
        for (YamlNode node : given) {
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
        int[] row = programs[reader.step().domain().ordinal()];
        if (row[opening.ordinal()] != NO_FLOW && row[opening.ordinal()] != flow) {
            throw reader.error("another flow already answers "
                    + (opening == InitialNasRequest.OTHER
                            ? "the " + reader.step().domain() + " domain"
                            : opening)
                    + "; use \"choose\" within it for a mix");
        }
        row[opening.ordinal()] = flow;
    }

    /** Starts the flow that answers such a UE, if there is one and the load is still on. Returns the UE, or none. */
    int start(Domain domain, InitialNasRequest opening) {
        int program = flow(domain, opening);
        if (program == NO_FLOW || flows.isDraining()) {
            return NONE;
        }
        meter.current().increment(Count.ANSWERED);
        int ue = flows.start(program, Draws.derive(answerKey, started++), clock.nanoTime());
        if (ue != NONE) {
            ues.assignImsi(ue);
        }
        return ue;
    }

    /** The kinds of first message that some flow answers, by name. */
    public List<String> answered() {
        return InitialNasRequest.ALL.stream()
                .filter(opening -> Stream.of(Domain.values())
                        .anyMatch(domain -> opening.isIn(domain) && flow(domain, opening) != NO_FLOW))
                .map(InitialNasRequest::toString)
                .toList();
    }

    private int flow(Domain domain, InitialNasRequest opening) {
        int[] row = programs[domain.ordinal()];
        return row[opening.ordinal()] != NO_FLOW ? row[opening.ordinal()] : row[InitialNasRequest.OTHER.ordinal()];
    }
}
