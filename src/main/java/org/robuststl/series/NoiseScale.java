package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/** The robust scale of a fit's residual, overall and slot by slot. It is the unit of every setting of the fit. */
@Internal
public final class NoiseScale {
    /** Values further than this many sigmas from what is expected are left out of a fit: 1 in 2,000 normal ones. */
    public static final double OUTLIER = 3.5;

    /** The pairs of blocks from which correlation is measured, to within about an eighth. */
    private static final int PAIRS = 320;
    /** The differences behind each local estimate. */
    private static final int LOCAL = 32;
    /** A local estimate is used once it is this many times the global one: two of its standard errors. */
    private static final double LOCAL_MARGIN = 1.4;
    /** Keeps a noisy stretch in the fit beside one with no noise at all. */
    private static final double LEAST_WEIGHT = 1e-3;
    /** The least sigma of counts, in their unit. Rare counts are skewed: cutting off the 2s would bias their mean. */
    private static final double OF_QUANTUM = 0.8;
    /** Some units in the last place, for the rounding of sums. */
    private static final double ROUNDING = 0x1p-46;

    /** The sigma of each slot: never below {@link #sigma()}, and above it where the phase or the time is noisier. */
    public final double[] local;

    /** The inverse of {@link #local}. */
    public final double[] precision;
    /** The weight of each slot in a fit: 1 for a typical one. */
    public final double[] weight;

    private final GappedSeries series;
    private final int shortPeriod;
    private final int longPeriod;
    private final double[] scratch;
    private double floor;
    private double measured;
    private double sigma;

    /** The periods are 0 when there is no season. */
    public NoiseScale(GappedSeries y, int shortPeriod, int longPeriod, Arena arena) {
        series = y;
        this.shortPeriod = shortPeriod;
        this.longPeriod = longPeriod;
        local = arena.doubles(y.length());
        precision = arena.doubles(y.length());
        weight = arena.doubles(y.length());
        scratch = arena.doubles(y.length());
        int count = y.sampleSizes(longPeriod, scratch);
        double rounding = ROUNDING * Math.max(Quantiles.quantile(scratch, count, 0.9), 0x1p-300);
        floor = Math.max(rounding, OF_QUANTUM * y.quantum(longPeriod));
    }

    /** No later measurement is lower than this. */
    public void raiseFloor(double least) {
        floor = Math.max(floor, least);
    }

    public double sigma() {
        return sigma;
    }

    /** The sigma without the allowance for an unsettled fit. */
    public double measured() {
        return measured;
    }

    /** Measures a residual, which is NaN in gaps. The sigma is no less than {@code unsettled}. */
    public void measure(double[] residual, double unsettled) {
        int count = series.with(residual).sampleSizes(longPeriod, scratch);
        sigma = GappedSeries.madSigma(scratch, count);
        if (longPeriod > 0) {
            // A season from few cycles has absorbed some noise, but it cancels between one cycle and the next.
            count = series.with(residual).sampleChanges(longPeriod, scratch);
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
    public void allowShift(double[] season, int slots) {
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
    public void localise(double[] residual) {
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
    public double inflation(double[] residual, int block) {
        int half = Math.max(1, block / 2);
        int halves = residual.length / half;
        // Short blocks are so many that a sample of pairs will do, and it need not overlap.
        int stride = halves < 4 * PAIRS ? 1 : halves / PAIRS;
        int count = 0;
        double[] sums = new double[4];
        double[] weights = new double[4];
        for (int i = 0, sinceSkip = 0; i < halves; i++) {
            double sum = 0;
            int inliers = 0;
            for (int t = i * half; t < (i + 1) * half; t++) {
                double z = residual[t] * precision[t];
                if (Math.abs(z) < OUTLIER) {
                    sum += z;
                    inliers++;
                }
            }
            sums[i & 3] = sum;
            weights[i & 3] = inliers;
            if (++sinceSkip >= 4) {
                double newer = inliers + weights[(i - 1) & 3];
                double older = weights[(i - 2) & 3] + weights[(i - 3) & 3];
                double change = (sum + sums[(i - 1) & 3]) * older - (sums[(i - 2) & 3] + sums[(i - 3) & 3]) * newer;
                if (newer > 0 && older > 0) {
                    scratch[count++] = change * change / (newer * older * (newer + older));
                }
                if (stride > 1) {
                    i += stride - 4;
                    sinceSkip = 0;
                }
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
        int[] slots = series.slots();
        int blocks = slots.length / LOCAL;
        for (int b = 0; b < blocks; b++) {
            int from = b * LOCAL;
            int to = b + 1 == blocks ? slots.length : from + LOCAL;
            int count = 0;
            int large = 0;
            for (int i = from + 1; i < to; i++) {
                scratch[count] = Math.abs(residual[slots[i]] - residual[slots[i - 1]]) / local[slots[i]];
                large += scratch[count++] > LOCAL_MARGIN ? 1 : 0;
            }
            double factor = 3 * large < to - from ? 1 : sigmaOfDifferences(count);
            for (int t = slots[from]; factor > LOCAL_MARGIN * 1.2 && t <= slots[to - 1]; t++) {
                local[t] *= factor;
            }
        }
    }

    private double sigmaOfDifferences(int count) {
        return GappedSeries.madSigma(scratch, count) / Math.sqrt(2);
    }

    private int append(double value, int count) {
        scratch[count] = value;
        return Double.isNaN(value) ? count : count + 1;
    }
}
