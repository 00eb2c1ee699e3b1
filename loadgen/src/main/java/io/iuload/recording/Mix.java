package io.iuload.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The weighted flows of a recording. Shapes that differ only in the sizes of NAS messages are one flow, and the rarest
 * flows give their weight to the most similar of the rest.
 *
 * <p>Long connections are the likeliest to be cut by the end of a capture, so leaving cut ones out would make holds
 * short and their flows rare. Each is shared among the flows that begin as it does, by how likely each is to have lasted
 * so long; the weights and holds are then estimated again, until they settle.
 */
final class Mix {
    private static final int ROUNDS = 40;
    private static final int MAX_CANDIDATES = 32;
    private static final double UNLIKELY = 1e-4;

    /** Its shape has the NAS sizes that were the most common. */
    static final class Flow {
        final Shape shape;
        double weight;

        /** How many connections of other shapes it stands for. */
        double adopted;

        private final List<Step> outline;

        Flow(Shape.Key key) {
            shape = new Shape(0, key);
            outline = key.outline().steps();
        }
    }

    private record Cut(Track track, int last, List<Flow> candidates) {
        float gap(int step) {
            return track.gaps[step];
        }
    }

    private final Map<Shape.Key, Flow> flows = new LinkedHashMap<>();

    private Mix() {}

    /** The heaviest first. */
    static List<Flow> of(Recording recording, int most) {
        Mix mix = new Mix();
        recording.shapes.stream()
                .filter(shape -> !shape.isCut())
                .sorted(Comparator.comparingLong(shape -> -shape.count))
                .forEach(shape -> mix.flow(shape).shape.add(shape));
        List<Cut> cuts = mix.match(recording.cut);
        mix.flows.values().forEach(flow -> flow.weight = (double) flow.shape.count);
        for (int round = 0; round < ROUNDS && !cuts.isEmpty(); round++) {
            mix.share(cuts);
        }
        return mix.keep(most);
    }

    private Flow flow(Shape shape) {
        return flows.computeIfAbsent(shape.key.outline(), outline -> new Flow(shape.key));
    }

    /** One that no whole connection explains becomes a flow itself, which ends where the capture did. */
    private List<Cut> match(Map<Track, Shape> cut) {
        List<Flow> whole = List.copyOf(flows.values());
        Map<Shape, List<Flow>> byShape = new HashMap<>();
        List<Cut> cuts = new ArrayList<>();
        cut.forEach((track, shape) -> {
            int last = track.count - 1;
            List<Flow> candidates = byShape.computeIfAbsent(shape, key -> beginningAs(key, whole));
            if (candidates.stream().anyMatch(flow -> flow.shape.gaps[last].survival(track.gaps[last]) > UNLIKELY)) {
                cuts.add(new Cut(track, last, candidates));
            } else {
                flow(shape).shape.add(track.gaps);
            }
        });
        return cuts;
    }

    private static List<Flow> beginningAs(Shape cut, List<Flow> whole) {
        List<Step> seen = cut.key.outline().steps().subList(0, cut.steps().size() - 1);
        return whole.stream()
                .filter(flow -> flow.shape.key.domain() == cut.key.domain()
                        && flow.outline.size() > seen.size()
                        && flow.outline.subList(0, seen.size()).equals(seen))
                .limit(MAX_CANDIDATES)
                .toList();
    }

    private void share(List<Cut> cuts) {
        List<float[]> shares = cuts.stream().map(Mix::shares).toList();
        for (Flow flow : flows.values()) {
            flow.weight = (double) flow.shape.count;
            Stream.of(flow.shape.gaps).forEach(Gap::forgetCut);
        }
        for (int i = 0; i < cuts.size(); i++) {
            Cut cut = cuts.get(i);
            for (int j = 0; j < cut.candidates().size(); j++) {
                Flow flow = cut.candidates().get(j);
                flow.weight += shares.get(i)[j];
                for (int step = 0; step <= cut.last(); step++) {
                    flow.shape.gaps[step].addCut(cut.gap(step), shares.get(i)[j], step < cut.last());
                }
            }
        }
    }

    private static float[] shares(Cut cut) {
        double[] likelihoods = new double[cut.candidates().size()];
        double total = 0;
        for (int i = 0; i < likelihoods.length; i++) {
            Flow flow = cut.candidates().get(i);
            likelihoods[i] =
                    flow.weight * flow.shape.gaps[cut.last()].survival(cut.gap(cut.last())) + Double.MIN_NORMAL;
            total += likelihoods[i];
        }
        float[] shares = new float[likelihoods.length];
        for (int i = 0; i < shares.length; i++) {
            shares[i] = (float) (likelihoods[i] / total);
        }
        return shares;
    }

    private List<Flow> keep(int most) {
        Comparator<Flow> heaviestFirst = Comparator.comparingDouble(flow -> -flow.weight);
        List<Flow> all = flows.values().stream().sorted(heaviestFirst).toList();
        List<Flow> kept = new ArrayList<>(all.subList(0, Math.min(most, all.size())));
        for (Flow rare : all.subList(kept.size(), all.size())) {
            Flow nearest = Collections.min(kept, Comparator.comparingInt(flow -> distance(rare, flow)));
            nearest.weight += rare.weight;
            nearest.adopted += rare.weight;
        }
        kept.sort(heaviestFirst);
        return kept;
    }

    /** By how many steps of each kind they have. NAS counts least, as it costs an RNC least. */
    private static int distance(Flow one, Flow other) {
        int[] surplus = new int[Step.Kind.values().length];
        one.outline.forEach(
                step -> surplus[step.kind().ordinal()] += step.kind().isNas() ? 1 : 8);
        other.outline.forEach(
                step -> surplus[step.kind().ordinal()] -= step.kind().isNas() ? 1 : 8);
        return IntStream.of(surplus).map(Math::abs).sum()
                + (one.shape.key.domain() == other.shape.key.domain() ? 0 : 1000);
    }
}
