package io.iuload.recording.capture;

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
 * Turns the patterns of a recording into weighted flows. Patterns that differ only in the sizes of NAS messages are one
 * flow, and the rarest flows give their weight to the most similar of the rest.
 *
 * <p>Long connections are the likeliest to be cut by the end of a capture, so leaving cut ones out would make holds
 * short and their flows rare. Each is shared among the flows that begin as it does, by how likely each is to have lasted
 * so long; the weights and holds are then estimated again, until they settle.
 */
final class FlowMixEstimator {
    private static final int ROUNDS = 40;
    private static final int MAX_CANDIDATES = 32;
    private static final double MIN_PROBABILITY = 1e-4;

    /** A flow of the profile. Its pattern has the NAS sizes that were the most common. */
    static final class WeightedFlow {
        final FlowPattern pattern;
        double weight;

        /** This much of the weight comes from other patterns that the flow stands for. */
        double weightOfRarerPatterns;

        private final List<RecordedStep> stepsWithoutNasSizes;

        WeightedFlow(FlowPattern.Key key) {
            pattern = new FlowPattern(0, key);
            stepsWithoutNasSizes = key.withoutNasSizes().steps();
        }
    }

    private record CutConnection(UeHistory history, int lastStep, List<WeightedFlow> candidates) {
        float gapSeconds(int step) {
            return history.gapSeconds[step];
        }
    }

    private final Map<FlowPattern.Key, WeightedFlow> flows = new LinkedHashMap<>();

    private FlowMixEstimator() {}

    /** Returns at most that many flows, the heaviest first. */
    static List<WeightedFlow> estimate(Recording recording, int maxFlows) {
        FlowMixEstimator estimator = new FlowMixEstimator();
        recording.patterns().stream()
                .filter(pattern -> !pattern.isCut())
                .sorted(Comparator.comparingLong(pattern -> -pattern.connectionCount()))
                .forEach(pattern -> estimator.flowOf(pattern).pattern.add(pattern));
        List<CutConnection> cuts = estimator.matchCutConnections(recording.cutAtEnd);
        estimator.flows.values().forEach(flow -> flow.weight = (double) flow.pattern.connectionCount());
        for (int round = 0; round < ROUNDS && !cuts.isEmpty(); round++) {
            estimator.shareCutConnections(cuts);
        }
        return estimator.keepHeaviest(maxFlows);
    }

    private WeightedFlow flowOf(FlowPattern pattern) {
        return flows.computeIfAbsent(pattern.key.withoutNasSizes(), outline -> new WeightedFlow(pattern.key));
    }

    /** A cut connection that no whole one explains becomes a flow itself, which ends where the capture did. */
    private List<CutConnection> matchCutConnections(Map<UeHistory, FlowPattern> cut) {
        List<WeightedFlow> whole = List.copyOf(flows.values());
        Map<FlowPattern, List<WeightedFlow>> candidatesByPattern = new HashMap<>();
        List<CutConnection> cuts = new ArrayList<>();
        cut.forEach((history, pattern) -> {
            int last = history.stepCount - 1;
            List<WeightedFlow> candidates =
                    candidatesByPattern.computeIfAbsent(pattern, key -> beginningAs(key, whole));
            if (candidates.stream()
                    .anyMatch(flow -> flow.pattern.gapBefore(last).survivalProbability(history.gapSeconds[last])
                            > MIN_PROBABILITY)) {
                cuts.add(new CutConnection(history, last, candidates));
            } else {
                flowOf(pattern).pattern.add(history.gapSeconds);
            }
        });
        return cuts;
    }

    private static List<WeightedFlow> beginningAs(FlowPattern cut, List<WeightedFlow> whole) {
        List<RecordedStep> seen =
                cut.key.withoutNasSizes().steps().subList(0, cut.steps().size() - 1);
        return whole.stream()
                .filter(flow -> flow.pattern.domain() == cut.domain()
                        && flow.stepsWithoutNasSizes.size() > seen.size()
                        && flow.stepsWithoutNasSizes.subList(0, seen.size()).equals(seen))
                .limit(MAX_CANDIDATES)
                .toList();
    }

    private void shareCutConnections(List<CutConnection> cuts) {
        List<float[]> shares = cuts.stream().map(FlowMixEstimator::shares).toList();
        for (WeightedFlow flow : flows.values()) {
            flow.weight = (double) flow.pattern.connectionCount();
            Stream.of(flow.pattern.gaps).forEach(GapStatistics::clearCut);
        }
        for (int i = 0; i < cuts.size(); i++) {
            CutConnection cut = cuts.get(i);
            for (int j = 0; j < cut.candidates().size(); j++) {
                WeightedFlow flow = cut.candidates().get(j);
                flow.weight += shares.get(i)[j];
                for (int step = 0; step <= cut.lastStep(); step++) {
                    flow.pattern.gapBefore(step).addCut(cut.gapSeconds(step), shares.get(i)[j], step < cut.lastStep());
                }
            }
        }
    }

    private static float[] shares(CutConnection cut) {
        double[] likelihoods = new double[cut.candidates().size()];
        double total = 0;
        for (int i = 0; i < likelihoods.length; i++) {
            WeightedFlow flow = cut.candidates().get(i);
            likelihoods[i] = flow.weight
                            * flow.pattern.gapBefore(cut.lastStep()).survivalProbability(cut.gapSeconds(cut.lastStep()))
                    + Double.MIN_NORMAL;
            total += likelihoods[i];
        }
        float[] shares = new float[likelihoods.length];
        for (int i = 0; i < shares.length; i++) {
            shares[i] = (float) (likelihoods[i] / total);
        }
        return shares;
    }

    private List<WeightedFlow> keepHeaviest(int maxFlows) {
        Comparator<WeightedFlow> heaviestFirst = Comparator.comparingDouble(flow -> -flow.weight);
        List<WeightedFlow> all = flows.values().stream().sorted(heaviestFirst).toList();
        List<WeightedFlow> kept = new ArrayList<>(all.subList(0, Math.min(maxFlows, all.size())));
        for (WeightedFlow rare : all.subList(kept.size(), all.size())) {
            WeightedFlow nearest = Collections.min(kept, Comparator.comparingInt(flow -> distance(rare, flow)));
            nearest.weight += rare.weight;
            nearest.weightOfRarerPatterns += rare.weight;
        }
        kept.sort(heaviestFirst);
        return kept;
    }

    /** Compares how many steps of each kind they have. NAS counts least, as it costs an RNC least. */
    private static int distance(WeightedFlow one, WeightedFlow other) {
        int[] surplus = new int[StepKind.values().length];
        one.stepsWithoutNasSizes.forEach(
                step -> surplus[step.kind().ordinal()] += step.kind().isNas() ? 1 : 8);
        other.stepsWithoutNasSizes.forEach(
                step -> surplus[step.kind().ordinal()] -= step.kind().isNas() ? 1 : 8);
        return IntStream.of(surplus).map(Math::abs).sum() + (one.pattern.domain() == other.pattern.domain() ? 0 : 1000);
    }
}
