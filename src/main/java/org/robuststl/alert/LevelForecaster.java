package org.robuststl.alert;

import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * Forecasts the deseasonalised values of one model from their level over the last 1, 3, 9 and so on up to 243 values. Each
 * level is the median of three of the next shorter one (a remedian), so spikes do not move it.
 */
final class LevelForecaster {
    /** A forecast blends this many levels, from that over as many values as it is about. */
    private static final int BLENDED = 3;

    /** An error is at most this many times that of the newest value, so it does not outlast its cause, and that from a calmer level. */
    private static final double OF_OWN = 1.3;

    private final Observed series;
    private final SeasonalModel model;
    private final double[][] levels = new double[Horizon.values().length + BLENDED - 1][];
    private final double[] mean;

    LevelForecaster(Observed series, SeasonalModel model, Arena arena) {
        this.series = series;
        this.model = model;
        levels[0] = model.levels(arena);
        mean = arena.copyOf(levels[0]);
        for (int scale = 1, lag = 1; scale < levels.length; scale++, lag *= 3) {
            levels[scale] = arena.copyOf(levels[scale - 1]);
            remedian(levels[scale - 1], lag, levels[scale]);
        }
    }

    private static void remedian(double[] shorter, int lag, double[] longer) {
        for (int i = 2 * lag; i < longer.length; i++) {
            longer[i] = Quantiles.medianOfThree(shorter[i], shorter[i - lag], shorter[i - 2 * lag]);
        }
    }

    /** Writes the errors from the horizon on, in the metric's units. Horizons come in order: each widens the mean. */
    void forecast(Horizon horizon, double[] errors) {
        widenMean(horizon.width / 3);
        int ahead = horizon.ahead;
        int scale = horizon.scale;
        double[] weights = weights(scale, ahead);
        double[] quick = levels[scale];
        double[] middle = levels[scale + 1];
        double[] steady = levels[scale + 2];
        // The last value may have been a spike, whose end is no error.
        double[] calm = levels[scale + 1];
        double[] own = levels[0];
        // One spike lifts a long mean too, but is no drift.
        double[] lasting = levels[horizon.isSlow() ? 1 : 0];
        for (int i = ahead; i < errors.length; i++) {
            int known = i - ahead;
            double forecast = weights[0] * quick[known] + weights[1] * middle[known] + weights[2] * steady[known];
            double error = ForecastErrors.lesser(mean[i] - forecast, OF_OWN * (mean[i] - calm[known]));
            double newest = ForecastErrors.lesser(own[i] - forecast, lasting[i] - forecast);
            errors[i] = ForecastErrors.lesser(error, OF_OWN * newest);
        }
        double[] factors = model.factors();
        for (int i = 0; i < factors.length; i++) {
            errors[i] *= factors[i];
        }
    }

    /** A running sum would never forget a wild value. */
    private void widenMean(int lag) {
        for (int i = mean.length - 1; lag > 0 && i >= 2 * lag; i--) {
            mean[i] = (mean[i] + mean[i - lag] + mean[i - 2 * lag]) / 3;
        }
    }

    /** Wandering gets the short levels, white noise the long. */
    private double[] weights(int scale, int ahead) {
        double[] weights = new double[BLENDED];
        for (int k = 0; k < BLENDED; k++) {
            weights[k] = series.metric.scale().rounding() + sumOfErrors(levels[scale + k], ahead);
        }
        return weighByError(weights);
    }

    /** Turns errors, each above 0, into weights that add up to 1: by their inverse eighth power. */
    static double[] weighByError(double[] weights) {
        double least = Quantiles.least(weights, 0, weights.length);
        double sum = 0;
        for (int k = 0; k < weights.length; k++) {
            double square = (least / weights[k]) * (least / weights[k]);
            weights[k] = (square * square) * (square * square);
            sum += weights[k];
        }
        for (int k = 0; k < weights.length; k++) {
            weights[k] /= sum;
        }
        return weights;
    }

    private double sumOfErrors(double[] level, int ahead) {
        double sum = 0;
        for (int i = ahead; i < series.learnt; i++) {
            sum += Math.abs(mean[i] - level[i - ahead]);
        }
        return sum;
    }

    /** How far a value lies above the level of the last 243 before the forecast was made, or of 81 for a sudden error. */
    double aboveLongRun(int i, Horizon horizon) {
        return series.values[i] - model.value(levels[levels.length - (horizon.isSlow() ? 1 : 2)][i - horizon.ahead], i);
    }
}
