package org.robuststl.period;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/**
 * Cuts outliers and steps down to a few times the noise. It treats every slot alike, so what repeats still repeats,
 * and a season made of nothing but edges or spikes survives at a smaller size.
 */
final class Cleaner {
    /** The limit is CLIP times this quantile of the moves: about four sigmas of normal noise. */
    private static final double TYPICAL = 0.85;

    private static final double CLIP = 2.7;
    /** Medians of three at strides 1, 3 and 9 keep a step sharp and ignore bursts of up to nine slots. */
    private static final int WIDEST_STRIDE = 9;
    /** Rounding error of values that are at most 1. */
    private static final double ROUNDING = 1e-15;
    /** A ramp stored as floats wobbles, periodically, by up to this share of its slope. */
    private static final double RAMP_ROUNDING = 0.01;
    /** A step is the difference of the means of this many values on either side. */
    private static final int STEP_WINDOW = 8;
    /** In medians of that difference: 4.7 sigmas, which normal noise reaches once in 400,000 slots. */
    private static final double STEP_LIMIT = 7;

    private final int length;
    /** The slot of each observed value. The other arrays are indexed like this one. */
    private final int[] slots;

    private final double[] values;
    private final double[] level;
    private final double[] clipped;
    private final double[] scratch;
    private final double negligible;
    private double outlying;
    private double noiseVariance;
    private int moves;

    Cleaner(double[] y) {
        length = y.length;
        int[] seen = new int[length];
        int n = 0;
        for (int t = 0; t < length; t++) {
            if (!Double.isNaN(y[t])) {
                seen[n++] = t;
            }
        }
        slots = n == length ? seen : Arrays.copyOf(seen, n);
        values = new double[n];
        clipped = new double[n];
        scratch = new double[n];
        for (int i = 1; i < n; i++) {
            scratch[i - 1] = (y[slots[i]] - y[slots[i - 1]]) / (slots[i] - slots[i - 1]);
        }
        double slope = steadySlope(n - 1);
        negligible = ROUNDING + RAMP_ROUNDING * Math.abs(slope);
        for (int i = 0; i < n; i++) {
            values[i] = y[slots[i]] - slope * slots[i];
        }
        level = values.clone();
        for (int stride = 1; stride <= WIDEST_STRIDE && 3 * stride <= n; stride *= 3) {
            medianOfThree(stride);
        }
        clip();
    }

    /** The median rise if it exceeds its own spread, as on a ramp or a counter, and otherwise 0. */
    private double steadySlope(int count) {
        int rising = 0;
        int falling = 0;
        for (int i = 0; i < count; i++) {
            rising += scratch[i] > 0 ? 1 : 0;
            falling += scratch[i] < 0 ? 1 : 0;
        }
        return 4L * Math.max(rising, falling) > 3L * count ? Quantiles.median(scratch, count) : 0;
    }

    private void medianOfThree(int stride) {
        int n = level.length;
        System.arraycopy(level, 0, scratch, 0, n);
        for (int i = stride; i < n - stride; i++) {
            double a = scratch[i - stride];
            double b = scratch[i + stride];
            level[i] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), scratch[i]));
        }
        for (int i = 0; i < stride; i++) {
            level[i] = level[i + stride];
            level[n - 1 - i] = level[n - 1 - i - stride];
        }
    }

    private void clip() {
        int n = values.length;
        int count = 0;
        for (int i = 1; i < n; i++) {
            scratch[count] = Math.max(Math.abs(values[i] - level[i]), Math.abs(level[i] - level[i - 1]));
            count += scratch[count] > negligible ? 1 : 0;
            moves += Math.abs(values[i] - values[i - 1]) > negligible ? 1 : 0;
        }
        if (count == 0) {
            moves = 0;
            return;
        }
        double limit = CLIP * Quantiles.select(scratch, count, (int) (TYPICAL * (count - 1)));
        outlying = count < (1 - TYPICAL) * n ? negligible : limit;
        double walked = 0;
        for (int i = 0; i < n; i++) {
            if (i > 0) {
                int apart = slots[i] - slots[i - 1];
                walked += within(level[i] - level[i - 1], apart == 1 ? limit : limit * Math.sqrt(apart));
            }
            double deviation = within(values[i] - level[i], limit);
            noiseVariance += deviation * deviation;
            clipped[i] = walked + deviation;
        }
        noiseVariance /= n;
    }

    private static double within(double value, double limit) {
        return Math.abs(value) <= limit ? value : Math.copySign(limit, value);
    }

    /** How many independent things happen: every value of a noisy series, but only the blips of a flat one. */
    double features() {
        return moves * Math.max(0.5, (double) moves / Math.max(1, values.length));
    }

    /** The variance around the local level. */
    double noiseVariance() {
        return noiseVariance;
    }

    /** For each slot, the size of an outlying move in that direction (1 or -1) that starts there, else 0. */
    double[] onsets(int direction) {
        double[] sizes = new double[length];
        boolean running = false;
        for (int i = 1; i < values.length; i++) {
            double size = direction * (values[i] - level[i - 1]);
            // The first value after a gap says when the data came back, not when the metric moved.
            if (size > outlying && !running && slots[i] - slots[i - 1] <= 2) {
                sizes[slots[i]] = size;
            }
            running = size > outlying;
        }
        return sizes;
    }

    /** The cleaned series, with its gaps. */
    double[] series() {
        double[] series = new double[length];
        Arrays.fill(series, Double.NaN);
        for (int i = 0; i < slots.length; i++) {
            series[slots[i]] = clipped[i];
        }
        return series;
    }

    /** Takes the steps out altogether, seasonal edges among them, and says how many there were. */
    int removeSteps() {
        int n = clipped.length;
        int last = n - STEP_WINDOW;
        if (last < 2 * STEP_WINDOW) {
            return 0;
        }
        double[] rise = new double[n];
        double sum = 0;
        for (int i = 0; i < STEP_WINDOW; i++) {
            sum += clipped[i + STEP_WINDOW] - clipped[i];
        }
        int count = 0;
        for (int i = STEP_WINDOW; i < last; i++) {
            rise[i] = sum / STEP_WINDOW;
            sum += clipped[i + STEP_WINDOW] - 2 * clipped[i] + clipped[i - STEP_WINDOW];
            if (i % 3 == 0) {
                scratch[count++] = Math.abs(rise[i]);
            }
        }
        double limit = STEP_LIMIT * Quantiles.median(scratch, count);
        int steps = 0;
        double removed = 0;
        for (int i = STEP_WINDOW; i < n; i++) {
            if (limit > negligible && Math.abs(rise[i]) > limit && isStep(rise, i)) {
                removed += rise[i];
                steps++;
            }
            clipped[i] -= removed;
        }
        return steps;
    }

    /** The largest rise nearby, which neither a burst nor a long gap explains. */
    private boolean isStep(double[] rise, int at) {
        for (int i = at - STEP_WINDOW; i < at + STEP_WINDOW; i++) {
            if (Math.abs(rise[i]) > Math.abs(rise[at]) || (i < at && Math.abs(rise[i]) == Math.abs(rise[at]))) {
                return false;
            }
        }
        int before = at - STEP_WINDOW;
        int after = at + STEP_WINDOW - 1;
        double lasting = level[after] - level[before];
        return lasting / rise[at] > 0.5 && slots[after] - slots[before] < 4 * STEP_WINDOW * length / slots.length;
    }
}
