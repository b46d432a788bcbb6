package org.robuststl.decompose.refined;

import java.util.Arrays;
import java.util.Objects;
import org.robuststl.decompose.Adjustment;
import org.robuststl.decompose.BilateralFilter;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.PassBudget;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.season.Season;
import org.robuststl.decompose.refined.trend.CoarseTrend;
import org.robuststl.decompose.refined.trend.Trend;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.series.Preconditions;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Vectors;

/** Alternates the season and trend steps, each on what the other leaves, until their sum settles. */
public final class RefinedStl {
    /** Most series settle in two to five passes, and ten gained little on the rest. */
    private static final int MAX_ITERATIONS = 6;
    /** A pass that moves the fit by this many sigmas shows a series without noise. It may take more passes to be exact. */
    private static final double NOISELESS_CHANGE = 1e4;

    private static final int NOISELESS_ITERATIONS = 8;
    /**
     * Season and trend keep trading a remainder that wanders, pass after pass and to no gain. Where blocks of it vary this
     * many times as much as independent noise, the later passes have the wider tolerance.
     */
    private static final double WANDERING_INFLATION = 2;

    private static final double WANDERING_TOLERANCE = 0.5;
    /** A trend that could follow fewer buckets than this would follow noise, however short the period. */
    private static final int SHORTEST_SPAN = 14;
    /** Without a season, the series is treated as this many spans long. */
    private static final int SPANS_WITHOUT_SEASON = 14;
    /** For a bilateral filter of which only a sigma is given. */
    private static final int DENOISE_RADIUS = 3;

    /** Objects and the few small arrays. */
    private static final int FIXED_BYTES = 8192;

    private static final int WORK_PER_BUCKET = 50;

    private final int n;
    /** The values less a straight line. */
    private final double[] y;

    private final double slope;
    private final double[] residual;
    private final double[] baseline;
    private final Season[] seasons;
    private final Trend trend;
    private final NoiseScale noise;
    private final Budget budget;
    /** About how far the fit still is from its end, which must not be mistaken for outliers where noise is tiny. */
    private double unsettled;

    private RefinedStl(double[] values, CalendarContext calendar, int[] periods, Tuning tuning, Arena arena) {
        n = values.length;
        budget = arena;
        budget.spend((long) WORK_PER_BUCKET * n);
        budget.reserve(FIXED_BYTES);
        boolean seasonal = periods.length > 0;
        int shortest = seasonal ? periods[0] : 0;
        int longest = seasonal ? periods[periods.length - 1] : 0;
        int span = Math.max(
                SHORTEST_SPAN, seasonal ? Math.min(longest, calendar.longestSpan()) : n / SPANS_WITHOUT_SEASON);
        baseline = arena.doubles(n);
        GappedSeries series = GappedSeries.of(values, arena).startingAt(calendar.start());
        slope = CoarseTrend.fit(series, seasonal ? longest : span, seasonal, baseline, arena);
        y = arena.copyOf(values);
        Vectors.addLine(y, -slope);
        residual = Vectors.subtract(y, baseline, arena.doubles(n));
        noise = new NoiseScale(series, shortest, longest, arena);
        trend = new Trend(series.with(y), span, shortest, noise, tuning, arena);
        seasons = new Season[periods.length];
        for (int i = 0; i < periods.length; i++) {
            // A season that is told to shift needs a phase for each bucket.
            boolean year =
                    periods[i] == calendar.year() && tuning.seasonRadius() == null && tuning.seasonTimeSigma() == null;
            seasons[i] = year
                    ? new Season(
                            series.with(residual),
                            periods[i],
                            calendar.daysOfYear(n, arena),
                            CalendarContext.DAYS,
                            tuning,
                            arena)
                    : new Season(series.with(residual), periods[i], tuning, arena);
            Vectors.add(residual, -1, seasons[i].values);
        }
    }

    /**
     * Decomposes a series. The arrays of the result stay reserved in the budget.
     *
     * @param y at most 1 in size, NaN in gaps, observed at both ends, and at least two of the longest period long
     * @param periods ascending; may be empty
     */
    public static Decomposition decompose(double[] y, int[] periods, Tuning tuning, Budget budget) {
        return decompose(y, CalendarContext.NONE, periods, tuning, budget);
    }

    /** The same for a series that has dates. */
    @Internal
    public static Decomposition decompose(
            double[] y, CalendarContext calendar, int[] periods, Tuning tuning, Budget budget) {
        Preconditions.check(y, periods);
        try (Arena working = new Arena(budget)) {
            Decomposition parts = alternate(y, calendar, periods, tuning, working);
            Arena result = new Arena(budget);
            double[][] seasons =
                    Arrays.stream(parts.seasons()).map(result::copyOf).toArray(double[][]::new);
            return new Decomposition(result.copyOf(parts.trend()), seasons, result.copyOf(parts.steps()));
        }
    }

    private static Decomposition alternate(
            double[] y, CalendarContext calendar, int[] periods, Tuning tuning, Budget budget) {
        int passes = Objects.requireNonNullElse(tuning.maxIterations(), MAX_ITERATIONS);
        Double given = tuning.tolerance();
        PassBudget passBudget = new PassBudget(
                budget, passes, given != null && given == 0 ? Pass.values().length - 1 : PassBudget.PATIENCE);
        RefinedStl fit = new RefinedStl(y, calendar, periods, tuning, new Arena(passBudget));
        fit.denoise(tuning);
        int ifNoiseless = Objects.requireNonNullElse(tuning.maxIterations(), NOISELESS_ITERATIONS);
        double change = 0;
        for (int i = 0; i < (change > NOISELESS_CHANGE ? ifNoiseless : passes); i++) {
            Pass pass = Pass.of(i);
            passBudget.begin(i);
            change = fit.iterate(pass, i + 1 == passes);
            double tolerance = Objects.requireNonNullElse(
                    given, pass == Pass.LATER && fit.wanders() ? WANDERING_TOLERANCE : pass.tolerance);
            if (change <= tolerance && pass != Pass.FIRST && !fit.allowsForShifts(pass)) {
                break;
            }
        }
        double[] trend = fit.trend.values();
        Vectors.addLine(trend, fit.slope);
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
        Vectors.add(residual, -1, y);
        Vectors.add(residual, 1, denoised);
        System.arraycopy(denoised, 0, y, 0, n);
    }

    /** One pass; returns the root mean square change of the baseline in sigmas. */
    private double iterate(Pass pass, boolean last) {
        budget.spend((long) WORK_PER_BUCKET * n);
        noise.measure(residual, unsettled);
        if (pass.noise == Pass.LocalNoise.BEFORE_SEASONS) {
            noise.localise(residual);
        }
        for (Season season : seasons) {
            Vectors.add(residual, 1, trend.values());
            trend.dropRecurringSteps(season.period);
            Vectors.add(residual, -1, trend.values());
            Vectors.add(residual, 1, season.values);
            season.fit(residual, noise, trend.steps(), pass.seasons(last), baseline);
            Vectors.add(residual, -1, season.values);
        }
        if (pass.noise == Pass.LocalNoise.AFTER_SEASONS) {
            noise.measure(residual, unsettled);
            noise.localise(residual);
        }
        // Rebuilt rather than updated, so that the rounding of a huge step or outlier does not linger.
        System.arraycopy(y, 0, residual, 0, n);
        boolean shifting = false;
        for (Season season : seasons) {
            shifting |= season.shiftsMuch();
            Vectors.add(residual, -1, season.values);
            noise.allowShift(season.values, last ? 0 : pass.allowance.buckets(season));
        }
        trend.fit(residual, noise, pass.trend, shifting);
        Vectors.add(residual, -1, trend.values());
        return measureChange(pass == Pass.FIRST);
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

    private boolean wanders() {
        return noise.inflation(residual, SHORTEST_SPAN) > WANDERING_INFLATION;
    }

    private boolean allowsForShifts(Pass pass) {
        for (Season season : seasons) {
            if (pass.allowance.buckets(season) > 0) {
                return true;
            }
        }
        return false;
    }
}
