package org.robuststl.detect;

import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.OjAlgo;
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

    /** Rows are scaled down beyond twice this quantile of their sizes, so that incidents teach nothing. */
    private static final double USUAL = 0.75;

    /** A long level that is this many times that size behind has been left for good. */
    private static final double MOVED = 3;

    private final double[][] levels = new double[SCALES][];

    Levels(double[] values, Arena arena) {
        levels[0] = values;
        double[] older = arena.doubles(values.length);
        for (int scale = 1, lag = 1; scale < SCALES; scale++, lag *= 3) {
            double[] shorter = levels[scale - 1];
            levels[scale] = arena.doubles(values.length);
            delay(shorter, lag, 2 * lag, levels[scale]);
            delay(shorter, 2 * lag, 2 * lag, older);
            median(shorter, older, levels[scale]);
        }
    }

    /** Copies {@code source} that many places later, but the first few as they are. */
    private static void delay(double[] source, int lag, int few, double[] target) {
        System.arraycopy(source, 0, target, 0, Math.min(few, source.length));
        if (few < source.length) {
            System.arraycopy(source, few - lag, target, few, source.length - few);
        }
    }

    /** The JIT vectorises only a loop that reads all its arrays at one index. */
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
        int count = Math.min(SAMPLE, history - lead);
        double[] sizes = sizes(target, lead, history, count);
        double cap = 2 * Quantiles.quantile(sizes.clone(), count, USUAL) + floor;
        double[] lasting = lasting(target, lead, history, sizes, cap);
        int n = target.length;
        blend(lasting, MOVED * cap, forecast);
        System.arraycopy(forecast, 0, forecast, lead, n - lead);
        System.arraycopy(target, 0, forecast, 0, lead);
        double[] errors = new double[count];
        for (int k = 0; k < count; k++) {
            int i = lead + GappedSeries.scattered(k, history - lead);
            errors[k] = target[i] - forecast[i];
        }
        double bias = Quantiles.median(errors, count);
        for (int i = lead; i < n; i++) {
            forecast[i] += bias;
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

    /** The largest number in each row of the regression. */
    private double[] sizes(double[] target, int lead, int history, int count) {
        double[] sizes = new double[count];
        for (int k = 0; k < count; k++) {
            int i = GappedSeries.scattered(k, history - lead);
            double size = Math.abs(target[i + lead] - levels[1][i]);
            for (int scale = 0; scale < SCALES - 1; scale++) {
                size = Math.max(size, Math.abs(levels[scale][i] - levels[scale + 1][i]));
            }
            sizes[k] = size;
        }
        return sizes;
    }

    /** For each scale, the share of its lead over the next that is still there later: a ridge regression. */
    private double[] lasting(double[] target, int lead, int history, double[] sizes, double cap) {
        int terms = SCALES - 1;
        double[] gram = new double[terms * terms];
        double[] moments = new double[terms];
        double[] row = new double[terms];
        for (int k = 0; k < sizes.length; k++) {
            int i = GappedSeries.scattered(k, history - lead);
            double size = Math.max(cap, sizes[k]);
            double weight = cap / size / size;
            double outcome = weight * (target[i + lead] - levels[terms][i]);
            for (int a = 0; a < terms; a++) {
                row[a] = weight * (levels[a][i] - levels[a + 1][i]);
                moments[a] += row[a] * outcome;
                for (int b = 0; b <= a; b++) {
                    gram[a * terms + b] += row[a] * row[b];
                }
            }
        }
        return solve(gram, moments);
    }

    /** The ridge weighs as one row of the largest size, and draws the forecast towards the steady level. */
    private static double[] solve(double[] lowerGram, double[] moments) {
        OjAlgo.confine();
        int terms = moments.length;
        R064Store left = R064Store.FACTORY.make(terms, terms);
        R064Store right = R064Store.FACTORY.make(terms, 1);
        for (int a = 0; a < terms; a++) {
            right.set(a, 0, moments[a] + (a >= STEADY ? 1 : 0));
            for (int b = 0; b < terms; b++) {
                left.set(a, b, lowerGram[Math.max(a, b) * terms + Math.min(a, b)] + (a == b ? 1 : 0));
            }
        }
        Cholesky<Double> cholesky = Cholesky.R064.make(left);
        cholesky.decompose(left);
        MatrixStore<Double> solution = cholesky.getSolution(right);
        double[] shares = new double[terms];
        for (int a = 0; a < terms; a++) {
            shares[a] = Math.max(0, Math.min(1, solution.doubleValue(a, 0)));
        }
        return shares;
    }
}
