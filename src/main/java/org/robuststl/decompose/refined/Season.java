package org.robuststl.decompose.refined;

import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;

/** The season step for one period: a template, read at a shifted phase, plus what nearby cycles have in common. */
final class Season {
    /** By default a season may run an eighth of its period early or late, up to this many slots. */
    private static final int WIDEST_RADIUS = 60;

    private static final int WORK_PER_SLOT = 50;

    final int period;
    /** The season at each slot. */
    final double[] values;

    private final Template template;
    private final NearbyCycles nearby;
    private final int radius;
    private final int[] phase;
    private final double[] change;
    private final double[] work;
    private final @Nullable Double valueSigma;
    private final Budget budget;
    private @Nullable Alignment alignment;
    private boolean shifted;
    private int fits;

    Season(int n, int period, Tuning tuning, Budget budget) {
        this.period = period;
        this.budget = budget;
        budget.reserve((Template.BYTES_PER_SLOT + NearbyCycles.BYTES_PER_SLOT + 3L * Double.BYTES + Integer.BYTES) * n
                + (long) Template.BYTES_PER_PHASE * (period + 2));
        change = new double[n];
        work = new double[n];
        nearby = new NearbyCycles(n, period, tuning.seasonCycles(), budget);
        values = new double[n];
        phase = new int[n];
        for (int t = 1; t < n; t++) {
            phase[t] = phase[t - 1] + 1 == period ? 0 : phase[t - 1] + 1;
        }
        template = new Template(n, period, budget);
        valueSigma = tuning.seasonValueSigma();
        Integer given = tuning.seasonRadius();
        radius = given == null ? Math.min(WIDEST_RADIUS, (period + 3) / 8) : Math.min(given, period / 2);
        boolean requested = given != null || tuning.seasonTimeSigma() != null;
        if (radius > 0) {
            alignment = new Alignment(n, period, radius, requested, tuning.seasonTimeSigma(), budget);
        }
    }

    /** A first season, for when the noise is not yet known. */
    void start(double[] x) {
        template.median(x, phase);
        readTemplate();
    }

    /** Fits the season to {@code x}, the values less the trend and the other seasons. */
    void fit(double[] x, Noise noise) {
        budget.spend((long) WORK_PER_SLOT * x.length);
        double widen = valueSigma == null ? 1 : valueSigma / noise.sigma();
        for (int t = 0; t < x.length; t++) {
            work[t] = x[t] - change[t];
        }
        if (fits == 0) {
            template.refine(work, noise, widen * Noise.OUTLIER);
        }
        boolean shifted = false;
        if (alignment != null) {
            double[] target = template.shape.clone();
            if (!this.shifted) {
                WanderingPeak.seed(work, target, radius, noise.sigma());
            }
            shifted = alignment.align(work, target, noise, widen, phase);
        }
        this.shifted = shifted;
        if (fits > 0 || shifted) {
            template.median(work, phase);
            template.refine(work, noise, widen * Noise.OUTLIER);
        }
        if (fits > 0 && !shifted) {
            alignment = null;
        }
        readTemplate();
        for (int t = 0; t < x.length; t++) {
            work[t] = x[t] - values[t];
            change[t] = 0;
        }
        Amplitude.follow(values, period, noise, work, change);
        if (fits > 0) {
            nearby.follow(work, noise, change);
        }
        for (int t = 0; t < x.length; t++) {
            values[t] += change[t];
        }
        fits++;
    }

    private void readTemplate() {
        for (int t = 0; t < values.length; t++) {
            values[t] = template.shape[phase[t]];
        }
    }
}
