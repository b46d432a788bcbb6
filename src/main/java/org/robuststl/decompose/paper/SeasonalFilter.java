package org.robuststl.decompose.paper;

import org.robuststl.decompose.GaussianWeights;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Step 3, the non-local seasonal filter: s[t] = Σ w y[j] / Σ w over the j within H of t' = t - kT, for k = 1..K, with
 * w = exp(-(j - t')² / 2δd² - (y[j] - y[t])² / 2δi²). Where fewer than K earlier cycles have a value within H, the
 * nearest later ones make up the number.
 */
final class SeasonalFilter {
    private final double[] y;
    private final int period;
    private final int cycles;
    private final int radius;
    private final double perBucket;
    private final double perUnit;

    /** The indices t' that the current bucket draws on. */
    private final int[] centres;

    private final double[] centreValues;

    private SeasonalFilter(double[] y, int period, int cycles, int radius, FilterWindow window, Arena arena) {
        this.y = y;
        this.period = period;
        this.cycles = cycles;
        this.radius = radius;
        perBucket = GaussianWeights.sharpness(window.timeSigma());
        perUnit = GaussianWeights.sharpness(window.valueSigma());
        centres = arena.ints(cycles);
        centreValues = arena.doubles(cycles);
    }

    /** Fills in the season in every bucket, gaps included, not yet centred. */
    static void apply(double[] y, int period, int cycles, FilterWindow window, double[] season, Budget budget) {
        int n = y.length;
        int available = n / period + 1;
        int used = Math.min(cycles, available);
        int radius = Math.min(window.radius(), n);
        long weights = used * Math.min(2L * radius + 1, n);
        budget.spend(n * (weights + 2) * GaussianWeights.WORK_PER_WEIGHT);
        try (Arena arena = new Arena(budget)) {
            new SeasonalFilter(y, period, used, radius, window, arena).run(weights, season, arena);
        }
        bridge(season);
    }

    private void run(long weightsPerBucket, double[] season, Arena arena) {
        int n = y.length;
        int[] seenBefore = arena.ints(n + 1);
        for (int t = 0; t < n; t++) {
            seenBefore[t + 1] = seenBefore[t] + (Double.isNaN(y[t]) ? 0 : 1);
        }
        int[] usable = arena.ints(n / period + 1);
        long unchecked = 0;
        for (int phase = 0; phase < period; phase++) {
            int count = 0;
            for (int t = phase; t < n; t += period) {
                if (seenBefore[Math.min(n, t + radius + 1)] > seenBefore[Math.max(0, t - radius)]) {
                    usable[count++] = t;
                }
            }
            int earlier = 0;
            for (int t = phase; t < n; t += period) {
                int later = earlier < count && usable[earlier] == t ? earlier + 1 : earlier;
                int back = Math.min(cycles, earlier);
                int ahead = Math.min(cycles - back, count - later);
                System.arraycopy(usable, earlier - back, centres, 0, back);
                System.arraycopy(usable, later, centres, back, ahead);
                season[t] = back + ahead == 0 ? y[t] : weightedMean(back + ahead, reference(t, back + ahead));
                earlier = later;
                unchecked += weightsPerBucket;
                if (unchecked > 100_000) {
                    arena.checkCancelled();
                    unchecked = 0;
                }
            }
        }
    }

    /** What neighbours are compared with: the bucket's value, or in a gap the usual value of its phase, or else NaN. */
    private double reference(int t, int count) {
        if (!Double.isNaN(y[t])) {
            return y[t];
        }
        int seen = 0;
        for (int k = 0; k < count; k++) {
            if (!Double.isNaN(y[centres[k]])) {
                centreValues[seen++] = y[centres[k]];
            }
        }
        // The median of an odd number is a value that occurred; the mean of two could lie half-way up an edge.
        return seen == 0 ? Double.NaN : Quantiles.median(centreValues, seen % 2 == 0 ? seen - 1 : seen);
    }

    /** Weights are taken relative to the largest, because on an outlier all of them would underflow. */
    private double weightedMean(int count, double reference) {
        double least = Double.POSITIVE_INFINITY;
        double best = 0;
        for (int k = 0; k < count; k++) {
            int centre = centres[k];
            for (int j = Math.max(0, centre - radius); j <= Math.min(y.length - 1, centre + radius); j++) {
                double exponent = exponent(j, centre, reference);
                if (exponent < least) {
                    least = exponent;
                    best = y[j];
                }
            }
        }
        double sum = 0;
        double total = 0;
        for (int k = 0; k < count; k++) {
            int centre = centres[k];
            for (int j = Math.max(0, centre - radius); j <= Math.min(y.length - 1, centre + radius); j++) {
                double exponent = exponent(j, centre, reference) - least;
                if (exponent < GaussianWeights.NEGLIGIBLE_EXPONENT) {
                    double weight = StrictMath.exp(-exponent);
                    sum += weight * (y[j] - best);
                    total += weight;
                }
            }
        }
        return best + sum / total;
    }

    /** NaN when bucket j is a gap. */
    private double exponent(int j, int centre, double reference) {
        double time = (j - centre) * perBucket;
        double value = Double.isNaN(reference) ? 0 * y[j] : (y[j] - reference) * perUnit;
        return time * time + value * value;
    }

    /** Draws straight lines across phases that no cycle observed. The first and last bucket are never among them. */
    private static void bridge(double[] season) {
        int known = 0;
        for (int t = 1; t < season.length; t++) {
            if (!Double.isNaN(season[t])) {
                for (int j = known + 1; j < t; j++) {
                    season[j] = season[known] + (season[t] - season[known]) * (j - known) / (t - known);
                }
                known = t;
            }
        }
    }
}
