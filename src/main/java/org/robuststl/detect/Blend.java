package org.robuststl.detect;

import org.robuststl.series.GappedSeries;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/** Learns from a sample how to blend {@link Levels} into a forecast: a robust ridge regression. */
final class Blend {
    /** Rows are scaled down beyond twice this quantile of their sizes, so that incidents teach nothing. */
    private static final double USUAL = 0.75;

    private static final int TERMS = Levels.SCALES - 1;

    /** The size up to which a row counts in full. */
    final double cap;

    /** For each scale, the share of its lead over the next that is still there later. */
    final double[] shares;

    /** The forecasts are of {@code target}, {@code lead} values ahead; {@code floor} is the least cap. */
    Blend(Levels levels, double[] target, int lead, int history, double floor) {
        int[] rows = GappedSeries.scatter(Math.min(Levels.SAMPLE, history - lead), history - lead);
        double[][] columns = new double[Levels.SCALES][rows.length];
        for (int scale = 0; scale < Levels.SCALES; scale++) {
            Vectors.gather(levels.at(scale), rows, columns[scale]);
        }
        double[] outcome = later(target, lead, rows);
        double[] sizes = new double[rows.length];
        widen(sizes, outcome, columns[1]);
        Vectors.subtract(outcome, columns[TERMS], outcome);
        for (int term = 0; term < TERMS; term++) {
            widen(sizes, columns[term], columns[term + 1]);
            Vectors.subtract(columns[term], columns[term + 1], columns[term]);
        }
        cap = 2 * Quantiles.quantile(sizes.clone(), rows.length, USUAL) + floor;
        shares = regress(columns, outcome, weights(sizes, cap));
    }

    private static double[] later(double[] target, int lead, int[] rows) {
        double[] later = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            later[k] = target[rows[k] + lead];
        }
        return later;
    }

    private static void widen(double[] sizes, double[] one, double[] other) {
        for (int k = 0; k < sizes.length; k++) {
            sizes[k] = Math.max(sizes[k], Math.abs(one[k] - other[k]));
        }
    }

    private static double[] weights(double[] sizes, double cap) {
        for (int k = 0; k < sizes.length; k++) {
            double size = Math.max(cap, sizes[k]);
            sizes[k] = cap / size / size;
        }
        return sizes;
    }

    /** The ridge weighs as one row of the largest size, and draws the forecast towards the steady level. */
    private static double[] regress(double[][] columns, double[] outcome, double[] weights) {
        double[][] gram = new double[TERMS][TERMS];
        double[] moments = new double[TERMS];
        multiply(outcome, weights);
        for (int a = 0; a < TERMS; a++) {
            multiply(columns[a], weights);
            moments[a] = dot(columns[a], outcome) + (a >= Levels.STEADY ? 1 : 0);
            for (int b = 0; b <= a; b++) {
                gram[a][b] = dot(columns[a], columns[b]) + (a == b ? 1 : 0);
            }
        }
        double[] shares = solve(gram, moments);
        for (int a = 0; a < TERMS; a++) {
            shares[a] = Quantiles.clamp(shares[a], 0, 1);
        }
        return shares;
    }

    private static void multiply(double[] target, double[] factors) {
        for (int k = 0; k < target.length; k++) {
            target[k] *= factors[k];
        }
    }

    private static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int k = 0; k < one.length; k++) {
            sum += one[k] * other[k];
        }
        return sum;
    }

    /**
     * Eliminates from the last unknown up, in place. At this size ojAlgo spends far longer on its objects than on the numbers.
     *
     * @param lower the lower triangle of a positive definite matrix, which needs no pivoting
     */
    static double[] solve(double[][] lower, double[] right) {
        for (int pivot = right.length - 1; pivot > 0; pivot--) {
            for (int row = 0; row < pivot; row++) {
                double factor = lower[pivot][row] / lower[pivot][pivot];
                right[row] -= factor * right[pivot];
                for (int column = 0; column <= row; column++) {
                    lower[row][column] -= factor * lower[pivot][column];
                }
            }
        }
        for (int row = 0; row < right.length; row++) {
            for (int column = 0; column < row; column++) {
                right[row] -= lower[row][column] * right[column];
            }
            right[row] /= lower[row][row];
        }
        return right;
    }
}
