package org.robuststl.decompose.refined;

import java.util.Objects;
import org.robuststl.decompose.BilateralFilter;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;

/** Alternates the season and trend steps, each on what the other leaves, until their sum settles. */
public final class RefinedStl {
    /** Most series settle in three to five passes, and ten gained little on the rest. */
    private static final int MAX_ITERATIONS = 6;
    /** The root mean square change of trend plus season, in noise sigmas, that ends the passes. */
    private static final double TOLERANCE = 0.1;
    /** A trend that could follow fewer slots than this would follow noise, however short the period. */
    private static final int SHORTEST_SPAN = 14;
    /** Without a season, the series is treated as this many spans long. */
    private static final int SPANS_WITHOUT_SEASON = 14;
    /** For a bilateral filter of which only a sigma is given. */
    private static final int DENOISE_RADIUS = 3;

    private static final int BYTES_PER_SLOT = 3 * Double.BYTES + Noise.BYTES_PER_SLOT;
    /** Object headers and the few small arrays. */
    private static final int FIXED_BYTES = 8192;

    private static final int WORK_PER_SLOT = 50;

    private final int n;
    /** The values less a straight line. */
    private final double[] y;

    private final double slope;
    private final double[] residual;
    private final double[] baseline;
    private final Season[] seasons;
    private final Trend trend;
    private final Noise noise;
    private final Budget budget;
    /** About how far the fit still is from its end, which must not be mistaken for outliers where noise is tiny. */
    private double unsettled;

    private RefinedStl(double[] values, int[] periods, Tuning tuning, Budget budget) {
        n = values.length;
        this.budget = budget;
        budget.spend((long) WORK_PER_SLOT * n);
        budget.reserve((long) BYTES_PER_SLOT * n + FIXED_BYTES);
        boolean seasonal = periods.length > 0;
        int shortest = seasonal ? periods[0] : 0;
        int longest = seasonal ? periods[periods.length - 1] : 0;
        int span = Math.max(SHORTEST_SPAN, seasonal ? longest : n / SPANS_WITHOUT_SEASON);
        baseline = new double[n];
        slope = CoarseTrend.fit(values, seasonal ? longest : span, seasonal, baseline, budget);
        y = new double[n];
        residual = new double[n];
        for (int t = 0; t < n; t++) {
            y[t] = values[t] - slope * t;
            residual[t] = y[t] - baseline[t];
        }
        noise = new Noise(values, shortest, longest);
        trend = new Trend(y, span, seasonal ? shortest : span, tuning, budget);
        seasons = new Season[periods.length];
        budget.reserve(seasonal ? (long) SeasonWorkspace.BYTES_PER_SLOT * n : 0);
        SeasonWorkspace shared = new SeasonWorkspace(seasonal ? n : 0);
        for (int i = 0; i < periods.length; i++) {
            seasons[i] = new Season(residual, periods[i], tuning, shared, budget);
            add(residual, -1, seasons[i].values);
        }
    }

    /**
     * Decomposes a series. Its working memory stays reserved until the caller's budget ends.
     *
     * @param y at most 1 in size, NaN in gaps, observed at both ends, and at least two of the longest period long
     * @param periods ascending; may be empty
     */
    public static Decomposition decompose(double[] y, int[] periods, Tuning tuning, Budget budget) {
        int passes = Objects.requireNonNullElse(tuning.maxIterations(), MAX_ITERATIONS);
        double tolerance = Objects.requireNonNullElse(tuning.tolerance(), TOLERANCE);
        RefinedStl fit = new RefinedStl(y, periods, tuning, budget);
        fit.denoise(tuning);
        for (int pass = 0; pass < passes; pass++) {
            if (fit.iterate(pass, pass + 1 == passes) <= tolerance && pass > 0 && !fit.inDoubt()) {
                break;
            }
        }
        double[] trend = fit.trend.values();
        for (int t = 0; t < y.length; t++) {
            trend[t] += fit.slope * t;
        }
        double[][] seasons = new double[periods.length][];
        for (int i = 0; i < periods.length; i++) {
            seasons[i] = fit.seasons[i].values;
        }
        Adjustment.apply(trend, seasons, periods);
        return new Decomposition(trend, seasons, fit.trend.steps());
    }

    /** The paper's step 1, on request only: the fits below average better than it can. */
    private void denoise(Tuning tuning) {
        Double timeSigma = tuning.denoiseTimeSigma();
        Double valueSigma = tuning.denoiseValueSigma();
        int usual = timeSigma == null && valueSigma == null ? 0 : DENOISE_RADIUS;
        int radius = Objects.requireNonNullElse(tuning.denoiseRadius(), usual);
        if (radius == 0) {
            return;
        }
        noise.measure(residual, 0);
        double[] denoised = BilateralFilter.apply(
                y,
                radius,
                Objects.requireNonNullElse(timeSigma, radius / 2.0),
                Objects.requireNonNullElse(valueSigma, 2 * noise.sigma()),
                budget);
        add(residual, -1, y);
        add(residual, 1, denoised);
        System.arraycopy(denoised, 0, y, 0, n);
    }

    /** One pass; returns the root mean square change of the baseline in sigmas. */
    private double iterate(int pass, boolean last) {
        budget.spend((long) WORK_PER_SLOT * n);
        noise.measure(residual, unsettled);
        // Until shifts have had their turn, a phase at which the season is early or late would pass for a noisy one.
        boolean early = pass < 2;
        if (!early) {
            noise.localise(residual);
        }
        for (Season season : seasons) {
            add(residual, 1, trend.values());
            trend.yieldRecurringSteps(season.period);
            add(residual, -1, trend.values());
            add(residual, 1, season.values);
            season.fit(residual, noise, trend.steps(), last);
            add(residual, -1, season.values);
        }
        if (early) {
            noise.measure(residual, unsettled);
            noise.localise(residual);
        }
        // Rebuilt rather than updated, so that the rounding of a huge step or outlier does not linger.
        System.arraycopy(y, 0, residual, 0, n);
        for (Season season : seasons) {
            add(residual, -1, season.values);
            noise.allowShift(season.values, last ? 0 : season.doubt());
        }
        trend.fit(residual, noise);
        add(residual, -1, trend.values());
        return measureChange(pass == 0);
    }

    private double measureChange(boolean first) {
        double squares = 0;
        double distance = 0;
        int observed = 0;
        for (int t = 0; t < n; t++) {
            double now = y[t] - residual[t];
            if (!Double.isNaN(now)) {
                double moved = Math.abs(now - baseline[t]) * noise.precision[t];
                squares += moved * moved;
                distance += (moved < 10 ? moved : 10) * noise.local[t];
                baseline[t] = now;
                observed++;
            }
        }
        unsettled = first ? noise.sigma() / 3 : distance / observed;
        return Math.sqrt(squares / observed) * noise.sigma() / noise.measured();
    }

    private boolean inDoubt() {
        for (Season season : seasons) {
            if (season.doubt() > 0) {
                return true;
            }
        }
        return false;
    }

    private static void add(double[] target, double factor, double[] source) {
        for (int t = 0; t < target.length; t++) {
            target[t] += factor * source[t];
        }
    }
}
