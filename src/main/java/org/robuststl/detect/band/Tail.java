package org.robuststl.detect.band;

import org.robuststl.series.FittedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;

/**
 * Widens one side of the band where large remainders are common.
 *
 * @param factor on the sigma
 * @param ceiling the spread beyond which the factor widens nothing, as noisy buckets may hold the whole tail already
 * @param flatness from 0 to 1: how far quiet buckets are widened to the ceiling too
 */
record Tail(double factor, double ceiling, double flatness) {
    /** Remainders that fill this share of the buckets are normal for the metric; rarer ones may all be anomalies. */
    private static final double COMMON = 0.025;

    /** The band reaches this many times as far as the common remainders. */
    private static final double BEYOND_COMMON = 2;

    /** But it leaves this share outside, or a metric with a ceiling could never be anomalous. */
    private static final double RARE = 0.005;

    /** They must come in at least this many separate runs: a few long incidents are no tail. */
    private static final int RUNS = 8;

    /** The tail on that side (1 or -1), for a band of {@code threshold} spreads. */
    static Tail of(FittedSeries fit, int[] observed, double[] sigma, int side, double threshold, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            return of(
                    fit,
                    observed,
                    sigma,
                    side,
                    threshold,
                    arena.doubles(observed.length),
                    arena.doubles(observed.length / 2 + 1L));
        }
    }

    private static Tail of(
            FittedSeries fit,
            int[] observed,
            double[] sigma,
            int side,
            double threshold,
            double[] large,
            double[] peaks) {
        // Smaller remainders cannot widen the band.
        double least = threshold / BEYOND_COMMON;
        int count = 0;
        int runs = 0;
        int previous = -2;
        for (int i = 0; i < observed.length; i++) {
            double remainder = side * fit.remainder(observed[i]);
            if (remainder > least * sigma[observed[i]]) {
                double size = remainder / sigma[observed[i]];
                runs += i == previous + 1 ? 0 : 1;
                peaks[runs - 1] = Math.max(peaks[runs - 1], size);
                large[count++] = size;
                previous = i;
            }
        }
        int common = (int) (COMMON * observed.length);
        if (count <= common || runs < RUNS) {
            return new Tail(1, 0, 0);
        }
        int rare = (int) (RARE * observed.length);
        double recurring = Math.min(largest(large, count, common), largest(peaks, runs, RUNS - 1));
        double reach = Math.min(BEYOND_COMMON * recurring, largest(large, count, rare));
        double meanSigma = 0;
        for (int i = 0; i < observed.length; i++) {
            large[i] = side * fit.remainder(observed[i]);
            meanSigma += sigma[observed[i]] / observed.length;
        }
        double ceiling = largest(large, observed.length, rare);
        // Bursts that ignore the ordinary noise fit under one ceiling more tightly than under a multiple of it.
        double flatness = Ramp.of(reach / threshold, 1, 1.2) * Ramp.of(reach * meanSigma / ceiling, 0.9, 1.1);
        return new Tail(reach / threshold, ceiling / threshold, flatness);
    }

    private static double largest(double[] sizes, int count, int larger) {
        return Quantiles.select(sizes, count, count - 1 - larger);
    }

    /** The spread in a bucket with this much ordinary noise. */
    double spread(double sigma) {
        double scaled = Math.min(factor * sigma, ceiling);
        return ceiling == 0 ? sigma : Math.max(sigma, scaled + flatness * (ceiling - scaled));
    }
}
