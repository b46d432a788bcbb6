package org.robuststl.decompose.refined.curve;

import org.robuststl.support.Quantiles;

/**
 * Tells a real step from a stair. Where noise is small, stairs would fit any bend that is too tight for the smooth curve,
 * and each would be reported as a change of level.
 */
final class Sharpness {
    /** The values in each of the four medians around a step. */
    private static final int SAMPLES = 7;
    /** Two and a half standard errors of the jump that they show, in sigmas. */
    private static final double MARGIN = 2.5;
    /** The share of its size that a step must show. It may take some buckets over the rest. */
    private static final double SHOWN = 0.5;

    private final double[] scratch = new double[SAMPLES];

    /** Whether {@code z} plainly lacks a jump of that size at {@code t}, both close up and at that bandwidth. */
    boolean refutes(double[] z, int t, double size, double sigma, double bandwidth) {
        double needed = SHOWN * Math.abs(size) - MARGIN * sigma;
        int stride = (int) Math.max(1, Math.min(bandwidth, z.length / 8.0) / SAMPLES);
        return needed > 0
                && jump(z, t, Math.signum(size), 1) < needed
                && jump(z, t, Math.signum(size), stride) < needed;
    }

    /** The rise across {@code t} in the direction of {@code sign}, less the smaller of the rises beside it; or NaN. */
    private double jump(double[] z, int t, double sign, int stride) {
        int block = SAMPLES * stride;
        double before = sign * level(z, t - block, stride);
        double after = sign * level(z, t, stride);
        double riseBefore = before - sign * level(z, t - 2 * block, stride);
        double riseAfter = sign * level(z, t + block, stride) - after;
        return after - before - (Double.isNaN(riseBefore) || riseAfter < riseBefore ? riseAfter : riseBefore);
    }

    private double level(double[] z, int from, int stride) {
        int count = 0;
        for (int i = 0, t = from + stride / 2; i < SAMPLES; i++, t += stride) {
            if (t >= 0 && t < z.length && !Double.isNaN(z[t])) {
                scratch[count++] = z[t];
            }
        }
        return Quantiles.median(scratch, count);
    }
}
