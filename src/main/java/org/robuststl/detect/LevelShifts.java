package org.robuststl.detect;

/** Picks, from the steps of the trend, those that are changes of level. */
final class LevelShifts {
    /** Steps the same way and at most this many observations apart are one change. */
    private static final int NEAR = 2;

    /** A shift that lasts needs this share of the threshold: it has many slots to show in, where an anomaly has one. */
    private static final double OF_THRESHOLD = 0.5;

    /** The observations on each side over which the level must differ. */
    private static final int LASTS = 8;

    private final Fit fit;
    private final int[] slots;

    private LevelShifts(Fit fit, int[] slots) {
        this.fit = fit;
        this.slots = slots;
    }

    /** The signed size of each shift on its first slot, and 0 elsewhere. */
    static double[] of(Fit fit, int[] slots, double[] sigma, double threshold) {
        LevelShifts judge = new LevelShifts(fit, slots);
        double[] shifts = new double[fit.size()];
        int first = 1;
        while (first < slots.length) {
            double size = judge.step(first);
            int last = first;
            if (size != 0) {
                for (int i = first + 1; i < slots.length && i <= last + NEAR && judge.step(i) * size >= 0; i++) {
                    size += judge.step(i);
                    last = judge.step(i) == 0 ? last : i;
                }
                double band = threshold * sigma[slots[first - 1]];
                if (judge.counts(first, last, size, band)) {
                    shifts[slots[judge.start(first, size, Math.min(Math.abs(size) / 4, OF_THRESHOLD * band))]] = size;
                }
            }
            first = last + 1;
        }
        return shifts;
    }

    private boolean counts(int first, int last, double size, double band) {
        // A step as large as an anomaly has left the remainder: however short, it would vanish if unreported.
        return Math.abs(size) > band || (Math.abs(size) > OF_THRESHOLD * band && lasts(first, last, size));
    }

    /** Skips the slight steps that may lead a change, and a value that the trend left behind on the old level. */
    private int start(int first, double size, double slight) {
        int at = first;
        double sum = step(at);
        while (Math.abs(sum) < slight) {
            sum += step(++at);
        }
        return at + 1 < slots.length && lead(at, at + 1, size) < 0 ? at + 1 : at;
    }

    /** Whether most values before the change lie on the old side of its midpoint, and most after it on the new. */
    private boolean lasts(int first, int last, double size) {
        return lead(Math.max(0, first - LASTS), first, -size) > 1
                && lead(last, Math.min(slots.length, last + LASTS), size) > 1;
    }

    /** How many more values go with the trend than lag half of that change behind it. */
    private int lead(int from, int to, double change) {
        int lead = 0;
        for (int i = from; i < to; i++) {
            lead += fit.remainder(slots[i]) / change > -0.5 ? 1 : -1;
        }
        return lead;
    }

    private double step(int observation) {
        return fit.steps()[slots[observation]];
    }
}
