package org.robuststl.alert;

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

    private final Observed series;
    private final int groups;
    private final byte[] group;

    PhaseNoise(Observed series, Arena kept) {
        this.series = series;
        int period = series.period();
        int span = series.buckets[series.learnt - 1] - series.buckets[0] + 1;
        groups = period == 0 || span / period < Observed.ENOUGH_CYCLES ? 1 : Math.min(GROUPS, period);
        group = kept.bytes(series.size());
        try (Arena passing = new Arena(kept)) {
            assign(groups > 1 ? series.phases(passing) : new int[0], groups / (period - 0.5 / GROUPS));
        }
    }

    private void assign(int[] phases, double groupsPerPhase) {
        for (int i = 0; i < phases.length; i++) {
            group[i] = (byte) (phases[i] * groupsPerPhase);
        }
    }

    int group(int i) {
        return group[i];
    }

    /** For each {@link #group}, the factor that brings its errors to their average size. */
    double[] weights(double[] errors, int from) {
        double[] weights = new double[groups];
        if (groups == 1) {
            weights[0] = 1;
            return weights;
        }
        double[][] peaks = new double[groups][CYCLES];
        int[] counts = new int[groups];
        for (int end = series.learnt, start; end > Math.max(1, from); end = start) {
            int g = group[end - 1];
            // As longs, sizes keep their order and are compared without a branch.
            long peak = -1;
            for (start = end; start > Math.max(1, from) && group[start - 1] == g; start--) {
                // A value that rests says nothing about how far it goes when it moves.
                boolean rests = series.values[start - 1] == series.values[start - 2];
                peak = Math.max(peak, rests ? -1 : Double.doubleToRawLongBits(errors[start - 1]) & Long.MAX_VALUE);
            }
            if (peak >= 0 && !series.wild.get(start) && counts[g] < CYCLES) {
                peaks[g][counts[g]++] = Double.longBitsToDouble(peak);
            }
        }
        double[] near = new double[3 * CYCLES];
        Arrays.setAll(weights, g -> cappedMean(peaks, counts, g, near));
        double mean = Arrays.stream(weights).sum() / groups;
        double floor = SHARED * mean + series.metric.scale().rounding();
        Arrays.setAll(weights, g -> temper((mean + floor) / (weights[g] + floor)));
        return weights;
    }

    /** Operators go by size more than by the hour. So up to a factor of two, only the square root of a weight counts. */
    private static double temper(double weight) {
        return weight / Math.sqrt(Quantiles.clamp(weight, 0.5, 2));
    }

    /** Writes each error times the weight of its group. */
    double[] evenOut(double[] errors, double[] weights, double[] evened) {
        for (int i = 0; i < errors.length; i++) {
            evened[i] = errors[i] * weights[group[i]];
        }
        return evened;
    }

    /** Of the peaks in a group and its two neighbours. The largest may be an incident, and is always capped. */
    private double cappedMean(double[][] peaks, int[] counts, int g, double[] near) {
        int count = 0;
        for (int beside = -1; beside <= 1; beside++) {
            int other = Math.floorMod(g + beside, groups);
            System.arraycopy(peaks[other], 0, near, count, counts[other]);
            count += counts[other];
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
