package org.robuststl.decompose.refined.trend;

import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * Recognises a series that is mostly a smooth curve, such as a filling disk. Noise, spikes, steps and corners all give
 * second differences that soon change sign or vanish; a curve keeps bending the same way.
 */
final class Curvature {
    /** So many second differences of block means in a row, all of one sign, belong to a curve. */
    private static final int RUN = 4;
    /** The share of all bending that such runs must hold. A random walk has about a tenth. */
    private static final double SHARE = 0.5;
    /** Within a run no difference counts for more than this many times a neighbour, which leaves out corners. */
    private static final double EVEN = 2;
    /** A slope that wanders has no long runs, but more neighbours of one sign than this share, that of a random walk. */
    private static final double WALK = 0.4;
    /** By three and a half standard errors. */
    private static final double MARGIN = 1.75;
    /** Fewer blocks could show a run by chance. */
    private static final int FEWEST_BLOCKS = 10;

    /** With 3, a rate of growth that wanders still got a false step in one series of eight. */
    private static final int FEW_BUCKETS = 8;

    private Curvature() {}

    /** Whether the means of blocks of that many buckets lie on a curve. {@code y} is NaN in gaps. */
    static boolean dominates(GappedSeries y, int block, Budget budget) {
        if (y.length() / block < FEWEST_BLOCKS) {
            return false;
        }
        try (Arena arena = new Arena(budget)) {
            double[] bends = secondDifferences(y, block, arena);
            double total = 0;
            double curved = 0;
            double run = 0;
            int pairs = 0;
            int agreeing = 0;
            for (int b = 0, length = 0; b < bends.length; b++) {
                total += Double.isNaN(bends[b]) ? 0 : Math.abs(bends[b]);
                boolean goesOn = b > 0 && bends[b] * bends[b - 1] > 0;
                pairs += b > 0 && Math.abs(bends[b] * bends[b - 1]) > 0 ? 1 : 0;
                agreeing += goesOn ? 1 : 0;
                length = goesOn ? length + 1 : 1;
                run = goesOn ? run + Math.min(Math.abs(bends[b]), EVEN * Math.abs(bends[b - 1])) : 0;
                if (length >= RUN) {
                    curved += run;
                    run = 0;
                }
            }
            boolean throughout = 2 * pairs > bends.length
                    && agreeing > Math.max(pairs / 2.0, WALK * pairs + MARGIN * Math.sqrt(pairs));
            return throughout || curved > SHARE * total;
        }
    }

    /**
     * The sigma of noise that would bend the series as much as it usually bends within a few buckets. A curve can be
     * followed more closely than that, but each sharper turn would then pass for an outlier or a step.
     */
    static double roughness(double[] y, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            double[] sizes = arena.doubles(y.length);
            int count = 0;
            for (int t = FEW_BUCKETS; t < y.length - FEW_BUCKETS; t++) {
                sizes[count] = Math.abs(y[t - FEW_BUCKETS] - 2 * y[t] + y[t + FEW_BUCKETS]);
                count += Double.isNaN(sizes[count]) ? 0 : 1;
            }
            return count == 0 ? 0 : GappedSeries.madSigma(sizes, count) / Math.sqrt(6);
        }
    }

    private static double[] secondDifferences(GappedSeries series, int block, Arena arena) {
        double[] y = series.values();
        int first = Math.floorMod(-series.start(), block);
        double[] means = arena.doubles((y.length - first) / block);
        for (int b = 0; b < means.length; b++) {
            int count = 0;
            for (int t = first + b * block; t < first + (b + 1) * block; t++) {
                if (!Double.isNaN(y[t])) {
                    means[b] += y[t];
                    count++;
                }
            }
            means[b] /= count;
        }
        double[] bends = arena.doubles(means.length - 2L);
        for (int b = 0; b < bends.length; b++) {
            bends[b] = means[b] - 2 * means[b + 1] + means[b + 2];
        }
        return bends;
    }
}
