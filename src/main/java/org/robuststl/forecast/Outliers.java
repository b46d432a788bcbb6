package org.robuststl.forecast;

import java.util.Arrays;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * How large a remainder must be to count as an outlier.
 *
 * @param absolute in the units of the values
 * @param relative as a share of the baseline's {@link Model#height}
 */
record Outliers(double absolute, double relative) {
    /** The limit is so many times the next quantile of the remainders' sizes: for normal noise, 6.6 sigmas. */
    private static final double REACH = 4;

    private static final double USUAL = 0.9;
    private static final int SAMPLE = 64;

    /** The indices at which remainders are measured. They serve any model with the same gaps. */
    static int[] sample(Model model, Arena arena) {
        int[] observed = GappedSeries.of(model.values(), arena).indices();
        int[] sample = arena.ints(Math.min(SAMPLE, observed.length));
        Arrays.setAll(sample, i -> observed[GappedSeries.scattered(i, observed.length)]);
        return sample;
    }

    static Outliers of(Model model, int[] sample, Arena arena) {
        double[] sizes = arena.doubles(sample.length);
        double[] shares = arena.doubles(sizes.length);
        for (int i = 0; i < sizes.length; i++) {
            int t = sample[i];
            sizes[i] = Math.abs(model.values()[t] - model.baseline(t));
            shares[i] = sizes[i] / model.height(model.baseline(t));
        }
        return new Outliers(
                REACH * Quantiles.quantile(sizes, sizes.length, USUAL),
                REACH * Quantiles.quantile(shares, shares.length, USUAL));
    }

    /** The largest ordinary remainder where the baseline has that height. */
    double limit(double height) {
        return Math.max(absolute, relative * height);
    }
}
