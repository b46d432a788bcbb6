package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** Estimates how far a series routinely goes, from the peaks of its largest separate episodes. */
final class Episodes {
    /** The stretch that is searched is cut into this many blocks. */
    private static final int BLOCKS = 128;

    /** What has happened in this many episodes is routine; fewer may all have been incidents. */
    private static final int ROUTINE = 6;

    /** Peaks in neighbouring blocks are one episode. */
    private static final int NEAR = 1;

    /** In a power-law tail the k-th largest peak is the largest over k to this power. Chosen on real metrics. */
    private static final double EXPONENT = 0.5;

    private Episodes() {}

    /**
     * The record that {@code excursion[from, to)} would have without incidents; at least 0. Each episode suggests one,
     * incidents suggest too much, and so the lowest counts.
     */
    static double routineRecord(double[] excursion, int from, int to) {
        int blocks = Math.min(BLOCKS, to - from);
        if (blocks == 0) {
            return 0;
        }
        long span = (long) to - from;
        double[] peaks = new double[blocks];
        Arrays.setAll(
                peaks, b -> peak(excursion, from + (int) (b * span / blocks), from + (int) ((b + 1) * span / blocks)));
        double usual = Quantiles.median(peaks.clone(), blocks);
        double record = Double.POSITIVE_INFINITY;
        for (int rank = 1; rank <= ROUTINE; rank++) {
            int top = 0;
            for (int b = 1; b < blocks; b++) {
                top = peaks[b] > peaks[top] ? b : top;
            }
            record = Math.min(record, peaks[top] * StrictMath.pow(rank, EXPONENT));
            double high = (peaks[top] + usual) / 2;
            int first = Math.max(0, edge(peaks, top, -1, high) - NEAR);
            int last = Math.min(blocks - 1, edge(peaks, top, 1, high) + NEAR);
            Arrays.fill(peaks, first, last + 1, 0);
        }
        return record;
    }

    /** The last block, going that way, of the run above {@code high}. */
    private static int edge(double[] peaks, int start, int way, double high) {
        int at = start;
        while (at + way >= 0 && at + way < peaks.length && peaks[at + way] > high) {
            at += way;
        }
        return at;
    }

    /** The largest of {@code excursion[from, to)}; at least 0. */
    static double peak(double[] excursion, int from, int to) {
        double peak = 0;
        for (int i = from; i < to; i++) {
            peak = excursion[i] > peak ? excursion[i] : peak;
        }
        return peak;
    }
}
