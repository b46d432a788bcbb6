package org.robuststl.period;

import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** Takes steps out of a series altogether, seasonal edges among them, to uncover a weak and smooth season. */
final class StepRemover {
    /** A step is the difference of the means of this many values on either side. */
    private static final int WINDOW = 8;
    /** In medians of that difference: 4.7 sigmas, which normal noise reaches once in 400,000 buckets. */
    private static final double LIMIT = 7;

    private StepRemover() {}

    /**
     * Says how many steps it removed.
     *
     * @param observed those that are observed
     * @param level at each of those, a median that ignores bursts
     */
    static int remove(double[] x, int[] observed, double[] level, double negligible, Arena arena) {
        int n = observed.length;
        if (n < 3 * WINDOW) {
            return 0;
        }
        double[] rise = arena.doubles(n);
        double sum = 0;
        for (int i = 0; i < WINDOW; i++) {
            sum += x[observed[i + WINDOW]] - x[observed[i]];
        }
        double[] sizes = arena.doubles(n - 2 * WINDOW);
        for (int i = WINDOW; i < n - WINDOW; i++) {
            rise[i] = sum / WINDOW;
            sizes[i - WINDOW] = Math.abs(rise[i]);
            sum += x[observed[i + WINDOW]] - 2 * x[observed[i]] + x[observed[i - WINDOW]];
        }
        double limit = LIMIT * Quantiles.median(sizes, sizes.length);
        // Twice what the window spans on average; beyond it lies a gap, across which anything may happen.
        long longest = 4L * WINDOW * x.length / n;
        int steps = 0;
        double removed = 0;
        for (int i = WINDOW; i < n && limit > negligible; i++) {
            if (Math.abs(rise[i]) > limit
                    && isLargestNearby(rise, i)
                    && lasts(level, i, rise[i])
                    && observed[i + WINDOW - 1] - observed[i - WINDOW] < longest) {
                removed += rise[i];
                steps++;
            }
            x[observed[i]] -= removed;
        }
        return steps;
    }

    /** Half of a step is still there two windows later, unlike the rise of a burst. */
    private static boolean lasts(double[] level, int at, double rise) {
        return 2 * (level[Math.min(level.length - 1, at + 2 * WINDOW)] - level[Math.max(0, at - 2 * WINDOW)]) / rise
                > 1;
    }

    private static boolean isLargestNearby(double[] rise, int at) {
        double size = Math.abs(rise[at]);
        for (int away = 1; away < WINDOW; away++) {
            if (Math.abs(rise[at - away]) >= size || Math.abs(rise[at + away]) > size) {
                return false;
            }
        }
        return true;
    }
}
