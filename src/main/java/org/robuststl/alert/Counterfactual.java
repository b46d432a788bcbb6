package org.robuststl.alert;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.robuststl.support.Quantiles;

/** What was expected had there been no incident: the season, on the level of the values before it. */
final class Counterfactual {
    /** The level starts as the median of the few newest values, and goes half-way to that of many. */
    private static final int FEW = 5;

    private static final int MANY = 81;

    private final List<SeasonalModel> models;
    private final int known;
    private final double zero;
    private final double[] near;
    private final double[] far;

    /** By how well each model fitted those values. */
    private final double[] weights;

    /**
     * From the values up to {@code known}.
     *
     * @param first no value before this one is read, unless it is {@code known}
     * @param skipped the values of earlier incidents
     */
    Counterfactual(Observed series, List<SeasonalModel> models, int first, int known, BitSet skipped) {
        this.models = models;
        this.known = known;
        zero = series.zero();
        int[] clean = newestClean(first, known, skipped);
        near = new double[models.size()];
        far = new double[near.length];
        weights = new double[near.length];
        for (int m = 0; m < near.length; m++) {
            double[] levels = levels(models.get(m), clean);
            near[m] = Quantiles.median(levels, Math.min(FEW, clean.length));
            far[m] = Quantiles.median(levels, clean.length);
            weights[m] = misfit(series, models.get(m), far[m], clean);
        }
        LevelForecaster.weighByError(weights);
    }

    /** Newest first, and at least one. */
    private static int[] newestClean(int first, int known, BitSet skipped) {
        int[] clean = new int[MANY];
        int count = 0;
        for (int i = skipped.previousClearBit(known); i >= first && count < MANY; i = skipped.previousClearBit(i - 1)) {
            clean[count++] = i;
        }
        return count == 0 ? new int[] {known} : Arrays.copyOf(clean, count);
    }

    private static double[] levels(SeasonalModel model, int[] indices) {
        double[] levels = new double[indices.length];
        for (int k = 0; k < levels.length; k++) {
            levels[k] = model.level(indices[k]);
        }
        return levels;
    }

    /** Above 0. */
    private static double misfit(Observed series, SeasonalModel model, double level, int[] indices) {
        double sum = series.metric.scale().rounding();
        for (int i : indices) {
            sum += Math.abs(series.values[i] - model.value(level, i));
        }
        return sum;
    }

    double at(int i) {
        int age = Math.max(0, i - known);
        return at(i, 0.5 * age / (age + Horizon.LONG.ahead));
    }

    /** On the level of the many values alone. */
    double longRun(int i) {
        return at(i, 1);
    }

    private double at(int i, double drawn) {
        double expected = 0;
        for (int m = 0; m < near.length; m++) {
            expected += weights[m] * models.get(m).value(near[m] + drawn * (far[m] - near[m]), i);
        }
        return expected < zero ? zero : expected;
    }
}
