package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * Evens out forecast errors across the cycle. It goes by their peaks rather than their bulk, because a thin night has
 * errors that are mostly nil and now and then huge. Noise that grows with the season's level is covered too.
 */
final class PhaseNoise {
    private static final int GROUPS = 24;

    /** Peaks are capped at this quantile, so a few incidents at one time of day do not excuse the next. */
    private static final double CAP = 0.85;

    /** Every phase is given this share of the average noise on top of its own: silence promises little. */
    private static final double SHARED = 0.05;

    /** The newest cycles that are looked at. */
    private static final int CYCLES = 32;

    private static final int FEWEST_CYCLES = 4;

    private final Adjusted series;
    private final int groups;
    private final int cycles;
    private final byte[] group;

    /** The group and cycle in which each value counts, or -1. */
    private final int[] cell;

    PhaseNoise(Adjusted series, Arena arena) {
        this.series = series;
        int period = series.period();
        int newest = period == 0 ? 0 : series.place(series.history - 1);
        int whole = period == 0 ? 0 : (newest - series.place(0) + 1) / period;
        groups = whole < FEWEST_CYCLES ? 1 : Math.min(GROUPS, period);
        cycles = Math.min(CYCLES, whole + 1);
        group = arena.bytes(series.values.length);
        cell = arena.ints(series.values.length);
        if (groups > 1) {
            assign(newest, period);
        }
    }

    private void assign(int newest, int period) {
        for (int i = 1, age = 0; i < group.length; i++) {
            int back = newest - series.place(i);
            if (back < age * period || back - age * period >= period) {
                age = Math.floorDiv(back, period);
            }
            int g = (int) ((double) (back - age * period) * groups / period);
            // A value that rests says nothing about how far it goes when it moves.
            boolean counts = age >= 0 && age < cycles && series.raw(i) != series.raw(i - 1);
            group[i] = (byte) g;
            cell[i] = counts ? g * cycles + age : -1;
        }
    }

    int group(int i) {
        return group[i];
    }

    /** For each {@link #group}, the factor that brings its errors to their average size. */
    double[] weights(double[] errors, int from, double floor) {
        double[] weights = new double[groups];
        if (groups == 1) {
            weights[0] = 1;
            return weights;
        }
        long[] peaks = peaks(errors, from);
        double[] near = new double[3 * cycles];
        double mean = 0;
        for (int g = 0; g < groups; g++) {
            weights[g] = cappedMean(peaks, g, near);
            mean += weights[g] / groups;
        }
        for (int g = 0; g < groups; g++) {
            weights[g] = ((1 + SHARED) * mean + floor) / (weights[g] + SHARED * mean + floor);
        }
        return weights;
    }

    /** The largest error in each cell, or -1. As longs, positive doubles keep their order and are compared faster. */
    private long[] peaks(double[] errors, int from) {
        long[] peaks = new long[groups * cycles];
        Arrays.fill(peaks, -1);
        for (int i = from; i < series.history; i++) {
            if (cell[i] >= 0) {
                peaks[cell[i]] = Math.max(peaks[cell[i]], Double.doubleToRawLongBits(errors[i]) & Long.MAX_VALUE);
            }
        }
        return peaks;
    }

    void evenOut(double[] errors, double[] weights) {
        for (int i = 0; groups > 1 && i < errors.length; i++) {
            errors[i] *= weights[group[i]];
        }
    }

    /** Of the peaks in a group and its two neighbours. The largest may be the surprise itself, and is always capped. */
    private double cappedMean(long[] peaks, int g, double[] near) {
        int count = 0;
        for (int beside = -1; beside <= 1; beside++) {
            int first = Math.floorMod(g + beside, groups) * cycles;
            for (int at = first; at < first + cycles; at++) {
                near[count] = Double.longBitsToDouble(peaks[at]);
                count += peaks[at] < 0 ? 0 : 1;
            }
        }
        if (count < 2) {
            return 0;
        }
        int rank = Math.min(count - 2, (int) (CAP * (count - 1) + 0.5));
        double sum = Quantiles.select(near, count, rank) * (count - rank);
        for (int k = 0; k < rank; k++) {
            sum += near[k];
        }
        return sum / count;
    }
}
