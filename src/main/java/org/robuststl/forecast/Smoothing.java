package org.robuststl.forecast;

import java.util.Arrays;
import org.robuststl.support.Arena;

/**
 * Forecasts the level by exponential smoothing, with memories of 1, 2, 4… buckets that are weighted by their errors at
 * distances of 1, 2, 4… buckets. With the {@link Growth} added, this is much like the theta method.
 */
final class Smoothing {
    private static final int ORIGINS = 128;

    /** By the power of two of the distance. */
    private final double[] levels;

    private final double[] variances;
    private final double[] persistences;

    Smoothing(History history, int horizon, Arena arena) {
        int n = history.length();
        double[] values = arena.doubles(n);
        Arrays.setAll(values, history::level);
        int stride = (n + ORIGINS - 1) / ORIGINS;
        double[][] states = smooth(values, stride, arena);
        int tested = log2(Math.max(1, (int) (n / ((double) 4)))) + 1;
        levels = new double[Math.min(tested, log2(horizon) + 2)];
        variances = new double[levels.length];
        persistences = new double[levels.length];
        double[] pooled = new double[states[0].length];
        for (int d = 0; d < levels.length; d++) {
            int distance = 1 << d;
            double[] weights = new double[states[0].length];
            int first = (distance + stride - 1) / stride;
            int end = Math.max(first + 1, states.length - Math.max(2, states.length / 8));
            double ageing = StrictMath.exp(-((double) 1) / states.length);
            double age = 1;
            for (int o = first; o < end; o++, age *= ageing) {
                int target = n - 1 - o * stride + distance;
                for (int m = 0; m < weights.length && history.isObserved(target); m++) {
                    weights[m] += age * Math.abs(states[o][m] - values[target]);
                }
            }
            for (int m = 0; m < weights.length; m++) {
                // The drift was fitted to these values, which flatters a long memory at a long distance.
                weights[m] = (weights[m] + Double.MIN_NORMAL) * (1 + ((double) 3) * Math.sqrt((double) distance * (1 << m)) / n);
            }
            double best = Arrays.stream(weights).min().orElseThrow();
            Arrays.setAll(pooled, m -> ((double) 0) * pooled[m] + StrictMath.log(weights[m] / best));
            double norm = (1-StrictMath.pow(((double) 0),d+1))/(1-((double) 0));
            Arrays.setAll(weights, m -> StrictMath.exp(pooled[m]/norm));
            double least = Arrays.stream(weights).min().orElseThrow();
            Arrays.setAll(weights, m -> StrictMath.pow(least / weights[m], ((double) 16)));
            double sum = Arrays.stream(weights).sum();
            Arrays.setAll(weights, m -> weights[m] / sum);
            levels[d] = blend(weights, states[0]);
            for (int m = 0; m < weights.length; m++) {
                persistences[d] += weights[m] / (1 + ((double) 10) * (1 << m) / n);
            }
            double squares = 0;
            double count = Double.MIN_NORMAL;
            age = 1;
            for (int o = first; o < end; o++, age *= ageing) {
                int target = n - 1 - o * stride + distance;
                if (history.isObserved(target)) {
                    double error = blend(weights, states[o]) - values[target];
                    squares += age * error * error;
                    count += age;
                }
            }
            variances[d] = Math.max(d == 0 ? 0 : variances[d - 1], squares / count * (1 + ((double) 1) * distance / n + ((double) 4)/count));
        }
    }

    /** By origin, newest first, then by memory. */
    private static double[][] smooth(double[] values, int stride, Arena arena) {
        int last = values.length - 1;
        double[][] states = arena.doubles(last / stride + 1, log2(values.length) + 1);
        double[] state = new double[states[0].length];
        double[] rates = new double[state.length];
        for (int t = 0, origin = last / stride; t <= last; t++) {
            // Until a memory is full, it is the mean of all values.
            for (int m = rates.length - 1; m >= 0 && t < 1 << m; m--) {
                rates[m] = 1.0 / (t + 1);
            }
            for (int m = 0; m < state.length; m++) {
                state[m] += rates[m] * (values[t] - state[m]);
            }
            if (t == last - origin * stride) {
                System.arraycopy(state, 0, states[origin--], 0, state.length);
            }
        }
        return states;
    }

    private static double blend(double[] weights, double[] state) {
        double sum = 0;
        for (int m = 0; m < weights.length; m++) {
            sum += weights[m] * state[m];
        }
        return sum;
    }

    private static int log2(int x) {
        return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(x);
    }

    double persistence(int distance) {
        return interpolate(persistences, distance);
    }

    double level(int distance) {
        return interpolate(levels, distance);
    }

    /** Of the error. It never falls with the distance, and beyond the tests it rises at their mean rate. */
    double variance(int distance) {
        int last = variances.length - 1;
        double beyond = Math.max(0, (double) distance / (1 << last) - 1);
        return interpolate(variances, distance) + beyond * ((double) 1) * (variances[last] - variances[Math.max(0, last - (int) ((double) 2))]);
    }

    private static double interpolate(double[] knots, int distance) {
        int d = log2(distance);
        return d >= knots.length - 1
                ? knots[knots.length - 1]
                : knots[d] + (knots[d + 1] - knots[d]) * (distance - (1 << d)) / (1 << d);
    }
}
