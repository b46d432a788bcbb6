package org.robuststl.support;

/** Sorts many short columns at once. No branch depends on the data, and the JIT vectorises the loop along the rows. */
@Internal
public final class SortingNetwork {
    /** Narrower rows gain nothing from vector instructions. */
    public static final int LEAST_WIDTH = 96;

    private SortingNetwork() {}

    /** Sorts each column, ascending, by Batcher's merge exchange. A column with a NaN becomes all NaN. */
    public static void sortColumns(double[][] rows) {
        int top = Integer.highestOneBit(Math.max(0, rows.length - 1));
        for (int bit = top; bit > 0; bit /= 2) {
            exchange(rows, bit, 0, bit);
            for (int span = top; span > bit; span /= 2) {
                exchange(rows, bit, bit, span - bit);
            }
        }
    }

    private static void exchange(double[][] rows, int bit, int wanted, int distance) {
        for (int i = 0; i + distance < rows.length; i++) {
            if ((i & bit) == wanted) {
                order(rows[i], rows[i + distance]);
            }
        }
    }

    private static void order(double[] low, double[] high) {
        for (int i = 0; i < low.length; i++) {
            double one = low[i];
            double other = high[i];
            low[i] = Math.min(one, other);
            high[i] = Math.max(one, other);
        }
    }
}
