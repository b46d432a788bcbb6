package org.robuststl.detect;

import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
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

    /** The regression learns from this many values. */
    private static final int SAMPLE = 384;

    /** Rows are scaled down beyond twice this quantile of their sizes, so that incidents teach nothing. */
    private static final double USUAL = 0.75;

    /** A long level that is this many times that size behind has been left for good. */
    private static final double MOVED = 3;

    private final double[][] levels = new double[SCALES][];

    Levels(double[] values, Arena arena) {
        levels[0] = values;
        for (int scale = 1, lag = 1; scale < SCALES; scale++, lag *= 3) {
            double[] shorter = levels[scale - 1];
            double[] longer = arena.copyOf(shorter);
            for (int i = 2 * lag; i < longer.length; i++) {
                longer[i] = Quantiles.medianOfThree(shorter[i], shorter[i - lag], shorter[i - 2 * lag]);
            }
            levels[scale] = longer;
        }
    }

    /** The level over {@code 3^scale} values. */
    double[] at(int scale) {
        return levels[scale];
    }

    /** The k-th of a sample from {@code [from, to)}. Multiples of the golden ratio fall in step with no period. */
    static int pick(int k, int from, int to) {
        return from + (int) ((((k * 0x9E3779B9L) & 0xFFFFFFFFL) * (to - from)) >>> 32);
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
        System.arraycopy(target, 0, forecast, 0, lead);
        System.arraycopy(levels[SCALES - 1], 0, forecast, lead, n - lead);
        for (int scale = SCALES - 2; scale >= 0; scale--) {
            double share = lasting[scale];
            double[] shorter = levels[scale];
            double[] longer = levels[scale + 1];
            double moved = scale > STEADY ? MOVED * cap : Double.POSITIVE_INFINITY;
            for (int i = 0; i < n - lead; i++) {
                double change = shorter[i] - longer[i];
                forecast[i + lead] += Math.abs(change) > moved ? change : share * change;
            }
        }
        double[] errors = new double[count];
        for (int k = 0; k < count; k++) {
            int i = pick(k, lead, history);
            errors[k] = target[i] - forecast[i];
        }
        double bias = Quantiles.median(errors, count);
        for (int i = lead; i < n; i++) {
            forecast[i] += bias;
        }
    }

    /** The largest number in each row of the regression. */
    private double[] sizes(double[] target, int lead, int history, int count) {
        double[] sizes = new double[count];
        for (int k = 0; k < count; k++) {
            int i = pick(k, 0, history - lead);
            sizes[k] = Math.abs(target[i + lead] - levels[1][i]);
            for (int scale = 0; scale < SCALES - 1; scale++) {
                sizes[k] = Math.max(sizes[k], Math.abs(levels[scale][i] - levels[scale + 1][i]));
            }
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
            int i = pick(k, 0, history - lead);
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
