package org.robuststl.decompose.refined;

import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;

/** Alternates the season and trend steps, each on what the other leaves, until their sum settles. */
public final class RefinedStl {
    private static final int MAX_ITERATIONS = 6;
    /** The mean change of trend plus season, in noise sigmas, under which another pass is not worth its time. */
    private static final double TOLERANCE = 0.05;
    /** A trend that could follow fewer slots than this would follow noise, however short the period. */
    private static final int SHORTEST_SPAN = 14;
    /** Without a season, the series is treated as this many spans long. */
    private static final int SPANS_WITHOUT_SEASON = 14;

    private final int n;
    private final double[] y;
    private final double[] residual;
    private final double[] baseline;
    private final double slope;
    private final Season[] seasons;
    private final Trend trend;
    private final Noise noise;

    private RefinedStl(double[] values, int[] periods, Tuning tuning, Budget budget) {
        n = values.length;
        budget.reserve(
                (3L * Double.BYTES + CoarseTrend.BYTES_PER_SLOT + Trend.BYTES_PER_SLOT + Noise.BYTES_PER_SLOT) * n);
        int longest = periods.length == 0 ? 0 : periods[periods.length - 1];
        int span = Math.max(SHORTEST_SPAN, longest > 0 ? longest : n / SPANS_WITHOUT_SEASON);
        baseline = new double[n];
        slope = CoarseTrend.fit(values, longest > 0 ? longest : span, longest > 0, baseline);
        y = new double[n];
        residual = new double[n];
        for (int t = 0; t < n; t++) {
            y[t] = values[t] - slope * t;
            residual[t] = y[t] - baseline[t];
        }
        noise = new Noise(values, longest > 0 ? periods[0] : 0, longest);
        trend = new Trend(y, span, longest > 0 ? periods[0] : span, tuning, budget);
        seasons = new Season[periods.length];
        for (int i = 0; i < periods.length; i++) {
            seasons[i] = new Season(n, periods[i], tuning, budget);
            seasons[i].start(residual);
            add(residual, -1, seasons[i].values);
        }
    }

    /**
     * Decomposes a series.
     *
     * @param y at most 1 in size, NaN in gaps, observed at both ends, and at least two of the longest period long
     * @param periods ascending; may be empty
     */
    public static Decomposition decompose(double[] y, int[] periods, Tuning tuning, Budget budget) {
        Integer maxIterations = tuning.maxIterations();
        Double tolerance = tuning.tolerance();
        RefinedStl fit = new RefinedStl(y, periods, tuning, budget);
        for (int pass = 0; pass < (maxIterations == null ? MAX_ITERATIONS : maxIterations); pass++) {
            if (fit.iterate(pass == 0) <= (tolerance == null ? TOLERANCE : tolerance) && pass > 0) {
                break;
            }
        }
        return fit.adjust();
    }

    /** One pass; returns the mean change of the baseline in sigmas. */
    private double iterate(boolean first) {
        noise.measure(residual);
        if (!first) {
            noise.localise(residual);
        }
        for (Season season : seasons) {
            add(residual, 1, season.values);
            season.fit(residual, noise);
            add(residual, -1, season.values);
        }
        if (first) {
            noise.measure(residual);
            noise.localise(residual);
        }
        // Rebuilt rather than updated, so that the rounding of a huge step or outlier does not linger.
        System.arraycopy(y, 0, residual, 0, n);
        for (Season season : seasons) {
            add(residual, -1, season.values);
        }
        trend.fit(residual, noise);
        add(residual, -1, trend.values());
        double change = 0;
        int observed = 0;
        for (int t = 0; t < n; t++) {
            double now = y[t] - residual[t];
            if (!Double.isNaN(now)) {
                change += Math.abs(now - baseline[t]) / noise.local[t];
                baseline[t] = now;
                observed++;
            }
        }
        return change / observed;
    }

    /** Step 4: makes the split unique. No season keeps a level, or anything that repeats with a shorter period. */
    private Decomposition adjust() {
        double[] total = trend.values();
        double[][] parts = new double[seasons.length][];
        double level = 0;
        for (int i = seasons.length - 1; i >= 0; i--) {
            parts[i] = seasons[i].values;
            int whole = n - n % seasons[i].period;
            for (int j = i - 1; j >= 0; j--) {
                if (seasons[i].period % seasons[j].period == 0) {
                    double[] repeating = takeRepeating(parts[i], whole, seasons[j].period);
                    for (int t = 0; t < n; t++) {
                        seasons[j].values[t] += repeating[t % repeating.length];
                    }
                }
            }
            level += takeRepeating(parts[i], whole, 1)[0];
        }
        for (int t = 0; t < n; t++) {
            total[t] += level + slope * t;
        }
        return new Decomposition(total, parts, trend.steps());
    }

    /** Subtracts from a season, and returns, its mean at each phase of a period, taken over {@code whole} slots. */
    private static double[] takeRepeating(double[] season, int whole, int period) {
        double[] mean = new double[period];
        for (int t = 0, p = 0; t < whole; t++, p = p + 1 == period ? 0 : p + 1) {
            mean[p] += season[t];
        }
        for (int p = 0; p < period; p++) {
            mean[p] *= (double) period / whole;
        }
        for (int t = 0, p = 0; t < season.length; t++, p = p + 1 == period ? 0 : p + 1) {
            season[t] -= mean[p];
        }
        return mean;
    }

    private static void add(double[] target, double factor, double[] source) {
        for (int t = 0; t < target.length; t++) {
            target[t] += factor * source[t];
        }
    }
}
