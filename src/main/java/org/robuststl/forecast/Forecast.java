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

    /** Half of a step that has not yet proved itself is still expected after this share of its age. */
    private static final double BELIEVED = 1.0 / 3;

    /** The other outcome of such a step lies no more sigmas away than this. */
    private static final double SIGMAS_OF_DOUBT = 2;

    /** Forecasts so many buckets, or more. A longer horizon does not change the earlier ones. */
    public static Forecast of(Model model, int horizon, Arena arena) {
        int length = horizon == 0 ? 0 : horizon + Math.min(horizon - 1, model.longestPeriod() / 2);
        Forecast forecast = new Forecast(
                arena.doubles(length), arena.doubles(model.periods().length, length), arena.doubles(length));
        if (horizon > 0) {
            arena.spend(WORK_PER_BUCKET * length);
            try (Arena passing = new Arena(arena)) {
                forecast.fill(model, passing);
            }
        }
        return forecast;
    }

    private void fill(Model fitted, Arena arena) {
        Growth growth = new Growth(new Deseasonalised(fitted, Outliers.of(fitted, arena), arena));
        Model model = growth.remove(fitted, arena);
        History history = new History(model, growth.isSteady(), arena);
        Smoothing smoothing = new Smoothing(history, trend.length, arena);
        Blend blend = Blend.of(model, history, trend.length, arena);
        Continuation continuation = new Continuation(model, model.last(), 1);
        double today = model.parts().trend()[model.last()];
        int tested = Origin.HORIZON * history.cycle;
        double[] corrections = arena.doubles(trend.length);
        for (int i = 0; i < trend.length; i++) {
            if (i % 4096 == 0) {
                arena.checkCancelled();
            }
            int distance = i + 1;
            double level = smoothing.level(distance);
            level += (today - level) * (model.main() < 0 ? ((double) 0) : blend == null ? ((double) 0.3) : ((double) 0));
            double variance = smoothing.variance(distance);
            double correction = 0;
            if (blend != null) {
                double season = 0;
                for (int which = 0; which < seasons.length; which++) {
                    season += history.isForeign(which) ? 0 : continuation.season(which, distance, level);
                }
                double value = blend.value(distance);
                double ofBlend = blend.variance(distance, value);
                double near = smoothing.variance(Math.min(distance, tested));
                double ratio = StrictMath.pow(blend.variance(distance, 0) / (near + Double.MIN_NORMAL), ((double) 0));
                double points = Math.min(21 * history.cycle, model.last()) / ((double) 200);
                double beyond = Math.max(0, distance - tested) / (((double) 4) * history.cycle);
                double share = Math.min(1, ratio) * (((double) 0.7) / (1 + StrictMath.pow(points, ((double) 4))) + ((double) .6) * beyond) / (1 + beyond);
                correction = (1 - share) * (value - level - season);
                variance = Math.max(((double) 0)*variance, ((double) 1)*ofBlend + variance - near);
            } else if (model.main() >= 0) {
                variance *= 1 + ((double) 2) * model.longestPeriod() / model.last();
            }
            if (history.unprovenAge() > 0) {
                // A young step is believed for a while, the longer the older it is, and the band allows for either outcome.
                double lives = distance / (BELIEVED * history.unprovenAge());
                double doubt = (today - level - correction) / SIGMAS_OF_DOUBT;
                level += (today - level) / (1 + lives * lives);
                correction -= correction / (1 + lives * lives);
                variance = Math.max(variance, doubt * doubt);
            }
            trend[i] = level + growth.after(distance, smoothing.persistence(distance));
            double factor = model.growth(level, trend[i]);
            for (int which = 0; which < seasons.length; which++) {
                seasons[which][i] = continuation.season(which, distance, trend[i]);
            }
            corrections[i] = factor * correction;
            sigma[i] = Math.sqrt(Math.max(1, factor * factor) * variance + growth.variance(distance));
        }
        if (blend != null) {
            int longest = seasons.length - 1;
            while (history.isForeign(longest)) {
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
