package org.robuststl.forecast;

import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/**
 * The parts of a model after its last index, each indexed by the distance from it less one. The {@link Growth} is taken out
 * of the history, what is left is forecast by {@link Smoothing} and a seasonal {@link Blend}, and the growth is put back.
 *
 * @param sigma of the value's distance from the sum of the parts
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Forecast(double[] trend, double[][] seasons, double[] sigma) {
    /** All members' forecasts for one bucket. */
    static final long WORK_PER_BUCKET = 400;

    /** Measuring the growth and smoothing the level, for each bucket of the history. */
    private static final long WORK_PER_VALUE = 50;

    /** A season that was never back-tested adds this much to the variance, over the number of its cycles. */
    private static final double UNTESTED_SEASON = 4;

    /** Half of a step that has not yet proved itself is still expected after this share of its age. */
    private static final double STEP_HALF_LIFE = 1.0 / 3;

    /** The other outcome of such a step lies no more sigmas away than this. */
    private static final double SIGMAS_TO_OTHER_OUTCOME = 2;

    /** Forecasts so many buckets, or more. A longer horizon does not change the earlier ones. */
    public static Forecast of(Model model, int horizon, Arena arena) {
        int length = horizon == 0 ? 0 : horizon + Math.min(horizon - 1, model.longestPeriod() / 2);
        Forecast forecast = new Forecast(
                arena.doubles(length), arena.doubles(model.periods().length, length), arena.doubles(length));
        if (horizon > 0) {
            arena.spend(WORK_PER_BUCKET * length + WORK_PER_VALUE * model.values().length);
            try (Arena passing = new Arena(arena)) {
                forecast.fill(model, passing);
            }
        }
        return forecast;
    }

    private void fill(Model fitted, Arena arena) {
        int[] sample = Outliers.sample(fitted, arena);
        Growth growth = new Growth(fitted, Outliers.of(fitted, sample, arena), arena);
        Model model = growth.remove(arena);
        History history = new History(model, Outliers.of(model, sample, arena), arena);
        Blend blend = Blend.of(model, history, trend.length, arena);
        Smoothing smoothing =
                blend == null || blend.shrinkage(trend.length) > 0 ? new Smoothing(history, trend.length, arena) : null;
        Continuation continuation = new Continuation(model, model.last(), 1);
        double today = model.parts().trend()[model.last()];
        int tested = Origin.HORIZON * history.cycle;
        double[] corrections = arena.doubles(trend.length);
        double stepSigma = 0;
        for (int i = 0; i < trend.length; i++) {
            if (i % 4096 == 0) {
                arena.checkCancelled();
            }
            int distance = i + 1;
            double shrinkage = blend == null ? 1 : blend.shrinkage(distance);
            double level = smoothing == null
                    ? today
                    : today + Math.min(1, 2 * shrinkage) * (smoothing.level(distance) - today);
            double variance = smoothing == null ? 0 : smoothing.variance(distance);
            double correction = 0;
            double season = 0;
            for (int which = 0; which < seasons.length; which++) {
                seasons[which][i] = continuation.season(which, distance, level);
                season += history.isNonWeekly(which) ? 0 : seasons[which][i];
            }
            if (blend == null) {
                variance *= 1 + UNTESTED_SEASON * model.longestPeriod() / model.last();
            } else {
                double value = blend.value(distance);
                correction = (1 - shrinkage) * (value - level - season);
                // Beyond its back-tests, the blend's error grows as the level's does.
                double onward = smoothing == null ? 0 : variance - smoothing.variance(Math.min(distance, tested));
                variance = Math.max(blend.variance(distance, value) + onward, Math.min(1, 2 * shrinkage) * variance);
            }
            double smoothed = level;
            if (history.unprovenAge() > 0) {
                // A young step fades out, the more slowly the older it is. The band allows for either outcome.
                double halfLives = distance / (STEP_HALF_LIFE * history.unprovenAge());
                stepSigma = Math.max(stepSigma, Math.abs(today - level - correction) / SIGMAS_TO_OTHER_OUTCOME);
                level += (today - level) / (1 + halfLives * halfLives);
                correction -= correction / (1 + halfLives * halfLives);
                variance = Math.max(variance, stepSigma * stepSigma);
            }
            trend[i] = level + growth.after(distance);
            double factor = growth.factor(level, trend[i]);
            for (double[] part : seasons) {
                part[i] *= factor * model.growth(smoothed, level);
            }
            corrections[i] = factor * correction;
            sigma[i] = Math.sqrt(Math.max(1, factor * factor) * variance + growth.variance(distance));
        }
        if (blend != null) {
            int longest = seasons.length - 1;
            while (history.isNonWeekly(longest)) {
                longest--;
            }
            share(corrections, seasons[longest], model.periods()[longest]);
        }
    }

    /**
     * Gives the trend the centred mean of the corrections over a period, and that period's season the rest. Shorter seasons
     * get nothing, so they repeat as they did. The mean looks no further ahead than it is from the origin.
     */
    private void share(double[] corrections, double[] season, int period) {
        double sum = 0;
        int behind = period - period / 2 - 1;
        for (int i = 0, end = 0; i < corrections.length; i++) {
            while (end < corrections.length && end <= i + Math.min(i, period / 2)) {
                sum += corrections[end++];
            }
            sum -= i > behind ? corrections[i - behind - 1] : 0;
            double mean = sum / (end - i + behind);
            trend[i] += mean;
            season[i] += corrections[i] - mean;
        }
    }
}
