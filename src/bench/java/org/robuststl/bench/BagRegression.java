package org.robuststl.bench;

import java.util.Arrays;
import java.util.List;
import org.robuststl.alert.Feature;
import org.robuststl.alert.Horizon;
import org.robuststl.alert.Weights;

/**
 * A logistic regression on bags of candidates. A label says that some bucket of a few hours should have paged, not which, so
 * each bag is represented by the candidate that the weights so far think most of. Some labels are taken to be wrong.
 */
final class BagRegression {
    private static final int ROUNDS = 60;
    private static final int SWEEPS = 200;

    /** The share of each Newton step that is taken falls from this to nothing, since the representatives change with it. */
    private static final double DAMPING = 1;

    private static final double RIDGE = 1;
    private static final double INTERCEPT_RIDGE = 0.05;

    /** The odds that a label no feature can explain is a matter of opinion: for an incident, and for a quiet run. */
    private static final double DOUBT_OF_INCIDENT = 0.2;

    private static final double DOUBT_OF_QUIET = 0.15;

    /** @param inputs those of each candidate, at least one */
    record Bag(List<float[]> inputs, boolean incident, double weight) {}

    private BagRegression() {}

    /** The {@link Weights#COUNT} weights, each within what its feature allows. */
    static double[] fit(List<Bag> bags) {
        double[] weights = new double[Weights.COUNT];
        Arrays.fill(weights, 0, Horizon.values().length, -4);
        for (Horizon horizon : Horizon.values()) {
            weights[Weights.indexOf(Feature.RARITY, horizon)] = 3;
        }
        for (int round = 0; round < ROUNDS; round++) {
            double[][] curvature = new double[weights.length][weights.length];
            double[] slope = new double[weights.length];
            for (int j = 0; j < weights.length; j++) {
                curvature[j][j] = j < Horizon.values().length ? INTERCEPT_RIDGE : RIDGE;
                slope[j] = -curvature[j][j] * weights[j];
            }
            bags.forEach(bag -> add(bag, weights, curvature, slope));
            double[] next = descend(weights.clone(), curvature, slope);
            double share = DAMPING * (ROUNDS - round) / ROUNDS;
            Arrays.setAll(weights, j -> Weights.constrain(j, weights[j] + share * (next[j] - weights[j])));
        }
        return weights;
    }

    /** Those of the bag's best candidate. */
    static double logOdds(Bag bag, double[] weights) {
        return dot(best(bag, weights), weights);
    }

    private static float[] best(Bag bag, double[] weights) {
        float[] best = bag.inputs().get(0);
        double most = Double.NEGATIVE_INFINITY;
        for (float[] inputs : bag.inputs()) {
            double odds = dot(inputs, weights);
            best = odds > most ? inputs : best;
            most = Math.max(most, odds);
        }
        return best;
    }

    private static double dot(float[] inputs, double[] weights) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += inputs[j] * weights[j];
        }
        return sum;
    }

    private static void add(Bag bag, double[] weights, double[][] curvature, double[] slope) {
        float[] x = best(bag, weights);
        double p = 1 / (1 + Math.exp(-dot(x, weights)));
        double pull = bag.incident() ? (1 - p) * p / (p + DOUBT_OF_INCIDENT) : -p * (1 - p) / (1 - p + DOUBT_OF_QUIET);
        for (int j = 0; j < x.length; j++) {
            slope[j] += bag.weight() * pull * x[j];
            for (int k = 0; x[j] != 0 && k < x.length; k++) {
                curvature[j][k] += bag.weight() * p * (1 - p) * x[j] * x[k];
            }
        }
    }

    /** Minimises the quadratic one weight at a time, which keeps each within its limits. */
    private static double[] descend(double[] weights, double[][] curvature, double[] slope) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int j = 0; j < weights.length; j++) {
                double step = Weights.constrain(j, weights[j] + slope[j] / curvature[j][j]) - weights[j];
                weights[j] += step;
                for (int k = 0; k < weights.length; k++) {
                    slope[k] -= curvature[j][k] * step;
                }
            }
        }
        return weights;
    }
}
