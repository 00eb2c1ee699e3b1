package io.iuload.cn.rab;

import io.iuload.cn.signalling.FlowScope;
import io.iuload.cn.signalling.StepReader;
import io.iuload.cn.state.Rabs;
import io.iuload.flow.Step;
import io.iuload.iu.Causes;
import io.iuload.profile.Options;
import io.iuload.profile.YamlNode;
import io.iuload.ranap.MessageType;
import io.iuload.ranap.Template;
import io.iuload.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Compiles the steps that make a RAB Assignment Request: of one kind of change, or of several at once. */
public final class RabSteps {
    /** A RAB to set up or modify. */
    public record Wanted(int id, int bearer) {}

    private final RabAssignment assignment;
    private final StepReader reader;
    private final Rabs rabs;
    private final RabItems items;
    private final List<Wanted> wanted = new ArrayList<>();
    private boolean onlySetups = true;
    private boolean releasesAll;
    private int[] releases = {};
    private int cause;

    RabSteps(RabAssignment assignment, StepReader reader, Rabs rabs, RabItems items) {
        this.rabs = rabs;
        this.items = items;
        this.assignment = assignment;
        this.reader = reader;
    }

    /** Reads {@code bearer} and {@code id}. Without IDs it takes the lowest that are free. */
    public static List<Wanted> readSetups(StepReader reader, Options options, List<YamlNode> names) {
        int[] ids = ids(options, names.size());
        List<Wanted> setups = new ArrayList<>();
        for (YamlNode name : names) {
            int bearer = reader.bearer(name, setups.isEmpty());
            int id = ids.length > 0 ? ids[setups.size()] : reader.scope().freeRabId(reader.domain());
            if (id < 0) {
                throw name.error("all 256 RAB IDs are in use");
            }
            reader.scope().addRab(reader.domain(), id);
            setups.add(new Wanted(id, bearer));
        }
        return setups;
    }

    private static int[] ids(Options options, int bearers) {
        int[] ids = FlowScope.ids(options.get("id", ""));
        if (ids.length > 0 && ids.length != bearers) {
            throw options.get("id").error("expected one ID for each bearer");
        }
        return ids;
    }

    RabSteps mixed() {
        Options options = reader.options();
        // Modifications go first, so that by default they mean the RABs from before this step.
        options.find("modify").ifPresent(node -> part(node.options("bearer"), this::modify));
        options.find("setup").ifPresent(node -> part(node.options("bearer"), this::setUp));
        options.find("release").ifPresent(node -> part(node.options("id"), this::release));
        if (wanted.isEmpty() && releases.length == 0) {
            options.refuseUnknownKeys();
            throw reader.error("expected at least one RAB under setup, modify or release");
        }
        if (releasesAll) {
            throw options.get("release").error("beside other changes, name the IDs to release");
        }
        if (IntStream.concat(wanted.stream().mapToInt(Wanted::id), IntStream.of(releases))
                        .distinct()
                        .count()
                < wanted.size() + releases.length) {
            throw reader.error("a RAB ID may only be once in a request");
        }
        return this;
    }

    private static void part(Options options, Consumer<Options> parser) {
        parser.accept(options);
        options.refuseUnknownKeys();
    }

    RabSteps setUp(Options options) {
        wanted.addAll(readSetups(reader, options, options.get("bearer").items(1, Rabs.MAX_RABS)));
        return this;
    }

    /** Without IDs it means the RABs that were set up last. */
    RabSteps modify(Options options) {
        List<YamlNode> names = options.get("bearer").items(1, Rabs.MAX_RABS);
        int[] ids = ids(options, names.size());
        for (int i = 0; i < names.size(); i++) {
            int bearer = reader.bearer(names.get(i), i == 0);
            List<Integer> present = reader.scope().rabs(reader.domain());
            if (ids.length > 0 ? !present.contains(ids[i]) : present.size() < names.size()) {
                throw names.get(i).error("there is no such RAB to modify: set it up first");
            }
            wanted.add(new Wanted(ids.length > 0 ? ids[i] : present.get(present.size() - names.size() + i), bearer));
        }
        onlySetups = false;
        return this;
    }

    RabSteps release(Options options) {
        releases = FlowScope.ids(options.get("id", ""));
        releasesAll = releases.length == 0;
        cause = Causes.parseRanap(options.get("cause", "normal-release"));
        reader.needsConnection();
        List<Integer> present = reader.scope().rabs(reader.domain());
        if (releasesAll && present.isEmpty()) {
            throw reader.error("there is no " + reader.domain() + " RAB to release: set one up first");
        }
        present.removeIf(id -> releasesAll || IntStream.of(releases).anyMatch(released -> released == id));
        onlySetups = false;
        return this;
    }

    Step.Action action() {
        reader.sends(assignment.procedure(), MessageType.RAB_ASSIGNMENT_REQUEST);
        if (!onlySetups) {
            return (step, ue, connection) -> assignment.start(step, connection, gather(connection));
        }
        List<Template.Field> fields = new ArrayList<>();
        Template template = gather(Table.NONE).template(fields);
        return (step, ue, connection) -> assignment.start(step, connection, gather(connection), template, fields);
    }

    private RabRequest gather(int connection) {
        RabRequest request = assignment.newRequest();
        for (int i = 0; i < wanted.size(); i++) {
            request.configure(wanted.get(i).id(), wanted.get(i).bearer());
        }
        for (int id : releases) {
            request.release(id, cause);
        }

        for (int rab = releasesAll ? rabs.first(connection) : Table.NONE; rab != Table.NONE; rab = rabs.next(rab)) {
            if (items.find(connection, rabs.id(rab), true) == Table.NONE) {
                request.release(rabs.id(rab), cause);
            }
        }
        return request;
    }
}
