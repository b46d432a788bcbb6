package org.robuststl.detect;

/** Picks, from the steps of the trend, those that are large and that last. */
final class LevelShifts {
    /** Steps the same way and at most this many observations apart are one change. */
    private static final int NEAR = 2;

    /** A shift needs this share of the threshold: it has many slots to show in, where an anomaly has one. */
    private static final double OF_THRESHOLD = 0.5;

    /** The observations on each side over which the level must differ. */
    private static final int LASTS = 8;

    private LevelShifts() {}

    /** The signed size of each shift on its first slot, and 0 elsewhere. */
    static double[] of(Fit fit, int[] slots, double[] sigma, double threshold) {
        double[] shifts = new double[fit.size()];
        double[] steps = fit.steps();
        int first = 1;
        while (first < slots.length) {
            double size = steps[slots[first]];
            int last = first;
            if (size != 0) {
                for (int i = first + 1; i < slots.length && i <= last + NEAR && steps[slots[i]] * size >= 0; i++) {
                    size += steps[slots[i]];
                    last = steps[slots[i]] == 0 ? last : i;
                }
                double least = OF_THRESHOLD * threshold * sigma[slots[first - 1]];
                if (Math.abs(size) > least && lasts(fit, slots, first, last, size)) {
                    shifts[slots[start(steps, slots, first, Math.min(Math.abs(size) / 4, least))]] = size;
                }
            }
            first = last + 1;
        }
        return shifts;
    }

    /** Skips the slight steps that may lead a change. */
    private static int start(double[] steps, int[] slots, int first, double slight) {
        int at = first;
        double sum = steps[slots[at]];
        while (Math.abs(sum) < slight) {
            sum += steps[slots[++at]];
        }
        return at;
    }

    /** Whether most values before the change lie on the old side of its midpoint, and most after it on the new. */
    private static boolean lasts(Fit fit, int[] slots, int first, int last, double size) {
        double middle = fit.trend()[slots[last]] - size / 2;
        return votes(fit, slots, Math.max(0, first - LASTS), first, middle, -size) > 1
                && votes(fit, slots, last, Math.min(slots.length, last + LASTS), middle, size) > 1;
    }

    private static int votes(Fit fit, int[] slots, int from, int to, double middle, double side) {
        int votes = 0;
        for (int i = from; i < to; i++) {
            votes += (fit.trend()[slots[i]] + fit.remainder(slots[i]) - middle) * side > 0 ? 1 : -1;
        }
        return votes;
    }
}
