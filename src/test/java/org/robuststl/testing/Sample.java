package org.robuststl.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.robuststl.support.Quantiles;

/**
 * A generated series and the truth about it: values = trend + seasons + spikes + noise.
 *
 * @param values NaN in gaps, never in the first or last bucket
 * @param seasons one for each period, in the order they were added, each with mean 0
 * @param steps the jump of the trend on the first bucket of each new level, else 0
 */
public record Sample(
        double[] values, int[] periods, double[] trend, double[][] seasons, double[] steps, double[] spikes) {

    /** The sum of all seasons. */
    public double[] season() {
        double[] sum = new double[values.length];
        for (double[] season : seasons) {
            Arrays.setAll(sum, t -> sum[t] + season[t]);
        }
        return sum;
    }

    /** The same sample as the decompositions expect it: centred on its median, and within [-1, 1]. */
    public Sample normalised() {
        double[] seen = Arrays.stream(values).filter(v -> !Double.isNaN(v)).toArray();
        double centre = Quantiles.median(seen, seen.length);
        double largest =
                Arrays.stream(seen).map(v -> Math.abs(v - centre)).max().orElse(0);
        double unit = largest == 0 ? 1 : Math.scalb(2.0, Math.getExponent(largest));
        return new Sample(
                rescale(values, centre, unit),
                periods,
                rescale(trend, centre, unit),
                Arrays.stream(seasons).map(s -> rescale(s, 0, unit)).toArray(double[][]::new),
                rescale(steps, 0, unit),
                rescale(spikes, 0, unit));
    }

    /** The mean squared difference over the observed buckets. */
    public double meanSquaredError(double[] truth, double[] estimate) {
        return Arrays.stream(errors(truth, estimate)).map(e -> e * e).average().orElseThrow();
    }

    /** The mean absolute difference over the observed buckets. */
    public double meanAbsoluteError(double[] truth, double[] estimate) {
        return Arrays.stream(errors(truth, estimate)).map(Math::abs).average().orElseThrow();
    }

    /** The mean share of each observed spike that is left in the remainder, or NaN when there is none. */
    public double spikeShareKept(double[] fittedTrend, double[] fittedSeason) {
        return observed()
                .filter(t -> spikes[t] != 0)
                .mapToDouble(t -> (values[t] - fittedTrend[t] - fittedSeason[t]) / spikes[t])
                .average()
                .orElse(Double.NaN);
    }

    private double[] errors(double[] truth, double[] estimate) {
        return observed().mapToDouble(t -> estimate[t] - truth[t]).toArray();
    }

    private IntStream observed() {
        return IntStream.range(0, values.length).filter(t -> !Double.isNaN(values[t]));
    }

    private static double[] rescale(double[] a, double centre, double unit) {
        return Arrays.stream(a).map(v -> (v - centre) / unit).toArray();
    }
}
