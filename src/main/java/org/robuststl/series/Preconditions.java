package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Internal;

/** What the public entry points of the stages ask of their arguments. */
@Internal
public final class Preconditions {
    private Preconditions() {}

    /** For a decomposition: no infinity, a value at both ends, and two cycles of each period. */
    public static void check(double[] y, int[] periods) {
        checkFinite(y);
        if (y.length == 0 || Double.isNaN(y[0]) || Double.isNaN(y[y.length - 1])) {
            throw new IllegalArgumentException("[y] must have a value in its first and its last bucket");
        }
        checkPeriods("periods", periods);
        if (periods.length > 0 && periods[periods.length - 1] > y.length / 2) {
            throw new IllegalArgumentException(
                    "[y] has " + y.length + " buckets, fewer than two cycles of [" + periods[periods.length - 1] + "]");
        }
    }

    public static void checkFinite(double[] y) {
        for (int t = 0; t < y.length; t++) {
            if (Double.isInfinite(y[t])) {
                throw new IllegalArgumentException("[y] is infinite at index " + t + "; mark a gap with NaN");
            }
        }
    }

    public static void checkPeriods(String name, int[] periods) {
        for (int i = 0; i < periods.length; i++) {
            if (periods[i] <= (i == 0 ? 1 : periods[i - 1])) {
                throw new IllegalArgumentException(
                        "[" + name + "] must be ascending and at least 2, but was " + Arrays.toString(periods));
            }
        }
    }
}
