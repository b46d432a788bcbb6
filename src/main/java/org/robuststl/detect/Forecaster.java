package org.robuststl.detect;

import org.jspecify.annotations.Nullable;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;
import org.robuststl.support.Wording;

/** Compares each value with what was expected before it came, at one {@link Lead} after another. */
final class Forecaster {
    /** A lead needs this many times its length of history. */
    private static final int LEADS_OF_HISTORY = 10;

    /** A surprise is at most this many times the newest value's own error, so a mean does not outlast its cause. */
    private static final double OF_OWN = 1.3;

    /** Nor more than this many times the distance from the steady level, so a spike has no echo. */
    private static final double OF_STEADY = 1.1;

    /** Above the floor, a phase's noise matters from this factor, and fully from its square: operators go by size more than by the hour. */
    private static final double PHASE_IGNORED = 2;

    /** The floor over the routine size, whatever else speaks for a surprise. */
    private static final double ABOVE_ROUTINE = 1.63;

    /** For working out the limit of a block, and for weighing the evidence on a value. */
    private static final long BLOCK_WORK = 1_000;

    private static final long EVIDENCE_WORK = 2_000;

    private final Adjusted series;
    private final Levels levels;
    private final PhaseNoise noise;
    private final Precedents precedents;
    private final Evidence evidence;
    private final double resolution;
    private final Budget budget;
    private final double[] mean;
    private final double[] forecast;
    private final double[] errors;

    /** The errors that agree with {@link #measure}'s two other views of them, evened out across the cycle. */
    private final double[] surprises;

    /** Those of {@link PhaseNoise}, at the lead in hand. */
    private double[] weights = {};

    private @Nullable Peaks sudden;

    /** The resolution is the smallest sigma that the series can be said to have. */
    Forecaster(Adjusted series, Levels levels, double resolution, Arena arena) {
        this.series = series;
        this.levels = levels;
        this.resolution = resolution;
        budget = arena;
        noise = new PhaseNoise(series, arena);
        mean = arena.copyOf(series.values);
        forecast = arena.doubles(mean.length);
        surprises = arena.doubles(mean.length);
        errors = arena.doubles(mean.length);
        precedents = new Precedents(series, errors);
        evidence = new Evidence(series, levels, forecast, errors, precedents);
    }

    boolean hasHistoryFor(Lead lead) {
        return series.history >= LEADS_OF_HISTORY * lead.values;
    }

    /** Records what is unusual at this lead. Leads come in their order, since each widens the mean of the one before. */
    void judge(Lead lead, Surprises found) {
        widenMean(lead.width / 3);
        levels.forecast(mean, lead.values, series.history, resolution, forecast);
        measure(lead);
        weights = noise.weights(errors, lead.values, resolution);
        noise.evenOut(surprises, weights);
        double sigma = sigma(lead);
        budget.explain(() -> describeNewest(lead, sigma));
        Peaks peaks = new Peaks(surprises, lead, series.history, sigma, sudden);
        sudden = sudden == null ? peaks : sudden;
        for (int block = peaks.next(0); block < peaks.blocks(); block = peaks.next(block + 1)) {
            for (int side = -1; side <= 1; side += 2) {
                if (peaks.standsOut(block, side)) {
                    judgeBlock(peaks, block, side, lead, found);
                }
            }
        }
    }

    /** A running sum would never forget a wild value. */
    private void widenMean(int lag) {
        for (int i = mean.length - 1; lag > 0 && i >= 2 * lag; i--) {
            mean[i] = (mean[i] + mean[i - lag] + mean[i - 2 * lag]) / 3;
        }
    }

    private void judgeBlock(Peaks peaks, int block, int side, Lead lead, Surprises found) {
        budget.spend(BLOCK_WORK);
        Peaks.Limit limit = peaks.limit(block, side);
        for (int i = peaks.start(block), end = Math.min(mean.length, peaks.start(block + 1)); i < end; i++) {
            if (side * surprises[i] > limit.noise() || i >= series.history) {
                judge(i, side, lead, limit, found);
            }
        }
    }

    /** The least of three errors if they agree in sign, else 0. */
    private void measure(Lead lead) {
        Vectors.subtract(mean, forecast, errors);
        System.arraycopy(levels.at(lead.steadyScale), 0, surprises, lead.values, mean.length - lead.values);
        keepWithin(errors, OF_STEADY, mean, surprises, surprises);
        keepWithin(surprises, OF_OWN, series.values, forecast, surprises);
    }

    /** Draws each error in towards 0 until it is within a factor of another: {@code values - expected}. */
    private static void keepWithin(double[] errors, double factor, double[] values, double[] expected, double[] kept) {
        for (int i = 0; i < kept.length; i++) {
            kept[i] = Quantiles.medianOfThree(0, errors[i], factor * (values[i] - expected[i]));
        }
    }

    private double sigma(Lead lead) {
        int count = series.history - lead.values;
        double[] sizes = new double[Math.min(Levels.SAMPLE, count)];
        for (int k = 0; k < sizes.length; k++) {
            int i = lead.values + GappedSeries.scattered(k, count);
            sizes[k] = Math.abs(errors[i]) * weights[noise.group(i)];
        }
        return Math.max(resolution, Groups.sigma(sizes, sizes.length) * Groups.widening((double) count / lead.values));
    }

    private void judge(int i, int side, Lead lead, Peaks.Limit limit, Surprises found) {
        double weight = weights[noise.group(i)];
        // The noisier a phase, the less its few large errors say about how large the next can be.
        double routine = ABOVE_ROUTINE * limit.routine() / (lead.isSlow() ? 1 : Math.sqrt(Math.min(1, weight)));
        double floor = Math.max(Math.max(limit.noise(), routine) / weight, Detection.DEFAULT_THRESHOLD * resolution);
        double beyond = Quantiles.medianOfThree(1, weight / PHASE_IGNORED, weight * PHASE_IGNORED);
        double quiet = Quantiles.medianOfThree(1, beyond * beyond, weight);
        double usual = limit.usual() / quiet;
        if (side * series.fit.remainder(series.slots[i]) > 0) {
            found.compareHeldOut(series.slots[i], floor);
        }
        double error = side * surprises[i] / weight;
        // The first forecasts rest on too few values.
        if (i < lead.memory()) {
            return;
        }
        double bar = floor;
        if (error > floor) {
            budget.spend(EVIDENCE_WORK);
            bar = Math.max(floor, usual / evidence.weigh(i, side, lead, error, quiet));
        }
        decide(i, side, lead, error, bar, found);
    }

    private void decide(int i, int side, Lead lead, double error, double limit, Surprises found) {
        boolean routine = error > limit && precedents.makeRoutine(i, side, lead, error, weights[noise.group(i)]);
        if (error > limit && !routine) {
            found.add(series.slots[i], lead, side * error, error / limit);
        }
        if (i >= mean.length - Wording.NEWEST && error > 0) {
            budget.explain(() -> series.describe(i) + " is " + (side > 0 ? "above" : "below") + " the forecast from "
                    + lead.values + " back by " + Wording.number(error / limit) + " of its limit"
                    + (routine ? ", but that is routine at this point of the cycle" : ""));
        }
    }

    private String describeNewest(Lead lead, double sigma) {
        int worst = mean.length - 1;
        for (int i = Math.max(lead.values, mean.length - Wording.NEWEST); i < mean.length; i++) {
            worst = Math.abs(surprises[i]) > Math.abs(surprises[worst]) ? i : worst;
        }
        return "of the newest values, " + series.describe(worst) + " is furthest from the forecast from " + lead.values
                + " back: " + Wording.number(surprises[worst] / sigma) + " sigmas, where up to " + lead.sigmas()
                + " are noise";
    }
}
