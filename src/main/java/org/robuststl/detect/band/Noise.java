package org.robuststl.detect.band;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.series.FittedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** The sigma of the ordinary noise in each bucket: a function of the level, times one of each phase and one of time. */
final class Noise {
    /** The buckets that a group needs for its sigma to be within about 15%. */
    private static final int GROUP = 32;

    private static final int LEVELS = 16;
    private static final int PHASES = 24;
    private static final int STRETCHES = 24;

    /** The stretches of time after which more noise is the new normal. */
    private static final int SETTLED = 3;

    /** Levels closer than this many sigmas are one: a trend that leans towards an incident must not excuse it. */
    private static final double APART = 1;

    /** No phase counts as quieter than this share of what its level implies. */
    private static final double LEAST_FACTOR = 0.25;

    private final FittedSeries fit;
    private final int[] observed;
    private final double[] sigma;
    private final double floor;
    private final long start;

    /** For each observed bucket: its absolute remainder, that in sigmas so far, and its group. */
    private final double[] sizes;

    private final double[] standardised;
    private final int[] group;
    private final double[] scratch;

    private Noise(FittedSeries fit, int[] observed, double floor, double[] sigma, Arena arena) {
        this.fit = fit;
        this.observed = observed;
        this.floor = floor;
        start = fit.start() + observed[0];
        this.sigma = sigma;
        sizes = arena.doubles(observed.length);
        standardised = arena.doubles(observed.length);
        group = arena.ints(observed.length);
        scratch = arena.doubles(observed.length);
    }

    /**
     * Above zero in every bucket, learnt from the {@code observed} ones that were fitted. It lives in {@code result}.
     */
    static double[] of(FittedSeries fit, int[] observed, double floor, Arena result) {
        double[] sigma = result.doubles(fit.size());
        try (Arena arena = new Arena(result)) {
            Noise noise = new Noise(fit, observed, floor, sigma, arena);
            noise.measureSizes();
            noise.followLevel(arena);
            for (int which = 0; which < fit.periods().length; which++) {
                noise.followPhase(which, arena);
            }
            noise.followTime();
            noise.calibrate();
        }
        return sigma;
    }

    private void measureSizes() {
        for (int i = 0; i < observed.length; i++) {
            sizes[i] = Math.abs(fit.remainder(observed[i]));
        }
    }

    /** Interpolates the variance between groups of similar baseline, which is exact for counts. */
    private void followLevel(Arena arena) {
        double[] centres = levels(arena);
        double[] edges = centres.clone();
        for (int g = 1; g < edges.length; g++) {
            edges[g] = (centres[g] + centres[g - 1]) / 2;
        }
        groupByLevel(edges);
        double[] sigmas = Groups.sigmas(sizes, group, centres.length, fit.longestPeriod(), start, floor, scratch);
        double[] slopes = new double[centres.length];
        for (int g = 0; g + 1 < centres.length; g++) {
            slopes[g] = (sigmas[g + 1] * sigmas[g + 1] - sigmas[g] * sigmas[g]) / (centres[g + 1] - centres[g]);
        }
        interpolate(centres, sigmas, slopes);
    }

    /** Evenly spaced quantiles of the baseline, ascending, without those that are too close. */
    private double[] levels(Arena arena) {
        int[] ranks = fit.series().sampleRanks(2 * LEVELS * LEVELS, arena);
        double[] sample = arena.doubles(ranks.length);
        for (int k = 0; k < sample.length; k++) {
            sample[k] = fit.baseline()[observed[ranks[k]]];
            scratch[k] = sizes[ranks[k]];
        }
        double apart = floor + APART * Groups.sigma(scratch, sample.length);
        Arrays.sort(sample);
        double[] centres = new double[Math.max(1, Math.min(LEVELS, observed.length / GROUP))];
        int distinct = 0;
        for (int g = 0; g < centres.length; g++) {
            double centre = sample[(2 * g + 1) * sample.length / (2 * centres.length)];
            if (distinct == 0 || centre > centres[distinct - 1] + apart) {
                centres[distinct++] = centre;
            }
        }
        return Arrays.copyOf(centres, distinct);
    }

    private void groupByLevel(double[] edges) {
        for (int i = 0, g = 0; i < observed.length; i++) {
            g = lastReached(edges, fit.baseline()[observed[i]], g);
            group[i] = g;
        }
    }

    private void interpolate(double[] centres, double[] sigmas, double[] slopes) {
        double[] baseline = fit.baseline();
        double least = floor * floor;
        for (int t = 0, g = 0; t < sigma.length; t++) {
            g = lastReached(centres, baseline[t], g);
            double variance =
                    sigmas[g] * sigmas[g] + (baseline[t] > centres[g] ? slopes[g] * (baseline[t] - centres[g]) : 0);
            sigma[t] = Math.sqrt(variance > least ? variance : least);
        }
    }

    /** The last of the ascending marks that is at most x, or the first; sought from a mark that is likely near. */
    private static int lastReached(double[] marks, double x, int near) {
        int at = near;
        while (at + 1 < marks.length && marks[at + 1] <= x) {
            at++;
        }
        while (at > 0 && marks[at] > x) {
            at--;
        }
        return at;
    }

    private void followPhase(int which, Budget budget) {
        int period = fit.periods()[which];
        int groups = Math.min(Math.min(period, PHASES), observed.length / GROUP);
        if (groups < 2) {
            return;
        }
        try (Arena arena = new Arena(budget)) {
            int[] groupOfPhase = arena.ints(period);
            for (int g = 1; g < groups; g++) {
                Arrays.fill(groupOfPhase, firstPhase(g, groups, period), firstPhase(g + 1, groups, period), g);
            }
            int[] phases = fit.phases(which, arena);
            groupByPhase(phases, groupOfPhase);
            double[] factors =
                    Groups.sigmas(standardise(), group, groups, fit.longestPeriod(), start, LEAST_FACTOR, scratch);
            scaleByPhase(phases, groupOfPhase, factors);
        }
    }

    private static int firstPhase(int group, int groups, int period) {
        return (int) (((long) group * period + groups - 1) / groups);
    }

    private void groupByPhase(int[] phases, int[] groupOfPhase) {
        for (int i = 0; i < observed.length; i++) {
            group[i] = groupOfPhase[phases[observed[i]]];
        }
    }

    private void scaleByPhase(int[] phases, int[] groupOfPhase, double[] factors) {
        for (int t = 0; t < sigma.length; t++) {
            sigma[t] *= factors[groupOfPhase[phases[t]]];
        }
    }

    /** Widens once the noise has stayed up for some stretches in a row, so a passing incident excuses nothing. */
    private void followTime() {
        int length = Math.max(Math.max(GROUP, fit.longestPeriod()), observed.length / STRETCHES + 1);
        if (observed.length <= 2L * SETTLED * length) {
            return;
        }
        Blocks blocks = Blocks.of(observed.length, length, start);
        int stretches = blocks.count();
        for (int s = 0; s < stretches; s++) {
            Arrays.fill(group, blocks.from(s), blocks.from(s + 1), s);
        }
        double[] factors = Groups.sigmas(standardise(), group, stretches, length, start, LEAST_FACTOR, scratch);
        for (int s = 1; s < stretches; s++) {
            double factor = 1;
            // Each run starts before this stretch, so the onset of the noise stays anomalous.
            for (int run = Math.max(0, s - SETTLED); run < s && run + SETTLED <= stretches; run++) {
                factor = Math.max(factor, Quantiles.least(factors, run, run + SETTLED));
            }
            if (factor > 1) {
                scale(
                        observed[blocks.from(s)],
                        s + 1 == stretches ? sigma.length : observed[blocks.from(s + 1)],
                        factor,
                        0);
            }
        }
    }

    /** Widens for what the groups missed, and for how few values are left once trend and season have used theirs. */
    private void calibrate() {
        double free = Math.max(observed.length / 4.0, observed.length - 1.5 * Math.min(fit.longestPeriod(), PHASES));
        scale(
                0,
                sigma.length,
                Math.max(1, Groups.sigma(standardise(), observed.length)) * Groups.smallSampleInflation(free),
                floor);
    }

    private void scale(int from, int to, double factor, double least) {
        for (int t = from; t < to; t++) {
            sigma[t] = Math.max(least, sigma[t] * factor);
        }
    }

    private double[] standardise() {
        for (int i = 0; i < observed.length; i++) {
            standardised[i] = sizes[i] / sigma[observed[i]];
        }
        return standardised;
    }
}
