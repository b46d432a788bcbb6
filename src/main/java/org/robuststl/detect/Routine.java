package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** Compares the newest slots with the largest excursions that the series made before them. */
final class Routine {
    /** The working memory for each slot. */
    static final int BYTES = Integer.BYTES + 2 * Double.BYTES;

    /** Excursions are averaged over 1, 3, 9 and so on up to this many observations: a long one need not be tall. */
    private static final int LONGEST = 27;

    /** They are measured from the trend this many observations earlier, before it could follow them. */
    private static final int LAG = 24;

    /** The last such part of the history is also searched alone, so that a new habit soon becomes routine. */
    private static final int LATELY = 8;

    /** An unusual excursion beats the routine record by this factor. Chosen on real metrics, as were the above. */
    private static final double MARGIN = 1.2;

    /** In sigmas the margin rises to this as the record exceeds that of normal noise: sigmas then mean less. */
    private static final double MARGIN_IN_SIGMAS = 1.8;

    /** The record of a few hundred values of normal noise, in sigmas. */
    private static final double NORMAL_RECORD = 3;

    /** The median excursion is estimated from this many. */
    private static final int SAMPLE = 101;

    private final Fit fit;
    private final int[] slots;
    private final int history;
    private final int first;
    private final double[] excursion;

    /** The newest slots are those in {@code [from, to)}. */
    Routine(Fit fit, int from, int to) {
        this.fit = fit;
        slots = fit.observed(to);
        first = countBefore(from);
        history = countBefore(Math.min(from, fit.fitted()));
        excursion = new double[slots.length];
    }

    private int countBefore(int slot) {
        int at = Arrays.binarySearch(slots, slot);
        return at < 0 ? -at - 1 : at;
    }

    /** Whether the newest slots go further to that side (1 or -1), or stay there longer, than is routine. */
    boolean brokenInSize(int side) {
        double[] trend = fit.trend();
        double[] level = new double[slots.length];
        Arrays.setAll(level, i -> trend[slots[i]] + fit.remainder(slots[i]));
        for (int length = 1; length <= LONGEST; length *= 3) {
            if (length > 1) {
                widen(level, length / 3);
            }
            for (int i = 0; i < slots.length; i++) {
                excursion[i] = side * (level[i] - trend[slots[Math.max(0, i - length - LAG)]]);
            }
            centre();
            if (newest() > MARGIN * routineRecord()) {
                return true;
            }
        }
        return false;
    }

    /** Triples the length of trailing means. A running sum would never forget a wild value. */
    private static void widen(double[] means, int length) {
        for (int i = means.length - 1; i >= 0; i--) {
            means[i] = (means[i] + means[Math.max(0, i - length)] + means[Math.max(0, i - 2 * length)]) / 3;
        }
    }

    /** Whether they go further for the noise of their own level and phase, as a burst at night may. */
    boolean brokenInSigmas(int side, double[] sigma, double[] shifts) {
        for (int i = 0; i < slots.length; i++) {
            int t = slots[i];
            double shift = shifts[t] == 0 ? 0 : side * shifts[t] / sigma[slots[i - 1]];
            excursion[i] = Math.max(shift, side * fit.remainder(t) / sigma[t]);
        }
        double record = routineRecord();
        return newest() > record * Math.max(MARGIN, Math.min(MARGIN_IN_SIGMAS, record / NORMAL_RECORD));
    }

    /** Takes out the median excursion, which steady growth moves away from zero. */
    private void centre() {
        double[] sample = new double[Math.min(SAMPLE, history)];
        Arrays.setAll(sample, i -> excursion[(int) ((long) i * history / sample.length)]);
        double usual = history == 0 ? 0 : Quantiles.median(sample, sample.length);
        for (int i = 0; i < excursion.length; i++) {
            excursion[i] -= usual;
        }
    }

    private double newest() {
        return Episodes.peak(excursion, first, slots.length);
    }

    private double routineRecord() {
        return Math.max(
                Episodes.routineRecord(excursion, 0, history),
                Episodes.routineRecord(excursion, history - history / LATELY, history));
    }
}
