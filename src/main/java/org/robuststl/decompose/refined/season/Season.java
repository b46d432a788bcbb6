package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.season.Alignment.Shifts;
import org.robuststl.series.Blocks;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Vectors;

/** The season step for one period: a template, read at a shifted phase, plus what nearby cycles have in common. */
@Internal
public final class Season {
    /** By default a season may run an eighth of its period early or late, up to this many buckets. */
    private static final int WIDEST_RADIUS = 60;

    private static final int WORK_PER_BUCKET = 40;

    /** What one fit may do beyond the template and its size. */
    @Internal
    public enum Scope {
        /** Nothing: the coarse trend is wrong around its steps, and shifts or changes would take up those errors. */
        TEMPLATE_ONLY,
        /**
         * Shifts and changes of shape. Shifts ignore the buckets around the trend's steps, which could imitate them.
         */
        FIRST_SHIFT_SEARCH,
        /** The same, for a season that showed shifts or nearly did. One that shows none now is not searched again. */
        SECOND_SHIFT_SEARCH,
        /** Shifts see every bucket. */
        FULL
    }

    public final int period;
    /** The season at each bucket. */
    public final double[] values;

    private final Blocks cycles;
    private final Template template;
    private final boolean dated;
    private final int radius;
    private final int[] phase;
    /** What the season has beyond its template. */
    private final double[] change;

    private final @Nullable Integer nearbyCycles;
    private final @Nullable Double valueSigma;
    private final Budget budget;
    private @Nullable Alignment alignment;
    private Shifts shifts = Shifts.NONE;

    /** Starts as the median of the cycles of {@code x}, for which the noise need not be known. */
    public Season(GappedSeries series, int period, Tuning tuning, Arena arena) {
        this(series, period, null, period, tuning, arena);
    }

    /** The same for a cycle that is only about a period long. Each bucket has its date among so many phases, and never shifts. */
    public Season(GappedSeries series, int period, int @Nullable [] dates, int phases, Tuning tuning, Arena arena) {
        double[] x = series.values();
        dated = dates != null;
        cycles = series.blocks(period);
        int n = x.length;
        this.period = period;
        budget = arena;
        values = arena.doubles(n);
        change = arena.doubles(n);
        phase = dates == null ? arena.ints(n) : dates;
        if (!dated) {
            Alignment.count(phase, 0, n, cycles.lead(), period);
        }
        template = new Template(phases, phases / period, arena);
        nearbyCycles = tuning.seasonCycles();
        valueSigma = tuning.seasonValueSigma();
        Integer given = tuning.seasonRadius();
        Double timeSigma = tuning.seasonTimeSigma();
        int usual = Math.min(WIDEST_RADIUS, Math.max(timeSigma == null ? 0 : 1, (period + 3) / 8));
        radius = given == null ? usual : Math.min(given, period / 2);
        if (radius > 0 && !dated) {
            alignment = new Alignment(series, period, radius, given != null || timeSigma != null, timeSigma, arena);
        }
        template.fitMedian(x, phase);
        Vectors.gather(template.shape, phase, values);
    }

    /**
     * Fits the season.
     *
     * @param x the values less the trend and the other seasons
     * @param steps those of that trend
     * @param baseline the fit so far. Slight shifts move it along, as they call for no more passes.
     */
    public void fit(double[] x, NoiseScale noise, double[] steps, Scope scope, double[] baseline) {
        budget.spend((long) WORK_PER_BUCKET * x.length);
        double widen = valueSigma == null ? 1 : Math.max(1e-6, Math.min(1e6, valueSigma / noise.sigma()));
        if (alignment != null && scope != Scope.TEMPLATE_ONLY) {
            Vectors.gather(template.shape, phase, values);
            align(alignment, x, noise, widen, steps, scope);
            if (shifts == Shifts.SLIGHT) {
                Vectors.add(baseline, -1, values);
                Vectors.add(baseline, 1, Vectors.gather(template.shape, phase, values));
            }
        }
        try (Arena arena = new Arena(budget)) {
            double[] aligned = lessChange(x, arena);
            if (alignment != null && shifts != Shifts.NONE) {
                alignment.addFractions(template.shape, phase, noise, -1, aligned);
            }
            template.fit(aligned, phase, noise, widen * NoiseScale.OUTLIER);
        }
        if (!dated) {
            template.dropCancelledEdges(steps, cycles.lead());
        }
        Vectors.gather(template.shape, phase, values);
        if (alignment != null && shifts != Shifts.NONE) {
            alignment.addFractions(template.shape, phase, noise, 1, values);
        }
        try (Arena arena = new Arena(budget)) {
            double[] residual = Vectors.subtract(x, values, arena.doubles(x.length));
            Arrays.fill(change, 0);
            Amplitude.follow(values, cycles, noise, residual, change, arena);
            if (scope != Scope.TEMPLATE_ONLY) {
                NearbyCycles.follow(residual, period, nearbyCycles, noise, change, arena);
            }
            Vectors.add(values, 1, change);
            if (scope != Scope.TEMPLATE_ONLY && radius > 0) {
                JitteredEvents.follow(x, cycles, radius, noise, values, arena);
            }
        }
    }

    /** The buckets by which most shifts reach, or 0 if the season is not searched for any. */
    public int reach() {
        return alignment == null ? 0 : alignment.reach();
    }

    /** Whether the season was found to run early or late by enough to matter to the trend. */
    public boolean shiftsMuch() {
        return shifts == Shifts.SOME;
    }

    private void align(Alignment search, double[] x, NoiseScale noise, double widen, double[] steps, Scope scope) {
        try (Arena arena = new Arena(budget)) {
            double[] masked = lessChange(x, arena);
            int reach = search.reach();
            int t = scope == Scope.FULL ? x.length : Vectors.nextNonZero(steps, 0);
            for (; t < x.length; t = Vectors.nextNonZero(steps, t + 1)) {
                Arrays.fill(masked, Math.max(0, t - reach), Math.min(x.length, t + reach), Double.NaN);
            }
            shifts = search.align(masked, template.shape, noise, widen, scope == Scope.FIRST_SHIFT_SEARCH, phase);
        }
        if (shifts == Shifts.NONE && !(scope == Scope.FIRST_SHIFT_SEARCH && search.cameClose())) {
            alignment = null;
        }
    }

    private double[] lessChange(double[] x, Arena arena) {
        return Vectors.subtract(x, change, arena.doubles(x.length));
    }
}
