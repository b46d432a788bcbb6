package org.robuststl.decompose.refined;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;
import org.robuststl.testing.Sample;

/** A refined decomposition in the units of its values, with the seasons summed. */
record Fitted(double[] values, double[] trend, double[] season, double[] steps) {
    static Fitted of(Sample sample) {
        return of(sample.values(), Tuning.AUTO, sample.periods());
    }

    static Fitted of(double[] values, Tuning tuning, int... periods) {
        double largest = Arrays.stream(values)
                .filter(v -> !Double.isNaN(v))
                .map(Math::abs)
                .max()
                .orElseThrow();
        double unit = largest == 0 ? 1 : Math.scalb(2.0, Math.getExponent(largest));
        Decomposition parts =
                RefinedStl.decompose(times(values, 1 / unit), periods, tuning.inUnitsOf(unit), Budget.UNLIMITED);
        double[] season = new double[values.length];
        for (double[] part : parts.seasons()) {
            Arrays.setAll(season, t -> season[t] + part[t] * unit);
        }
        return new Fitted(values, times(parts.trend(), unit), season, times(parts.steps(), unit));
    }

    static double[] times(double[] values, double factor) {
        return Arrays.stream(values).map(v -> v * factor).toArray();
    }

    double remainder(int t) {
        return values[t] - trend[t] - season[t];
    }

    /** The indices of the steps that are larger than {@code size}. */
    int[] stepsAbove(double size) {
        return IntStream.range(0, steps.length)
                .filter(t -> Math.abs(steps[t]) > size)
                .toArray();
    }
}
