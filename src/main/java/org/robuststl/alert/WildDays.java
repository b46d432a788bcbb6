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

    /** Calm is this quantile of the stretches, so that most of a history may be wild. */
    private static final double CALM = 0.25;

    /** Working days can be three times as noisy as a weekend. */
    private static final double WILD = 5;

    private WildDays() {}

    /** The values of those stretches, by the changes between the first {@code learnt}. A stretch is a period at least. */
    static BitSet of(double[] values, int learnt, int period, double rounding) {
        BitSet wild = new BitSet();
        int length = Math.max(values.length / STRETCHES, Math.max(SHORTEST, period));
        double[] noise = new double[(learnt - 1) / length];
        if (noise.length < Observed.ENOUGH_CYCLES) {
            return wild;
        }
        double[] sample = new double[SHORTEST];
        for (int k = 0; k < noise.length; k++) {
            int from = learnt - (k + 1) * length;
            Arrays.setAll(sample, j -> meanChange(values, from + j * (length / SHORTEST), length / SHORTEST));
            noise[k] = Quantiles.quantile(sample, SHORTEST, 0.75);
        }
        double newest = Math.min(noise[0], noise[1]);
        double limit = WILD * Math.max(newest, Quantiles.quantile(noise.clone(), noise.length, CALM));
        for (int k = 0; k < noise.length && limit > WILD * rounding; k++) {
            if (noise[k] > limit) {
                // It began and ended somewhere in the stretches beside this one.
                int end = learnt - k * length;
                wild.set(Math.max(0, end - length * 3 / 2), Math.min(learnt, end + length / 2));
            }
        }
        return wild.cardinality() > learnt * 3 / 4 ? new BitSet() : wild;
    }

    private static double meanChange(double[] values, int from, int count) {
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += Math.abs(values[i] - values[i - 1]);
        }
        return sum / count;
    }
}
