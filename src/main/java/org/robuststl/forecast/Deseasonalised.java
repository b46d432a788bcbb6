package org.robuststl.forecast;

import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * The values less their seasons, read as means of blocks. Slopes are measured here and not on the fitted trend, which
 * may take a ramp for steps or for outliers.
 */
final class Deseasonalised {
    /** An outlier is clamped between the values this share of the series away: a spike goes, and a ramp stays. */
    private static final int NEIGHBOURS = 32;

    private final Model model;
    /** Of the values before each index. Gaps are bridged by straight lines. */
    private final double[] sums;

    Deseasonalised(Model model, Outliers outliers, Arena arena) {
        this.model = model;
        int last = model.last();
        double[] trend = model.parts().trend();
        double[] values = arena.doubles(last + 1);
        int previous = -1;
        for (int t = 0; t <= last; t++) {
            boolean gap = Double.isNaN(model.values()[t]);
            if (!gap || t == 0 || t == last) {
                values[t] = gap ? trend[t] : model.values()[t] - model.baseline(t) + trend[t];
                for (int between = previous + 1; between < t; between++) {
                    values[between] = values[t] + (values[previous] - values[t]) * (t - between) / (t - previous);
                }
                previous = t;
            }
        }
        sums = arena.doubles(last + 2);
        int away = Math.max(1, last / NEIGHBOURS);
        for (int t = 0; t <= last; t++) {
            double value = values[t];
            if (Math.abs(value - trend[t]) > outliers.absolute()) {
                double before = t < away ? trend[t] : values[t - away];
                value = Quantiles.clampBetween(value, before, values[Math.min(last, t + away)]);
            }
            sums[t + 1] = sums[t] + value;
        }
    }

    int length() {
        return sums.length - 1;
    }

    /** Of the {@code width} values before {@code end}. */
    double mean(int end, int width) {
        return (sums[end] - sums[end - width]) / width;
    }

    /** A season of fewer than three cycles may be two clean-ups, which leave a third looking like the only one. */
    boolean mayHideJumps() {
        return model.main() >= 0 && length() / model.periods()[model.main()] < 3;
    }

    /** Whether that block has a value of its own. */
    boolean isObserved(int end, int width) {
        for (int t = end - width; t < end; t++) {
            if (!Double.isNaN(model.values()[t])) {
                return true;
            }
        }
        return false;
    }
}
