package org.robuststl.decompose.refined;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** The size of the noise, which is the unit of every other setting. */
final class Noise {
    static final int BYTES_PER_SLOT = 4 * Double.BYTES;

    /** Values further than this many sigmas from what is expected are left out of a fit: 1 in 2,000 normal ones. */
    static final double OUTLIER = 3.5;

    /** A median of this many values is within a few percent. */
    private static final int SAMPLE = 1024;
    /** The differences behind each local estimate. */
    private static final int LOCAL = 32;
    /** A local estimate is used once it is this many times the global one: two of its standard errors. */
    private static final double LOCAL_MARGIN = 1.4;
    /** Keeps a noisy stretch in the fit beside one with no noise at all. */
    private static final double LEAST_WEIGHT = 1e-3;
    /** Some units in the last place, for the rounding of sums. */
    private static final double ROUNDING = 0x1p-46;

    /** The sigma of each slot: never below {@link #sigma()}, and above it where the phase or the time is noisier. */
    final double[] local;

    /** The inverse of {@link #local}. */
    final double[] precision;
    /** The weight of each slot in a fit: 1 for a typical one. */
    final double[] weight;

    private final int shortPeriod;
    private final int longPeriod;
    private final int stride;
    private final double[] scratch;
    private final double floor;
    private double measured;
    private double sigma;

    /** The periods are 0 when there is no season. */
    Noise(double[] y, int shortPeriod, int longPeriod) {
        this.shortPeriod = shortPeriod;
        this.longPeriod = longPeriod;
        stride = sampleStride(y.length, longPeriod);
        local = new double[y.length];
        precision = new double[y.length];
        weight = new double[y.length];
        scratch = new double[y.length];
        int count = 0;
        for (int t = 0; t < y.length; t += stride) {
            count = append(Math.abs(y[t]), count);
        }
        double rounding = ROUNDING * Math.max(Quantiles.quantile(scratch, count, 0.9), 0x1p-300);
        floor = Math.max(rounding, quantum(y, Math.max(1, longPeriod)) / 2);
    }

    double sigma() {
        return sigma;
    }

    /** The sigma without the allowance for an unsettled fit. */
    double measured() {
        return measured;
    }

    /** Measures a residual, which is NaN in gaps. The sigma is no less than {@code unsettled}. */
    void measure(double[] residual, double unsettled) {
        int count = 0;
        for (int t = 0; t < residual.length; t += stride) {
            count = append(Math.abs(residual[t]), count);
        }
        sigma = Quantiles.MAD_TO_SIGMA * Quantiles.median(scratch, count);
        if (longPeriod > 0) {
            // A season from few cycles has absorbed some noise, but it cancels between one cycle and the next.
            count = 0;
            for (int t = longPeriod; t < residual.length; t += stride) {
                count = append(Math.abs(residual[t] - residual[t - longPeriod]), count);
            }
            sigma = count == 0 ? sigma : Math.min(2 * sigma, sigmaOfDifferences(count));
        }
        // An estimate from a handful of values is often far too low, and false steps would follow.
        measured = Math.max(sigma * (1 + 6.0 / Math.max(1, count)), floor);
        sigma = Math.max(measured, unsettled);
        Arrays.fill(local, sigma);
        Arrays.fill(precision, 1 / sigma);
        Arrays.fill(weight, 1);
    }

    /** Counts as noise what a season would change by if it ran that many slots early or late. */
    void allowShift(double[] season, int slots) {
        if (slots == 0) {
            return;
        }
        int last = season.length - 1;
        for (int t = 0; t <= last; t++) {
            double early = Math.abs(season[Math.max(0, t - slots)] - season[t]);
            double late = Math.abs(season[Math.min(last, t + slots)] - season[t]);
            local[t] = Math.max(local[t], Math.max(early, late));
        }
        updateWeights();
    }

    /** After {@link #measure}: finds the phases and the times that are noisier. */
    void localise(double[] residual) {
        if (shortPeriod > 0) {
            widenByPhase(residual);
        }
        widenByTime(residual);
        updateWeights();
    }

    /**
     * How many times noisier means of {@code block} slots are than independent noise would make them, in variance and at
     * least 1. Neighbouring blocks are compared, so that a few steps or outliers do not count.
     */
    double inflation(double[] residual, int block) {
        int half = Math.max(1, block / 2);
        int count = 0;
        double[] sums = new double[4];
        double[] weights = new double[4];
        for (int from = 0, i = 0; from + half <= residual.length; from += half, i++) {
            double sum = 0;
            double weight = 0;
            for (int t = from; t < from + half; t++) {
                double z = residual[t] * precision[t];
                if (Math.abs(z) < OUTLIER) {
                    sum += z;
                    weight++;
                }
            }
            sums[i & 3] = sum;
            weights[i & 3] = weight;
            double newer = weight + weights[(i - 1) & 3];
            double older = weights[(i - 2) & 3] + weights[(i - 3) & 3];
            if (i >= 3 && newer > 0 && older > 0) {
                double change = (sum + sums[(i - 1) & 3]) / newer - (sums[(i - 2) & 3] + sums[(i - 3) & 3]) / older;
                scratch[count++] = change * change * newer * older / (newer + older);
            }
        }
        double squaredMadToSigma = Quantiles.MAD_TO_SIGMA * Quantiles.MAD_TO_SIGMA;
        return count == 0 ? 1 : Math.max(1, squaredMadToSigma * Quantiles.median(scratch, count));
    }

    private void updateWeights() {
        for (int t = 0; t < local.length; t++) {
            precision[t] = 1 / local[t];
        }
        for (int t = 0; t < local.length; t++) {
            weight[t] = Math.max(sigma * precision[t] * sigma * precision[t], LEAST_WEIGHT);
        }
    }

    private void widenByPhase(double[] residual) {
        int cycles = residual.length / shortPeriod;
        int groups = Math.max(1, Math.min(shortPeriod, shortPeriod * (cycles - 1) / (2 * LOCAL)));
        groups = Math.min(groups, 24);
        for (int g = 0; g < groups; g++) {
            int from = (int) ((long) g * shortPeriod / groups);
            int to = (int) ((g + 1L) * shortPeriod / groups);
            int every = Math.max(1, (to - from) * cycles / (4 * LOCAL));
            int count = 0;
            int skip = 0;
            for (int start = shortPeriod; start < residual.length; start += shortPeriod) {
                int t = start + from + skip;
                for (; t < Math.min(start + to, residual.length); t += every) {
                    count = append(Math.abs(residual[t] - residual[t - 1]), count);
                }
                skip = Math.max(0, t - start - to);
            }
            double widened = count < LOCAL / 2 ? 0 : sigmaOfDifferences(count);
            if (widened > LOCAL_MARGIN * sigma) {
                for (int start = 0; start + from < local.length; start += shortPeriod) {
                    Arrays.fill(local, start + from, Math.min(start + to, local.length), widened);
                }
            }
        }
    }

    private void widenByTime(double[] residual) {
        int blocks = residual.length / LOCAL;
        for (int b = 0; b < blocks; b++) {
            int from = b * LOCAL;
            int to = b + 1 == blocks ? residual.length : from + LOCAL;
            int large = 0;
            for (int t = from + 1; t < to; t++) {
                large += Math.abs(residual[t] - residual[t - 1]) > LOCAL_MARGIN * local[t] ? 1 : 0;
            }
            if (3 * large < to - from) {
                continue;
            }
            int count = 0;
            for (int t = from + 1; t < to; t++) {
                count = append(Math.abs(residual[t] - residual[t - 1]) / local[t], count);
            }
            double factor = sigmaOfDifferences(count);
            for (int t = from; factor > LOCAL_MARGIN * 1.2 && t < to; t++) {
                local[t] *= factor;
            }
        }
    }

    /**
     * The unit of counts or rounded readings that often tie, else 0. Their median deviation can be 0 although a change
     * by one unit is plain noise.
     */
    private static double quantum(double[] y, int lag) {
        double least = Double.POSITIVE_INFINITY;
        int ties = 0;
        for (int t = lag; t < y.length; t++) {
            double change = Math.abs(y[t] - y[t - lag]);
            ties += change == 0 ? 1 : 0;
            least = change > 0 && change < least ? change : least;
        }
        int pairs = y.length - lag;
        int ups = 0;
        int downs = 0;
        for (int t = lag; 5 * ties > pairs && t < y.length; t++) {
            double change = y[t] - y[t - lag];
            ups += change > 0 && change < 1.5 * least ? 1 : 0;
            downs += change < 0 && change > -1.5 * least ? 1 : 0;
        }
        return Math.min(ups, downs) > Math.max(3, pairs / 25) ? least : 0;
    }

    private double sigmaOfDifferences(int count) {
        return Quantiles.MAD_TO_SIGMA * Quantiles.median(scratch, count) / Math.sqrt(2);
    }

    /** Shares no factor with the period, so that a sample meets every phase. */
    private static int sampleStride(int n, int period) {
        int stride = Math.max(1, n / SAMPLE);
        while (period > 0 && gcd(stride, period) > 1) {
            stride--;
        }
        return stride;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    private int append(double value, int count) {
        scratch[count] = value;
        return Double.isNaN(value) ? count : count + 1;
    }
}
