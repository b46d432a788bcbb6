package org.robuststl.forecast;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Vectors;

/**
 * Forecasts the level by exponential smoothing, with memories of 1, 2, 4… buckets that are weighted by their errors at
 * distances of 1, 2, 4… buckets. With the {@link Growth} added, this is much like the theta method.
 */
final class Smoothing {
    /** The most origins that are tested. They are spread evenly, and the oldest counts half as much as the newest. */
    private static final int ORIGINS = 128;

    /** Distances are tested up to one part in this many of the history. */
    private static final int TESTED_PART = 4;

    /** The oldest part, of this many, has no origins: the memories are still empty there. */
    private static final int WARM_UP_PART = 8;

    /** A weight is the error to this inverse power: a memory that errs by 4% more has half the weight. */
    private static final double POWER = 16;

    /** The drift was fitted to the values that are forecast. This makes up for how that flatters long memories. */
    private static final double HINDSIGHT = 3;

    /** And this for how it hides the level's wandering over a distance, as a share of the history. */
    private static final double HIDDEN_WANDERING = 10;

    /** Chance alone makes a variance up to this many times the nearest one. Only the rest is wandering. */
    private static final double CHANCE = 1.3;

    /** Small-sample inflation: a variance from this many errors is doubled. */
    private static final double FEW_ERRORS = 14;

    private final History history;
    private final double[] values;
    private final int stride;
    /** By origin, newest first, then by memory. */
    private final double[][] states;
    /** By the power of two of the distance. */
    private final double[] levels;

    private final double[] variances;

    Smoothing(History history, int horizon, Arena arena) {
        int n = history.length();
        this.history = history;
        values = arena.doubles(n);
        Arrays.setAll(values, history::level);
        stride = (n + ORIGINS - 1) / ORIGINS;
        states = arena.doubles((n - 1) / stride + 1, log2(n) + 1);
        smooth();
        levels = new double[Math.min(log2(Math.max(1, n / TESTED_PART)), log2(horizon) + 1) + 1];
        variances = new double[levels.length];
        for (int d = 0; d < levels.length; d++) {
            double[] weights = weigh(1 << d);
            levels[d] = Vectors.dot(weights, states[0]);
            double variance = measure(1 << d, weights);
            double hidden = Math.max(0, variance - CHANCE * variances[0]) * HIDDEN_WANDERING * (1 << d) / n;
            variances[d] = d == 0 ? variance : Math.max(variances[d - 1], variance + hidden);
        }
    }

    private void smooth() {
        int last = values.length - 1;
        double[] state = new double[states[0].length];
        double[] rates = new double[state.length];
        Arrays.setAll(rates, m -> 1.0 / (1 << m));
        for (int t = 0, origin = states.length - 1; t <= last; t++) {
            // Until a memory is full, it is the mean of all values.
            double mean = 1.0 / (t + 1);
            double value = values[t];
            for (int m = 0; m < state.length; m++) {
                state[m] += (rates[m] > mean ? rates[m] : mean) * (value - state[m]);
            }
            if (t == last - origin * stride) {
                System.arraycopy(state, 0, states[origin--], 0, state.length);
            }
        }
    }

    /** How much the error from that origin counts: nothing if there is no value at that distance. */
    private double relevance(int origin, int distance) {
        int target = target(origin, distance);
        boolean warm = origin < states.length - Math.max(2, states.length / WARM_UP_PART);
        return warm && target < values.length && history.isObserved(target) ? 1 - origin / (2.0 * states.length) : 0;
    }

    private int target(int origin, int distance) {
        return values.length - 1 - origin * stride + distance;
    }

    private double[] weigh(int distance) {
        double[] errors = new double[states[0].length];
        for (int origin = 0; origin < states.length; origin++) {
            double relevance = relevance(origin, distance);
            for (int m = 0; m < errors.length && relevance > 0; m++) {
                errors[m] += relevance * Math.abs(states[origin][m] - values[target(origin, distance)]);
            }
        }
        for (int m = 0; m < errors.length; m++) {
            errors[m] *= 1 + HINDSIGHT * Math.sqrt((double) distance * (1 << m)) / values.length;
        }
        double least = Arrays.stream(errors).min().orElseThrow();
        double[] weights = Arrays.stream(errors)
                .map(error -> error == 0 ? 1 : StrictMath.pow(least / error, POWER))
                .toArray();
        double sum = Arrays.stream(weights).sum();
        Arrays.setAll(weights, m -> weights[m] / sum);
        return weights;
    }

    private double measure(int distance, double[] weights) {
        double squares = 0;
        double count = 0;
        for (int origin = 0; origin < states.length; origin++) {
            double relevance = relevance(origin, distance);
            if (relevance > 0) {
                double error = Vectors.dot(weights, states[origin]) - values[target(origin, distance)];
                squares += relevance * error * error;
                count += relevance;
            }
        }
        return count == 0 ? 0 : squares / count * (1 + FEW_ERRORS / count);
    }

    private static int log2(int x) {
        return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(x);
    }

    double level(int distance) {
        return interpolate(levels, distance);
    }

    /** Of the error. It never falls with the distance, and beyond the tests it rises as it did over the last of them. */
    double variance(int distance) {
        int last = variances.length - 1;
        double beyond = Math.max(0, (double) distance / (1 << last) - 1);
        double rise = variances[last] - Math.max(variances[Math.max(0, last - 2)], CHANCE * variances[0]);
        return interpolate(variances, distance) + beyond * Math.max(0, rise);
    }

    private static double interpolate(double[] knots, int distance) {
        int d = log2(distance);
        return d >= knots.length - 1
                ? knots[knots.length - 1]
                : knots[d] + (knots[d + 1] - knots[d]) * (distance - (1 << d)) / (1 << d);
    }
}
