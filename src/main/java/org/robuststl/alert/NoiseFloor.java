package org.robuststl.alert;

import org.robuststl.support.Quantiles;

/** The noise that a metric has however still its history lies: that of rounding, and that of counting. */
final class NoiseFloor {
    /** No forecast is trusted beyond this share of the metric's range, which covers values kept in single precision. */
    private static final double OF_RANGE = 1e-5;

    /** Whole numbers are counts if they vary by this share of a count's variance. A number of replicas does not. */
    private static final double COUNT_LIKE = 0.5;

    /** A count is expected to be at least this, so that it takes five events to page on a silent metric. */
    private static final double LEAST_COUNT = 0.25;

    /** The least sigma. */
    final double sigma;

    private final Observed series;
    private final boolean counts;

    /** The model is the additive one. */
    NoiseFloor(Observed series, SeasonalModel model) {
        this.series = series;
        Metric.Scale scale = series.metric.scale();
        sigma = scale.rounding() + OF_RANGE * series.range();
        counts = scale.count() > 0 && Quantiles.least(series.values, 0, series.size()) >= scale.zero() && varies(model);
    }

    private boolean varies(SeasonalModel model) {
        Metric.Scale scale = series.metric.scale();
        double squares = 0;
        double sum = 0;
        for (int i = 1; i < series.learnt; i++) {
            double change = model.level(i) - model.level(i - 1);
            squares += change * change / 2;
            sum += series.values[i] - scale.zero();
        }
        return squares >= COUNT_LIKE * sum * scale.count();
    }

    /** The most sigmas that a signed error can be said to have. For counts, that is the root of its Poisson deviance. */
    double sigmas(int i, double error, Horizon horizon) {
        double sigmas = Math.abs(error) / sigma;
        if (!counts) {
            return sigmas;
        }
        Metric.Scale scale = series.metric.scale();
        double sum = 0;
        for (int j = Math.max(0, i - horizon.width + 1); j <= i; j++) {
            sum += (series.values[j] - scale.zero()) / scale.count();
        }
        double expected = Math.max(LEAST_COUNT * Math.sqrt(horizon.width), sum - horizon.width * error / scale.count());
        double deviance = (sum > 0.5 ? sum * StrictMath.log(sum / expected) : 0) - (sum - expected);
        return Math.min(sigmas, Math.sqrt(2 * Math.max(0, deviance)));
    }
}
