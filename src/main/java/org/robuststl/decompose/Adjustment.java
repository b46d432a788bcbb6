package org.robuststl.decompose;

import org.robuststl.support.Internal;

/** The paper's step 4, which makes the split unique: no season keeps a level, or what repeats with a shorter period. */
@Internal
public final class Adjustment {
    private Adjustment() {}

    /** Moves values among the seasons and the trend without changing their sum. Periods are ascending. */
    public static void apply(double[] trend, double[][] seasons, int[] periods) {
        int n = trend.length;
        for (int i = seasons.length - 1; i >= 0; i--) {
            int whole = n - n % periods[i];
            for (int j = i - 1; j >= 0; j--) {
                if (periods[i] % periods[j] == 0) {
                    moveRepeating(seasons[i], seasons[j], whole, periods[j]);
                }
            }
            moveRepeating(seasons[i], trend, whole, 1);
        }
    }

    /** Moves the mean at each phase of a period, taken over the first {@code whole} buckets. */
    private static void moveRepeating(double[] from, double[] to, int whole, int period) {
        for (int p = 0; p < period; p++) {
            double sum = 0;
            for (int t = p; t < whole; t += period) {
                sum += from[t];
            }
            double mean = sum * period / whole;
            for (int t = p; t < from.length; t += period) {
                from[t] -= mean;
                to[t] += mean;
            }
        }
    }
}
