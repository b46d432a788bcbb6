package org.robuststl.period;

import org.robuststl.support.Arena;

/**
 * The periodogram of real values padded with zeros to a power of two. It stands in for ojAlgo's transform on the
 * strength of {@code FourierBenchmark}.
 */
final class Fourier {
    private static final int FINE_ANGLES = 32;

    private final int capacity;
    /** Cosine and sine of -2πk / capacity, interleaved, for a quarter of a turn. */
    private final double[] turns;

    private final double[] work;

    /** Serves every power of two from 8 up to {@code capacity}. */
    Fourier(int capacity, Arena arena) {
        this.capacity = capacity;
        work = arena.doubles(capacity);
        int count = capacity / 4 + 1;
        turns = arena.doubles(2L * count);
        // The angle-sum rule saves all but a few calls of the slow StrictMath functions.
        for (int k = 0; k < count; k++) {
            int fine = k % FINE_ANGLES;
            if (k == fine || fine == 0) {
                turns[2 * k] = StrictMath.cos(2 * Math.PI * k / capacity);
                turns[2 * k + 1] = -StrictMath.sin(2 * Math.PI * k / capacity);
            } else {
                int a = 2 * (k - fine);
                int b = 2 * fine;
                turns[2 * k] = turns[a] * turns[b] - turns[a + 1] * turns[b + 1];
                turns[2 * k + 1] = turns[a] * turns[b + 1] + turns[a + 1] * turns[b];
            }
        }
    }

    /** The smallest size that holds so many values. */
    static int sizeFor(int length) {
        return Math.max(8, Integer.highestOneBit(length - 1) << 1);
    }

    /** The squared magnitudes at 0, 1, …, size / 2 cycles in {@code size} buckets. */
    float[] power(double[] x, int size, Arena arena) {
        int half = size / 2;
        loadFours(x, half);
        int span = 8;
        for (; 4 * span <= size; span *= 4) {
            mergeFours(size, span);
        }
        if (span < size) {
            mergeHalves(half);
        }
        return untangle(half, arena);
    }

    /** Pairs of real values travel as one complex value. They are merged in fours and written in bit-reversed order. */
    private void loadFours(double[] x, int half) {
        double[] z = work;
        int shift = Integer.numberOfLeadingZeros(half) + 1;
        // Reading in order keeps the tests for the padding predictable.
        for (int a = 0; a < half / 2; a += 2) {
            int to = 2 * (Integer.reverse(a / 2) >>> shift);
            double aRe = at(x, a);
            double aIm = at(x, a + 1);
            double bRe = at(x, a + half);
            double bIm = at(x, a + half + 1);
            double cRe = at(x, a + half / 2);
            double cIm = at(x, a + half / 2 + 1);
            double dRe = at(x, a + half + half / 2);
            double dIm = at(x, a + half + half / 2 + 1);
            z[to] = (aRe + bRe) + (cRe + dRe);
            z[to + 1] = (aIm + bIm) + (cIm + dIm);
            z[to + 2] = (aRe - bRe) + (cIm - dIm);
            z[to + 3] = (aIm - bIm) + (dRe - cRe);
            z[to + 4] = (aRe + bRe) - (cRe + dRe);
            z[to + 5] = (aIm + bIm) - (cIm + dIm);
            z[to + 6] = (aRe - bRe) - (cIm - dIm);
            z[to + 7] = (aIm - bIm) - (dRe - cRe);
        }
    }

    private static double at(double[] x, int index) {
        return index < x.length ? x[index] : 0;
    }

    /** Merges two transforms of {@code span} doubles. The second quarter of a turn is the first, rotated. */
    private void mergeHalves(int span) {
        int stride = capacity / span;
        for (int j = 0; j < span / 2; j += 2) {
            butterfly(j, j + span, turns[j * stride], turns[j * stride + 1]);
            butterfly(j + span / 2, j + span / 2 + span, turns[j * stride + 1], -turns[j * stride]);
        }
    }

    private void butterfly(int a, int b, double cos, double sin) {
        double[] z = work;
        double re = z[b] * cos - z[b + 1] * sin;
        double im = z[b] * sin + z[b + 1] * cos;
        z[b] = z[a] - re;
        z[b + 1] = z[a + 1] - im;
        z[a] += re;
        z[a + 1] += im;
    }

    /** Merges each four transforms of {@code span} doubles into one. */
    private void mergeFours(int size, int span) {
        double[] z = work;
        int stride = capacity / (2 * span);
        for (int start = 0; start < size; start += 4 * span) {
            for (int j = 0; j < span; j += 2) {
                double c1 = turns[j * stride];
                double s1 = turns[j * stride + 1];
                double c2 = c1 * c1 - s1 * s1;
                double s2 = 2 * c1 * s1;
                double c3 = c1 * c2 - s1 * s2;
                double s3 = c1 * s2 + s1 * c2;
                int a = start + j;
                int b = a + span;
                int c = b + span;
                int d = c + span;
                double bRe = z[b] * c2 - z[b + 1] * s2;
                double bIm = z[b] * s2 + z[b + 1] * c2;
                double cRe = z[c] * c1 - z[c + 1] * s1;
                double cIm = z[c] * s1 + z[c + 1] * c1;
                double dRe = z[d] * c3 - z[d + 1] * s3;
                double dIm = z[d] * s3 + z[d + 1] * c3;
                double sumRe = z[a] + bRe;
                double sumIm = z[a + 1] + bIm;
                double gapRe = z[a] - bRe;
                double gapIm = z[a + 1] - bIm;
                z[a] = sumRe + (cRe + dRe);
                z[a + 1] = sumIm + (cIm + dIm);
                z[b] = gapRe + (cIm - dIm);
                z[b + 1] = gapIm - (cRe - dRe);
                z[c] = sumRe - (cRe + dRe);
                z[c + 1] = sumIm - (cIm + dIm);
                z[d] = gapRe - (cIm - dIm);
                z[d + 1] = gapIm + (cRe - dRe);
            }
        }
    }

    /** Separates the transforms of the even and the odd values and joins them into that of the whole. */
    private float[] untangle(int half, Arena arena) {
        double[] z = work;
        float[] power = arena.floats(half + 1);
        int stride = capacity / half;
        for (int k = 0; k <= half / 2; k++) {
            int mirror = 2 * ((half - k) & (half - 1));
            double evenRe = z[2 * k] + z[mirror];
            double evenIm = z[2 * k + 1] - z[mirror + 1];
            double oddRe = z[2 * k + 1] + z[mirror + 1];
            double oddIm = z[mirror] - z[2 * k];
            double re = oddRe * turns[k * stride] - oddIm * turns[k * stride + 1];
            double im = oddRe * turns[k * stride + 1] + oddIm * turns[k * stride];
            power[k] = 0.25f * (float) ((evenRe + re) * (evenRe + re) + (evenIm + im) * (evenIm + im));
            power[half - k] = 0.25f * (float) ((evenRe - re) * (evenRe - re) + (evenIm - im) * (evenIm - im));
        }
        return power;
    }
}
