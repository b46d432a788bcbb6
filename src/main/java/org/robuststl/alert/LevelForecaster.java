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

    /** Holds lagged values, so that each loop reads its arrays at one index and is vectorised. */
    private final double[] scratch;

    LevelForecaster(Observed series, SeasonalModel model, double[] scratch, Arena arena) {
        this.scratch = scratch;
        this.series = series;
        this.model = model;
        levels[0] = model.levels(arena);
        mean = arena.copyOf(levels[0]);
        for (int scale = 1, lag = 1; scale < levels.length; scale++, lag *= 3) {
            levels[scale] = arena.copyOf(levels[scale - 1]);
            remedian(levels[scale - 1], lag, levels[scale]);
        }
    }

    private void remedian(double[] shorter, int lag, double[] longer) {
        if (2 * lag < longer.length) {
            System.arraycopy(shorter, lag, longer, 2 * lag, longer.length - 2 * lag);
            keepMedian(longer, shorter, lagged(shorter, 2 * lag, scratch));
        }
    }

    private static void keepMedian(double[] target, double[] one, double[] other) {
        for (int i = 0; i < target.length; i++) {
            target[i] = Quantiles.medianOfThree(one[i], target[i], other[i]);
        }
    }

    /** The target is left as it was before the lag. */
    private static double[] lagged(double[] values, int lag, double[] target) {
        System.arraycopy(values, 0, target, lag, values.length - lag);
        return target;
    }

    /** Writes the errors from the horizon on, in the metric's units. Horizons come in order: each widens the mean. */
    void forecast(Horizon horizon, double[] errors) {
        widenMean(horizon.width / 3, errors);
        int ahead = horizon.ahead;
        int scale = horizon.scale;
        blend(weights(scale, ahead), levels[scale], levels[scale + 1], levels[scale + 2], errors);
        double[] forecasts = lagged(errors, ahead, errors);
        // The last value may have been a spike, whose end is no error.
        errorsOfMean(mean, forecasts, lagged(levels[scale + 1], ahead, scratch));
        // One spike lifts a long mean too, but is no drift.
        limitByNewest(scratch, levels[0], levels[horizon.isSlow() ? 1 : 0], forecasts);
        multiply(errors, model.factors());
    }

    private static void blend(double[] weights, double[] quick, double[] middle, double[] steady, double[] forecasts) {
        double ofQuick = weights[0];
        double ofMiddle = weights[1];
        double ofSteady = weights[2];
        for (int i = 0; i < forecasts.length; i++) {
            forecasts[i] = ofQuick * quick[i] + ofMiddle * middle[i] + ofSteady * steady[i];
        }
    }

    /** Writes them over the calm levels. */
    private static void errorsOfMean(double[] mean, double[] forecasts, double[] calm) {
        for (int i = 0; i < calm.length; i++) {
            calm[i] = ForecastErrors.lesser(mean[i] - forecasts[i], OF_OWN * (mean[i] - calm[i]));
        }
    }

    /** Writes the limited errors over the forecasts. */
    private static void limitByNewest(double[] errors, double[] own, double[] lasting, double[] forecasts) {
        for (int i = 0; i < forecasts.length; i++) {
            double newest = ForecastErrors.lesser(own[i] - forecasts[i], lasting[i] - forecasts[i]);
            forecasts[i] = ForecastErrors.lesser(errors[i], OF_OWN * newest);
        }
    }

    private static void multiply(double[] errors, double[] factors) {
        for (int i = 0; i < factors.length; i++) {
            errors[i] *= factors[i];
        }
    }

    /** A running sum would never forget a wild value. Overwrites {@code spare}. */
    private void widenMean(int lag, double[] spare) {
        if (lag > 0) {
            average(lagged(mean, lag, scratch), mean, lagged(mean, 2 * lag, spare));
            System.arraycopy(scratch, 2 * lag, mean, 2 * lag, mean.length - 2 * lag);
        }
    }

    private static void average(double[] target, double[] one, double[] other) {
        for (int i = 0; i < target.length; i++) {
            target[i] = (one[i] + target[i] + other[i]) / 3;
        }
    }

    /** Wandering gets the short levels, white noise the long. */
    private double[] weights(int scale, int ahead) {
        double rounding = series.metric.scale().rounding();
        double[] quick = levels[scale];
        double[] middle = levels[scale + 1];
        double[] steady = levels[scale + 2];
        double ofQuick = 0;
        double ofMiddle = 0;
        double ofSteady = 0;
        for (int i = ahead; i < series.learnt; i++) {
            ofQuick += Math.abs(mean[i] - quick[i - ahead]);
            ofMiddle += Math.abs(mean[i] - middle[i - ahead]);
            ofSteady += Math.abs(mean[i] - steady[i - ahead]);
        }
        double[] weights = {rounding + ofQuick, rounding + ofMiddle, rounding + ofSteady};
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

    /** How far a value lies above the level of the last 243 before the forecast was made, or of 81 for a sudden error. */
    double aboveLongRun(int i, Horizon horizon) {
        return series.values[i] - model.value(levels[levels.length - (horizon.isSlow() ? 1 : 2)][i - horizon.ahead], i);
    }
}
