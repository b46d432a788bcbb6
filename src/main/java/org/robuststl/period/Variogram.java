package org.robuststl.period;

/**
 * Proposes a period with few cycles, whose harmonics lie too close together for a spectrum to tell them from the
 * background: the lag at which the variogram of a coarse copy of the series dips.
 */
final class Variogram {
    static final int MOST_CYCLES = 8;

    private static final int POINTS = 160;
    /** The series must differ from itself at the lag by less than this share of what it does at shorter ones. */
    private static final double ALIKE = 0.6;

    /** A longer lag may be a multiple, and must beat a shorter one by this factor. */
    private static final double MULTIPLE = 0.7;

    private Variogram() {}

    /** The lag in buckets, or 0. The series has no gaps. */
    static int bestLag(double[] x) {
        int width = Math.max(1, x.length / POINTS);
        int n = x.length / width;
        double[] coarse = new double[n];
        for (int i = 0; i < n; i++) {
            for (int t = i * width; t < (i + 1) * width; t++) {
                coarse[i] += x[t];
            }
        }
        double[] variogram = new double[n / 2 + 2];
        double shorter = 0;
        double lowest = ALIKE;
        int best = 0;
        for (int lag = 1; lag < variogram.length; lag++) {
            variogram[lag] = variance(coarse, lag);
            int dip = lag - 1;
            boolean dips = dip >= 2 && variogram[dip] < variogram[dip - 1] && variogram[dip] <= variogram[lag];
            if (dips && dip * MOST_CYCLES >= n && variogram[dip] * dip < lowest * shorter) {
                lowest = MULTIPLE * variogram[dip] * dip / shorter;
                best = dip;
            }
            shorter += variogram[lag];
        }
        if (best == 0) {
            return 0;
        }
        double lag = best + Harmonics.vertex(variogram[best - 1], variogram[best], variogram[best + 1]);
        return (int) Math.min(x.length / 2, Math.round(width * lag));
    }

    /** Compares rises over a short stretch and not values, so that drift and steps add little. */
    private static double variance(double[] x, int lag) {
        int stretch = Math.max(1, x.length / (3 * MOST_CYCLES));
        int count = x.length - lag - stretch;
        double sum = 0;
        for (int i = 0; i < count; i++) {
            double change = (x[i + lag + stretch] - x[i + lag]) - (x[i + stretch] - x[i]);
            sum += change * change;
        }
        return sum / count;
    }
}
