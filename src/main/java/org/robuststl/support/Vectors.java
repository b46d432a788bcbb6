package org.robuststl.support;

/**
 * The loops over whole arrays that several stages share.
 *
 * <p>The JIT compiles a method with a long loop together with all that it calls, and only once that loop has run often.
 * So a loop over buckets belongs in a small method of its own, and best here, where every caller warms it up. It is
 * vectorised only if it reads all its arrays at one index.
 */
@Internal
public final class Vectors {
    private Vectors() {}

    public static void add(double[] target, double factor, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    /** Returns {@code difference}, which may be one of the other two. */
    public static double[] subtract(double[] from, double[] less, double[] difference) {
        for (int i = 0; i < difference.length; i++) {
            difference[i] = from[i] - less[i];
        }
        return difference;
    }

    /** The sum of the products, over the length of {@code a}. */
    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds the straight line through 0 that rises by {@code slope} with each index. */
    public static void addLine(double[] target, double slope) {
        for (int i = 0; i < target.length; i++) {
            target[i] += slope * i;
        }
    }

    /** Fills {@code target} with {@code source} at each of the indices, and returns it. */
    public static double[] gather(double[] source, int[] indices, double[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = source[indices[i]];
        }
        return target;
    }

    /** The first index from {@code from} on whose value is not 0, or the length. */
    public static int nextNonZero(double[] values, int from) {
        int at = from;
        while (at < values.length && values[at] == 0) {
            at++;
        }
        return at;
    }

    /** The sum of the sizes of {@code values[from, to)}, none of which counts for more than the cap. */
    public static double cappedSum(double[] values, int from, int to, double cap) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += Math.min(Math.abs(values[i]), cap);
        }
        return sum;
    }

    /** How many of {@code values[0, count)} exceed the bar. */
    public static int countAbove(double[] values, int count, double bar) {
        int above = 0;
        for (int i = 0; i < count; i++) {
            above += values[i] > bar ? 1 : 0;
        }
        return above;
    }
}
