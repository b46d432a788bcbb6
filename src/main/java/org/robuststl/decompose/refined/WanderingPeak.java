package org.robuststl.decompose.refined;

import org.robuststl.support.Quantiles;

/**
 * Finds a narrow peak, such as a nightly job, that comes in nearly every cycle but seldom at the same phase. A median
 * across cycles misses it, and shifts cannot be found for a peak that the template lacks.
 */
final class WanderingPeak {
    /** Noise does not reach this many sigmas in cycle after cycle. */
    private static final double PEAK = 5;
    /** The share of cycles that must have the peak. */
    private static final double MOST = 0.7;
    /** The peak's stretch of the cycle must be this many times as often hit as a typical stretch. */
    private static final double CONTRAST = 3;

    private WanderingPeak() {}

    /** Copies such a peak into {@code shape} from the cycle in which it comes at the most usual time. */
    static void seed(double[] x, double[] shape, int radius, double sigma) {
        int period = shape.length;
        int cycles = x.length / period;
        int width = Math.max(3, radius);
        int stretches = period / width;
        if (cycles < 4 || stretches < 4) {
            return;
        }
        double[] hits = new double[stretches];
        int best = 0;
        for (int s = 0; s < stretches; s++) {
            for (int c = 0; c < cycles; c++) {
                hits[s] += peakIn(x, shape, c * period + s * width, 2 * width, sigma) >= 0 ? 1 : 0;
            }
            best = hits[s] > hits[best] ? s : best;
        }
        double found = hits[best];
        if (found < MOST * (cycles - 1) || found < CONTRAST * Quantiles.median(hits, stretches)) {
            return;
        }
        double[] order = new double[cycles];
        int count = 0;
        for (int c = 0; c < cycles; c++) {
            int offset = peakIn(x, shape, c * period + best * width, 2 * width, sigma);
            if (offset >= 0) {
                order[count++] = (double) offset * cycles + c;
            }
        }
        int from = (int) ((long) Quantiles.select(order, count, count / 2) % cycles) * period + best * width;
        for (int t = from; t < Math.min(x.length, from + 2 * width); t++) {
            shape[t % period] += Template.beyond(x[t] - shape[t % period], Noise.OUTLIER * sigma);
        }
    }

    /** The offset of the largest deviation in a stretch, or -1 when none is a peak. */
    private static int peakIn(double[] x, double[] shape, int from, int length, double sigma) {
        int peak = -1;
        double height = PEAK * sigma;
        for (int t = from, p = from % shape.length; t < Math.min(x.length, from + length); t++) {
            if (Math.abs(x[t] - shape[p]) > height) {
                height = Math.abs(x[t] - shape[p]);
                peak = t - from;
            }
            p = p + 1 == shape.length ? 0 : p + 1;
        }
        return peak;
    }
}
