package org.robuststl.bench;

import java.util.Arrays;
import java.util.List;
import org.robuststl.alert.Feature;
import org.robuststl.alert.Horizon;
import org.robuststl.alert.Weights;
import org.robuststl.support.Vectors;

/**
 * A logistic regression on bags of candidates. A label says that some bucket of a few hours should have paged, not which, so
 * each bag is represented by the candidates that the weights so far think most of. Some labels are taken to be wrong.
 */
final class BagRegression {
    private static final int ROUNDS = 20;
    private static final int SWEEPS = 2_000;

    /** A candidate that is so far behind the best of its bag, in log odds, counts e times less. With the best alone, the fit would not settle. */
    private static final double SOFTNESS = 0.5;

    /** The penalty on the square of each weight, and of its difference from the same feature's at the next horizon. */
    private static final double RIDGE = 1;

    private static final double INTERCEPT_RIDGE = 0.05;

    /** The odds that a label no feature can explain is a matter of opinion: for an incident, and for a quiet run. */
    private static final double MISLABELLED_INCIDENT = 0.2;

    private static final double MISLABELLED_QUIET = 0.15;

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
        Arrays.setAll(weights, j -> Weights.constrain(j, weights[j]));
        for (int round = 0; round < ROUNDS; round++) {
            double[][] curvature = penalty();
            double[] slope = new double[weights.length];
            Arrays.setAll(slope, j -> -Vectors.dot(curvature[j], weights));
            bags.forEach(bag -> add(bag, weights, curvature, slope));
            descend(weights, curvature, slope);
        }
        return weights;
    }

    private static double[][] penalty() {
        double[][] penalty = new double[Weights.COUNT][Weights.COUNT];
        for (int j = 0; j < penalty.length; j++) {
            penalty[j][j] = j < Horizon.values().length ? INTERCEPT_RIDGE : RIDGE;
        }
        for (Feature feature : Feature.values()) {
            int last = Weights.indexOf(feature, Horizon.LONGEST);
            for (int j = Weights.indexOf(feature, Horizon.NEXT); j < last; j++) {
                penalty[j][j] += RIDGE;
                penalty[j + 1][j + 1] += RIDGE;
                penalty[j][j + 1] -= RIDGE;
                penalty[j + 1][j] -= RIDGE;
            }
        }
        return penalty;
    }

    private static double dot(float[] inputs, double[] weights) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += inputs[j] * weights[j];
        }
        return sum;
    }

    private static void add(Bag bag, double[] weights, double[][] curvature, double[] slope) {
        double best = bag.inputs().stream()
                .mapToDouble(inputs -> dot(inputs, weights))
                .max()
                .orElseThrow();
        double[] x = new double[weights.length];
        double total = 0;
        for (float[] inputs : bag.inputs()) {
            double share = Math.exp((dot(inputs, weights) - best) / SOFTNESS);
            total += share;
            for (int j = 0; j < x.length; j++) {
                x[j] += share * inputs[j];
            }
        }
        double p = 1 / (1 + Math.exp(-best));
        double pull = p * (1 - p) / (bag.incident() ? p + MISLABELLED_INCIDENT : p - 1 - MISLABELLED_QUIET);
        Vectors.add(slope, bag.weight() * pull / total, x);
        for (int j = 0; j < x.length; j++) {
            if (x[j] != 0) {
                Vectors.add(curvature[j], bag.weight() * p * (1 - p) * x[j] / (total * total), x);
            }
        }
    }

    /** Minimises the quadratic one weight at a time, which keeps each within its limits. */
    private static void descend(double[] weights, double[][] curvature, double[] slope) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int j = 0; j < weights.length; j++) {
                double step = Weights.constrain(j, weights[j] + slope[j] / curvature[j][j]) - weights[j];
                weights[j] += step;
                Vectors.add(slope, -step, curvature[j]);
            }
        }
    }
}
