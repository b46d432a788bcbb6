package org.robuststl.alert;

import java.util.Arrays;
import java.util.BitSet;
import org.robuststl.support.Quantiles;

/**
 * Finds the stretches of the history that were far noisier than both the calm ones and the newest. They were an incident,
 * and must not teach what is normal. Quantiles alone would not withstand days of them.
 */
final class WildDays {
    private static final int STRETCHES = 14;
    private static final int SHORTEST = 24;

    /** Calm is this quantile of the stretches: above the weekends, and below half. */
    private static final double CALM = 0.35;

    private static final double WILD = 3;

    private WildDays() {}

    /** The values of those stretches, by the errors at the shortest horizon. */
    static BitSet of(Observed series, double[] errors) {
        BitSet wild = new BitSet();
        int length = Math.max(series.size() / STRETCHES, Math.max(SHORTEST, series.period()));
        double[] noise = new double[series.learnt / length];
        if (noise.length < Observed.ENOUGH_CYCLES) {
            return wild;
        }
        double[] sample = new double[SHORTEST];
        for (int k = 0; k < noise.length; k++) {
            int from = series.learnt - (k + 1) * length;
            Arrays.setAll(sample, j -> meanSize(errors, from + j * (length / SHORTEST), length / SHORTEST));
            noise[k] = Quantiles.quantile(sample, SHORTEST, 0.75);
        }
        double newest = Math.min(noise[0], noise[1]);
        double limit = WILD * Math.max(newest, Quantiles.quantile(noise.clone(), noise.length, CALM));
        for (int k = 0; k < noise.length && limit > WILD * series.metric.scale().rounding(); k++) {
            if (noise[k] > limit) {
                // It began and ended somewhere in the stretches beside this one.
                int end = series.learnt - k * length;
                wild.set(Math.max(0, end - length * 3 / 2), Math.min(series.learnt, end + length / 2));
            }
        }
        return wild.cardinality() > series.learnt * 3 / 4 ? new BitSet() : wild;
    }

    private static double meanSize(double[] errors, int from, int count) {
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += Math.abs(errors[i]);
        }
        return sum / count;
    }
}
