package org.robuststl.alert;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

final class Floors {
    private final Observed series;
    final double resolution;
    private final boolean counts;
    private final double lo, hi;

    Floors(Observed series, SeasonalModel model) {
        this.series = series;
        resolution = series.metric.scale().rounding() + 1e-5 * series.range;
        double count = series.metric.scale().count();
        double zero = series.metric.scale().zero();
        double squares = 0, sum = 0;
        for (int i = 1; i < series.learnt && count > 0; i++) {
            double change = (model.level(i) - model.level(i - 1)) / count;
            squares += change * change / 2;
            sum += (series.values[i] - zero) / count;
        }
        counts = count > 0 && squares >= 0.5 * sum && Quantiles.least(series.values, 0, series.size()) >= zero;
        double[] s = Arrays.copyOf(series.values, series.learnt);
        lo = Quantiles.quantile(s, s.length, 0.005);
        hi = Quantiles.quantile(s, s.length, 0.995);
    }

    double extreme(int i, int side, double size) {
        return Quantiles.clamp((side > 0 ? series.values[i] - hi : lo - series.values[i]) / size, 0, 1);
    }

    double aboveCounts(int i, double error, Horizon horizon) {
        if (!counts) {
            return Double.POSITIVE_INFINITY;
        }
        Metric.Scale scale = series.metric.scale();
        double sum = 0;
        for (int j = i - horizon.width + 1; j <= i; j++) {
            sum += (series.values[j] - scale.zero()) / scale.count();
        }
        double expected = Math.max(0.25 * Math.sqrt(horizon.width), sum - horizon.width * error / scale.count());
        double deviance = (sum > 0.5 ? sum * StrictMath.log(sum / expected) : 0) - (sum - expected);
        return Math.sqrt(2 * Math.max(0, deviance)) / ErrorJudge.USUAL_SIGMAS;
    }

    double lessTiming(SeasonalModel model, int i, int side, double size) {
        int slack = slack();
        if (series.period() < 48) {
            return size;
        }
        int before = series.indexOf(series.cyclesBefore(i, 1));
        if (before < slack + 2 || before + slack + 2 >= series.size()) {
            return size;
        }
        double level = model.level(i - 1);
        double here = side * smooth(model, level, before);
        double most = here;
        for (int way = -1; way <= 1; way += 2) {
            if (series.buckets[before + way * slack] == series.buckets[before] + way * slack) {
                most = Math.max(most, side * smooth(model, level, before + way * slack));
            }
        }
        return Math.max(0, size - (most - here));
    }

    private static double smooth(SeasonalModel model, double level, int i) {
        double[] near = new double[5];
        Arrays.setAll(near, k -> model.value(level, i + k - 2));
        return Quantiles.median(near, 5);
    }

    private int slack() {
        return series.period() < 24 ? 0 : Math.max(1, series.period() / 288);
    }

    double precedent(double[] errors, int i, int cycles, int side, Horizon horizon) {
        return largest(errors, i, cycles, side, Math.min(series.period() / 12, Math.max(4 * slack(), horizon.width / 2)));
    }

    double recurring(double[] errors, int i, Horizon horizon) {
        double first = 0, second = 0, third = 0;
        for (int back = 1; back <= 14 && series.cyclesBefore(i, back) >= 0; back++) {
            double size = largest(errors, i, back, horizon.isSlow() ? (errors[i] > 0 ? 1 : -1) : 0, slack());
            third = Math.max(third, Math.min(second, size));
            second = Math.max(second, Math.min(first, size));
            first = Math.max(first, size);
        }
        return third;
    }

    private double largest(double[] errors, int i, int cycles, int side, int slack) {
        int bucket = series.cyclesBefore(i, cycles);
        double largest = 0;
        for (int j = series.indexOf(bucket - slack); bucket >= 0 && j < i && series.buckets[j] <= bucket + slack; j++) {
            largest = Math.max(largest, side == 0 ? Math.abs(errors[j]) : side * errors[j]);
        }
        return largest;
    }
}
