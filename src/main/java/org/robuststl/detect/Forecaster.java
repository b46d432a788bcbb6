package org.robuststl.detect;

import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** Compares each value with what was expected before it came, at one {@link Lead} after another. */
final class Forecaster {
    /** A lead needs this many times its length of history. */
    private static final int LEADS_OF_HISTORY = 10;

    /** The sigma of the errors is estimated from this many. */
    private static final int SAMPLE = 384;

    /** Student's t at the default threshold exceeds the normal by about this much over the number of values. */
    private static final double FEW_VALUES = 8;

    /** A surprise is at most this many times the newest value's own error, so a mean does not outlast its cause. */
    private static final double OF_OWN = 1.3;

    /** Nor more than this many times the distance from the steady level, so a spike has no echo. */
    private static final double OF_STEADY = 1.1;

    /** Above the floor, a phase's noise matters from this factor, and fully from its square: operators go by size more than by the hour. */
    private static final double PHASE_IGNORED = 2.85;

    /** The floor over the routine size, whatever else speaks for a surprise. */
    private static final double ABOVE_ROUTINE = 1.55;

    /** For working out the limit of a block, and for weighing the evidence on a value. */
    private static final long BLOCK_WORK = 1_000;

    private static final long EVIDENCE_WORK = 2_000;

    private final Adjusted series;
    private final Levels levels;
    private final PhaseNoise noise;
    private final Evidence evidence;
    private final double resolution;
    private final Budget budget;
    private final double[] mean;
    private final double[] forecast;

    /** The errors that agree with {@link #measure}'s two other views of them, evened out across the cycle. */
    private final double[] surprises;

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
        evidence = new Evidence(series, levels, mean, forecast);
    }

    boolean hasHistoryFor(Lead lead) {
        return series.history >= LEADS_OF_HISTORY * lead.values;
    }

    /** Records what is unusual at this lead. Leads come in their order, since each widens the mean of the one before. */
    void judge(Lead lead, Surprises found) {
        // A running sum would never forget a wild value.
        for (int i = mean.length - 1, lag = lead.width / 3; lag > 0 && i >= 2 * lag; i--) {
            mean[i] = (mean[i] + mean[i - lag] + mean[i - 2 * lag]) / 3;
        }
        levels.forecast(mean, lead.values, series.history, resolution, forecast);
        double[] weights = noise.weights(mean, forecast, lead.values, resolution);
        measure(lead, weights);
        double sigma = sigma(lead, weights);
        Peaks peaks = new Peaks(surprises, lead, series.history, sigma, sudden);
        sudden = sudden == null ? peaks : sudden;
        for (int block = 0; block < peaks.blocks(); block++) {
            int from = peaks.start(block);
            for (int side = -1; side <= 1; side += 2) {
                if (peaks.peak(block, side) > lead.sigmas() * sigma || from >= series.history) {
                    budget.spend(BLOCK_WORK);
                    Peaks.Limit limit = peaks.limit(block, side);
                    for (int i = from; i < Math.min(mean.length, peaks.start(block + 1)); i++) {
                        judge(i, side, lead, limit, weights[noise.group(i)], found);
                    }
                }
            }
        }
    }

    /** The least of three errors if they agree in sign, else 0. */
    private void measure(Lead lead, double[] weights) {
        double[] values = series.values;
        double[] steady = levels.at(lead.steadyScale);
        int back = lead.values;
        for (int i = back; i < mean.length; i++) {
            double error = Quantiles.medianOfThree(0, mean[i] - forecast[i], OF_OWN * (values[i] - forecast[i]));
            surprises[i] = Quantiles.medianOfThree(0, error, OF_STEADY * (mean[i] - steady[i - back]));
        }
        for (int i = back; weights.length > 1 && i < mean.length; i++) {
            surprises[i] *= weights[noise.group(i)];
        }
    }

    private double sigma(Lead lead, double[] weights) {
        int count = series.history - lead.values;
        double[] sizes = new double[Math.min(SAMPLE, count)];
        for (int k = 0; k < sizes.length; k++) {
            int i = Levels.pick(k, lead.values, series.history);
            sizes[k] = Math.abs(mean[i] - forecast[i]) * weights[noise.group(i)];
        }
        return Math.max(resolution, Groups.sigma(sizes, sizes.length) * (1 + FEW_VALUES * lead.values / count));
    }

    private void judge(int i, int side, Lead lead, Peaks.Limit limit, double weight, Surprises found) {
        // The noisier a phase, the less its few large errors say about how large the next can be.
        double routine = ABOVE_ROUTINE * limit.routine() / (lead.isSlow() ? 1 : Math.sqrt(Math.min(1, weight)));
        double floor = Math.max(Math.max(limit.noise(), routine) / weight, Detection.DEFAULT_THRESHOLD * resolution);
        double beyond = Quantiles.medianOfThree(1, weight / PHASE_IGNORED, weight * PHASE_IGNORED);
        double usual = limit.usual() / Quantiles.medianOfThree(1, beyond * beyond, weight);
        found.compareHeldOut(series.slots[i], side, floor);
        double error = side * surprises[i] / weight;
        // A spike that has been judged by itself must not lift the means that follow it.
        for (int j = i - lead.width + 1; j < i && error > floor; j++) {
            int slot = series.slots[j];
            if (found.lead(slot) == Lead.NEXT
                    && side * found.error(slot) > 2 * side * (series.values[i] - forecast[i])) {
                error -= side * found.error(slot) / lead.width;
            }
        }
        // The first forecasts rest on too few values.
        if (error > floor && i >= lead.memory()) {
            budget.spend(EVIDENCE_WORK);
            double excess = error / Math.max(floor, usual / evidence.weigh(i, side, lead, error));
            if (excess > 1 && !evidence.isRoutineAtItsPhase(i, side, lead, error, weight)) {
                found.add(series.slots[i], lead, side * error, excess);
            }
        }
    }
}
