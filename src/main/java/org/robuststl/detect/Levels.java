package org.robuststl.detect;

import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * The level of a series as it was known at each value, over the last 1, 3, 9 and so on up to 243 values, and forecasts
 * that blend them. Each level is the median of three of the next shorter one (a remedian), so spikes do not move it.
 */
final class Levels {
    static final int SCALES = 6;

    /** The shortest scale that a burst of a few values leaves alone. */
    static final int STEADY = 2;

    /** Regressions, sigmas and ranks are estimated from this many values. */
    static final int SAMPLE = 384;

    /** A long level that is this many times a {@link Blend#cap} behind has been left for good. */
    private static final double MOVED = 3;

    private final double[][] levels = new double[SCALES][];

    Levels(double[] values, Arena arena) {
        levels[0] = values;
        try (Arena passing = new Arena(arena)) {
            double[] older = passing.doubles(values.length);
            for (int scale = 1, lag = 1; scale < SCALES; scale++, lag *= 3) {
                double[] shorter = levels[scale - 1];
                levels[scale] = arena.doubles(values.length);
                delay(shorter, lag, 2 * lag, levels[scale]);
                delay(shorter, 2 * lag, 2 * lag, older);
                median(shorter, older, levels[scale]);
            }
        }
    }

    /** Copies {@code source} that many places later, but the first few as they are. */
    private static void delay(double[] source, int lag, int few, double[] target) {
        System.arraycopy(source, 0, target, 0, Math.min(few, source.length));
        if (few < source.length) {
            System.arraycopy(source, few - lag, target, few, source.length - few);
        }
    }

    private static void median(double[] first, double[] second, double[] thirdAndResult) {
        for (int i = 0; i < first.length; i++) {
            thirdAndResult[i] = Quantiles.medianOfThree(first[i], thirdAndResult[i], second[i]);
        }
    }

    /** The level over {@code 3^scale} values. */
    double[] at(int scale) {
        return levels[scale];
    }

    /**
     * Forecasts each of {@code target} from the levels {@code lead} values earlier. A series that wanders gets the short
     * levels, and white noise the long ones.
     *
     * @param history the values from which the blend is learnt
     * @param floor the least difference that is more than rounding
     */
    void forecast(double[] target, int lead, int history, double floor, double[] forecast) {
        Blend blend = new Blend(this, target, lead, history, floor);
        blend(blend.shares, MOVED * blend.cap, forecast);
        System.arraycopy(forecast, 0, forecast, lead, target.length - lead);
        System.arraycopy(target, 0, forecast, 0, lead);
        addConstant(bias(target, forecast, lead, history), lead, forecast);
    }

    private static double bias(double[] target, double[] forecast, int lead, int history) {
        int count = Math.min(SAMPLE, history - lead);
        double[] errors = new double[count];
        for (int k = 0; k < count; k++) {
            int i = lead + GappedSeries.scattered(k, history - lead);
            errors[k] = target[i] - forecast[i];
        }
        return Quantiles.median(errors, count);
    }

    private static void addConstant(double constant, int from, double[] sum) {
        for (int i = from; i < sum.length; i++) {
            sum[i] += constant;
        }
    }

    private void blend(double[] shares, double moved, double[] blended) {
        System.arraycopy(levels[SCALES - 1], 0, blended, 0, blended.length);
        for (int scale = SCALES - 2; scale >= 0; scale--) {
            if (scale > STEADY) {
                addUnlessMoved(levels[scale], levels[scale + 1], shares[scale], moved, blended);
            } else {
                add(levels[scale], levels[scale + 1], shares[scale], blended);
            }
        }
    }

    private static void add(double[] shorter, double[] longer, double share, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += share * (shorter[i] - longer[i]);
        }
    }

    private static void addUnlessMoved(double[] shorter, double[] longer, double share, double moved, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            double change = shorter[i] - longer[i];
            sum[i] += Math.abs(change) > moved ? change : share * change;
        }
    }
}
