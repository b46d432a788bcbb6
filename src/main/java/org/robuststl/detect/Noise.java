package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.series.GappedSeries;

/** The sigma of the ordinary noise in each slot: a function of the level, times one of each phase and one of time. */
final class Noise {
    /** The slots that a group needs for its sigma to be within about 15%. */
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

    private final Fit fit;
    private final int[] slots;
    private final double[] sizes;
    private final int[] group;
    private final double[] sigma;
    private final double floor;

    private Noise(Fit fit, int[] slots, double floor) {
        this.fit = fit;
        this.slots = slots;
        sizes = new double[slots.length];
        group = new int[slots.length];
        sigma = new double[fit.size()];
        this.floor = floor;
    }

    /** Above zero in every slot, learnt from {@code slots}: those that were observed and fitted. */
    static double[] of(Fit fit, int[] slots, double floor) {
        Noise noise = new Noise(fit, slots, floor);
        noise.followLevel();
        for (int which = 0; which < fit.periods().length; which++) {
            noise.followPhase(fit.periods()[which], fit.seasonPlaces()[which]);
        }
        noise.followTime();
        return noise.calibrate();
    }

    /** Interpolates the variance between groups of similar baseline, which is exact for counts. */
    private void followLevel() {
        double[] baseline = fit.baseline();
        int groups = Math.max(1, Math.min(LEVELS, slots.length / GROUP));
        double[] sample = new double[Math.min(slots.length, LEVELS * LEVELS)];
        for (int i = 0; i < sample.length; i++) {
            int t = slots[GappedSeries.scattered(i, slots.length)];
            sample[i] = baseline[t];
            sizes[i] = Math.abs(fit.remainder(t));
        }
        double apart = floor + APART * Groups.sigma(sizes, sample.length);
        Arrays.sort(sample);
        double[] edges = new double[LEVELS];
        double[] centres = new double[LEVELS];
        Arrays.fill(edges, Double.POSITIVE_INFINITY);
        Arrays.fill(centres, Double.POSITIVE_INFINITY);
        int distinct = 0;
        for (int g = 0; g < groups; g++) {
            double centre = sample[(2 * g + 1) * sample.length / (2 * groups)];
            if (distinct == 0 || centre > centres[distinct - 1] + apart) {
                edges[distinct] = distinct == 0 ? centre : (centre + centres[distinct - 1]) / 2;
                centres[distinct++] = centre;
            }
        }
        for (int i = 0; i < slots.length; i++) {
            sizes[i] = Math.abs(fit.remainder(slots[i]));
            group[i] = lastReached(edges, baseline[slots[i]]);
        }
        double[] sigmas = Groups.sigmas(sizes, group, distinct, fit.longestPeriod(), floor);
        double[] slopes = new double[distinct];
        for (int g = 0; g + 1 < distinct; g++) {
            slopes[g] = (sigmas[g + 1] * sigmas[g + 1] - sigmas[g] * sigmas[g]) / (centres[g + 1] - centres[g]);
        }
        for (int t = 0; t < sigma.length; t++) {
            int g = lastReached(centres, baseline[t]);
            double above = Math.max(0, baseline[t] - centres[g]);
            double variance = sigmas[g] * sigmas[g] + slopes[g] * above;
            sigma[t] = Math.sqrt(Math.max(variance, floor * floor));
        }
    }

    /** The last of the {@link #LEVELS} ascending marks that is at most x, or the first. */
    private static int lastReached(double[] marks, double x) {
        int at = 0;
        for (int half = LEVELS / 2; half > 0; half /= 2) {
            at += marks[at + half] <= x ? half : 0;
        }
        return at;
    }

    private void followPhase(int period, int[] places) {
        int groups = Math.min(Math.min(period, PHASES), slots.length / GROUP);
        if (groups < 2) {
            return;
        }
        int[] groupOfPhase = new int[period];
        Arrays.setAll(groupOfPhase, phase -> (int) ((long) phase * groups / period));
        for (int i = 0; i < slots.length; i++) {
            group[i] = groupOfPhase[Math.floorMod(places[slots[i]], period)];
        }
        double[] factors = Groups.sigmas(standardise(), group, groups, fit.longestPeriod(), LEAST_FACTOR);
        for (int t = 0; t < sigma.length; t++) {
            sigma[t] *= factors[groupOfPhase[Math.floorMod(places[t], period)]];
        }
    }

    /** Widens once the noise has stayed up for some stretches in a row, so a passing incident excuses nothing. */
    private void followTime() {
        int length = Math.max(Math.max(GROUP, fit.longestPeriod()), slots.length / STRETCHES + 1);
        int stretches = (slots.length - 1) / length + 1;
        if (stretches <= 2 * SETTLED) {
            return;
        }
        Arrays.setAll(group, i -> i / length);
        double[] factors = Groups.sigmas(standardise(), group, stretches, length, LEAST_FACTOR);
        for (int s = 1; s < stretches; s++) {
            double factor = 1;
            // Each run starts before this stretch, so the onset of the noise stays anomalous.
            for (int run = Math.max(0, s - SETTLED); run < s && run + SETTLED <= stretches; run++) {
                factor = Math.max(
                        factor, Arrays.stream(factors, run, run + SETTLED).min().orElseThrow());
            }
            int end = s + 1 == stretches ? sigma.length : slots[(s + 1) * length];
            for (int t = slots[s * length]; factor > 1 && t < end; t++) {
                sigma[t] *= factor;
            }
        }
    }

    /** Widens for what the groups missed, and for how few values are left once trend and season have used theirs. */
    private double[] calibrate() {
        double free = Math.max(slots.length / 4.0, slots.length - 1.5 * Math.min(fit.longestPeriod(), PHASES));
        double factor = Math.max(1, Groups.sigma(standardise(), slots.length)) * Groups.widening(free);
        for (int t = 0; t < sigma.length; t++) {
            sigma[t] = Math.max(floor, sigma[t] * factor);
        }
        return sigma;
    }

    private double[] standardise() {
        for (int i = 0; i < slots.length; i++) {
            sizes[i] = Math.abs(fit.remainder(slots[i])) / sigma[slots[i]];
        }
        return sizes;
    }
}
