package org.robuststl.alert;

import java.util.List;
import org.robuststl.support.Quantiles;

/** Measures the errors at one horizon against the history, and describes those that stand out. */
final class ErrorJudge {
    static final double USUAL_SIGMAS = 2.5;
    private static final double STANDS_OUT = 1.15;

    private final Observed series;
    private final SeasonalModel model;
    private final ForecastErrors forecasts;
    private final Horizon horizon;
    private final double[] errors;
    private final PhaseNoise noise;
    final double[] weights;
    private final BlockMaxima evened;
    private final BlockMaxima relative;
    private final double sigma;
    final double usual;
    private final double usualRatio;
    private final double typical;
    private final Floors floors;

    ErrorJudge(Observed series, SeasonalModel model, ForecastErrors forecasts, Horizon horizon, PhaseNoise noise, Floors floors, double[] scratch) {
        this.series = series;
        this.model = model;
        this.forecasts = forecasts;
        this.horizon = horizon;
        this.noise = noise;
        this.floors = floors;
        errors = forecasts.at(horizon);
        weights = noise.weights(errors, horizon.ahead);
        noise.evenOut(errors, weights, scratch);
        evened = new BlockMaxima(series, scratch, horizon.ahead);
        double high = evened.quantile(0.9);
        double inflation = 1 + 4.0 * horizon.ahead / series.learnt;
        sigma = Math.max(floors.resolution, cappedMean(scratch, high) / 0.79);
        usual = Math.max(high, USUAL_SIGMAS * sigma) * inflation;
        typical = Math.max(sigma, evened.quantile(0.5));
        if (Double.isNaN(series.ratioOrigin)) {
            relative = evened;
            usualRatio = Double.POSITIVE_INFINITY;
        } else {
            ratios(scratch);
            relative = new BlockMaxima(series, scratch, horizon.ahead);
            double highRatio = relative.quantile(0.9);
            usualRatio = Math.max(0.1, Math.max(highRatio, USUAL_SIGMAS * cappedMean(scratch, highRatio) / 0.79)) * inflation;
        }
    }

    private void ratios(double[] ratios) {
        for (int i = 0; i < ratios.length; i++) {
            ratios[i] = ratio(i, errors[i]);
        }
    }

    /** Over the geometric mean of value and forecast: about the log of their ratio. */
    private double ratio(int i, double error) {
        double value = series.values[i] - series.ratioOrigin;
        double least = series.metric.scale().zero() - series.ratioOrigin;
        double forecast = value - error;
        return error / Math.sqrt(value * (forecast > least ? forecast : least));
    }

    private double cappedMean(double[] x, double cap) {
        double sum = 0;
        for (int i = horizon.ahead; i < series.learnt; i++) {
            double size = Math.abs(x[i]);
            sum += size < cap ? size : cap;
        }
        return sum / (series.learnt - horizon.ahead);
    }

    /** {@code ratios} is the scratch array as the constructor left it. */
    void find(double[] ratios, List<Candidate> found) {
        double bar = STANDS_OUT * usual;
        double ratioBar = STANDS_OUT * usualRatio;
        for (int i = Math.min(horizon.memory(), series.learnt / 2); i < errors.length; i++) {
            if (Math.abs(errors[i]) * weights[noise.group(i)] > bar || Math.abs(ratios[i]) > ratioBar) {
                judge(i, found);
            }
        }
    }

    private void judge(int i, List<Candidate> found) {
        int side = errors[i] > 0 ? 1 : -1;
        double size = Math.abs(errors[i]);
        size = Math.min(size, (horizon == Horizon.NEXT ? 1 : 1.3) * floors.lessTiming(model, i, side, size));
        double weight = weights[noise.group(i)];
        double even = size * weight;
        double recurring = floors.recurring(errors, i, horizon);
        double most = Math.min(floors.aboveCounts(i, side * size, horizon), size / (USUAL_SIGMAS * floors.resolution));
        most = Math.min(most, size / (0.8 * recurring));
        double absolute = Math.min(most, even / usual);
        double asRatio = Double.isNaN(series.ratioOrigin) ? 0 : Math.min(most, Math.abs(ratio(i, side * size)) / usualRatio);
        if (!(Math.max(absolute, asRatio) > STANDS_OUT)) {
            return;
        }
        float[] x = new float[Feature.values().length];
        double rarity = log(absolute, -1, 4);
        double boost = Math.max(0, log(asRatio, -1, 4) - rarity);
        double floor = even / absolute;
        set(x, Feature.RARITY, Math.min(1, rarity));
        set(x, Feature.RARITY_HIGH, Math.max(0, rarity - 1));
        set(x, side < 0 ? Feature.AS_RATIO_FALL : Feature.AS_RATIO_RISE, boost);
        set(x, Feature.TAIL, log(usual / typical, 0, 2));
        int self = evened.isLearnt(i) ? 1 : 0;
        set(x, Feature.ROUTINE, log(even / Math.max(0.7 * floor, evened.reachedBy(10 + self, side)), -1, 1));
        set(x, Feature.RECORD, log(even / Math.max(floor, evened.reachedBy(2 + self, side)), -2, 2));
        set(x, Feature.FREQUENT, log(1 + evened.countBefore(i, 48, side, even / 2), 0, 3));
        set(x, Feature.NOISY_LATELY, log(Math.max(sigma, evened.medianBefore(i, 16)) / typical, -1, 1.5));
        set(x, Feature.SIZE, log(size / series.range, -3, 0.5));
        set(x, Feature.QUIET, log(weight, -1, 1));
        set(x, Feature.FALL, side < 0 ? 1 : 0);
        set(x, Feature.YESTERDAY, share(floors.precedent(errors, i, 1, side, horizon), size));
        set(x, Feature.LAST_WEEK, share(floors.precedent(errors, i, 7, side, horizon), size));
        set(x, Feature.RECURRING, share(recurring, size));
        set(x, Feature.REVERSION, 1 - share(side * forecasts.aboveLongRun(i, horizon), size));
        set(x, Feature.GROWING, horizon == Horizon.NEXT ? 0 : share(side * (errors[i] - errors[i - Math.max(1, horizon.width / 3)]), size));
        set(x, Feature.SHORT_HISTORY, log(500.0 / series.learnt, 0, 2));
        set(x, Feature.RELATIVE, Double.isNaN(series.ratioOrigin) ? 0.5 : Math.min(side < 0 ? 2 : 1, Math.abs(ratio(i, side * size))));
        set(x, Feature.EXTREME, floors.extreme(i, side, size));
        set(x, Feature.JUMP, share(side * (series.values[i] - series.values[i - horizon.ahead]), size));
        found.add(new Candidate(Candidate.Cause.FORECAST_ERROR, i, i - horizon.ahead + 1, series.buckets[i], horizon, side * size, x));
    }

    private static void set(float[] x, Feature feature, double value) {
        x[feature.ordinal()] = (float) value;
    }

    private static double log(double ratio, double least, double most) {
        return ratio > 0 ? Quantiles.clamp(StrictMath.log(ratio), least, most) : least;
    }

    private static double share(double part, double whole) {
        return Quantiles.clamp(part / whole, 0, 1);
    }
}
