package org.robuststl.decompose.refined;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;

/** The season step for one period: a template, read at a shifted phase, plus what nearby cycles have in common. */
final class Season {
    /** By default a season may run an eighth of its period early or late, up to this many slots. */
    private static final int WIDEST_RADIUS = 60;
    /**
     * A step of the trend and a shift of the season can each stand in for the other, and would stay so. For this many
     * fits each is therefore kept from the evidence that the other could explain.
     */
    private static final int WARY_FITS = 3;

    private static final int WORK_PER_SLOT = 40;

    final int period;
    /** The season at each slot. */
    final double[] values;

    private final Template template;
    private final NearbyCycles nearby;
    private final int radius;
    private final int[] phase;
    /** What the season has beyond its template. */
    private final double[] change;

    private final double[] work;
    private final @Nullable Double valueSigma;
    private final Budget budget;
    private @Nullable Alignment alignment;
    private boolean shifted;
    private int fits;

    /** Starts as the median of the cycles of {@code x}, for which the noise need not be known. */
    Season(double[] x, int period, Tuning tuning, SeasonWorkspace shared, Budget budget) {
        int n = x.length;
        this.period = period;
        this.budget = budget;
        budget.reserve((2L * Double.BYTES + Integer.BYTES) * n);
        values = new double[n];
        change = new double[n];
        work = shared.input;
        phase = new int[n];
        for (int t = 1; t < n; t++) {
            phase[t] = phase[t - 1] + 1 == period ? 0 : phase[t - 1] + 1;
        }
        template = new Template(period, shared, budget);
        nearby = new NearbyCycles(period, tuning.seasonCycles(), shared, budget);
        valueSigma = tuning.seasonValueSigma();
        Integer given = tuning.seasonRadius();
        Double timeSigma = tuning.seasonTimeSigma();
        int usual = Math.min(WIDEST_RADIUS, Math.max(timeSigma == null ? 0 : 1, (period + 3) / 8));
        radius = given == null ? usual : Math.min(given, period / 2);
        if (radius > 0) {
            alignment = new Alignment(period, radius, given != null || timeSigma != null, timeSigma, shared, budget);
        }
        template.median(x, phase);
        template.read(phase, values);
    }

    /**
     * Fits the season.
     *
     * @param x the values less the trend and the other seasons
     * @param steps those of that trend
     * @param last whether no fit will follow, so that nothing may be put off
     */
    void fit(double[] x, Noise noise, double[] steps, boolean last) {
        budget.spend((long) WORK_PER_SLOT * x.length);
        double widen = valueSigma == null ? 1 : Math.max(1e-6, Math.min(1e6, valueSigma / noise.sigma()));
        // The coarse trend is wrong around its steps, and shifts or changes fitted to it would take up those errors.
        boolean trendKnown = fits > 0 || last;
        if (alignment != null && trendKnown) {
            align(alignment, x, noise, widen, steps);
        }
        subtractChange(x);
        template.median(work, phase);
        template.refine(work, noise, widen * Noise.OUTLIER);
        template.dropCancelledEdges(steps);
        template.read(phase, values);
        for (int t = 0; t < x.length; t++) {
            work[t] = x[t] - values[t];
            change[t] = 0;
        }
        long amplitudeBytes = (long) Amplitude.BYTES_PER_CYCLE * (x.length / period);
        budget.reserve(amplitudeBytes);
        Amplitude.follow(values, period, noise, work, change);
        budget.release(amplitudeBytes);
        if (trendKnown) {
            nearby.follow(work, noise, change);
        }
        for (int t = 0; t < x.length; t++) {
            values[t] += change[t];
        }
        if (trendKnown && radius > 0) {
            LooseEvents.follow(x, period, radius, noise, values, budget);
        }
        fits++;
    }

    /** The slots by which the season may still be early or late. */
    int doubt() {
        // A template of few cycles would keep a step that the trend had put off.
        if (alignment == null || fits >= WARY_FITS || values.length / period < CoarseTrend.MANY_CYCLES) {
            return 0;
        }
        return fits == 1 ? alignment.reach() : shifted ? (alignment.reach() + 1) / 2 : 0;
    }

    private void align(Alignment search, double[] x, Noise noise, double widen, double[] steps) {
        subtractChange(x);

        int reach = search.reach();
        for (int t = 0; fits < WARY_FITS && t < x.length; t++) {
            if (steps[t] != 0) {
                Arrays.fill(work, Math.max(0, t - reach), Math.min(x.length, t + reach), Double.NaN);
            }
        }
        shifted = search.align(work, template.shape, noise, widen, phase);
        if (!shifted && fits >= WARY_FITS - 1) {
            alignment = null;
        }
    }

    private void subtractChange(double[] x) {
        for (int t = 0; t < x.length; t++) {
            work[t] = x[t] - change[t];
        }
    }
}
