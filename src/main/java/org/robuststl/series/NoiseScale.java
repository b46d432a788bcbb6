package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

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
        GappedSeries errors = series.with(residual);
        // A season from few cycles has absorbed some noise, but it cancels between one cycle and the next.
        int count = longPeriod == 0 ? 0 : errors.sampleChanges(longPeriod, scratch);
        double ofChanges = sigmaOfDifferences(count);
        int sizes = errors.sampleSizes(longPeriod, scratch);
        if (count == 0) {
            sigma = GappedSeries.madSigma(scratch, sizes);
        } else if (2 * Vectors.countAbove(scratch, sizes, ofChanges / 2 / Quantiles.MAD_TO_SIGMA) > sizes) {
            sigma = ofChanges;
        } else {
            sigma = Math.min(2 * GappedSeries.madSigma(scratch, sizes), ofChanges);
        }
        count = longPeriod == 0 ? sizes : count;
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
        int near = Math.min(slots, season.length);
        int far = season.length - near;
        Arrays.fill(scratch, 0, near, season[0]);
        System.arraycopy(season, 0, scratch, near, far);
        widenToGap(season, scratch);
        System.arraycopy(season, near, scratch, 0, far);
        Arrays.fill(scratch, far, season.length, season[season.length - 1]);
        widenToGap(season, scratch);
        updateWeights();
    }

    private void widenToGap(double[] season, double[] shifted) {
        for (int t = 0; t < local.length; t++) {
            local[t] = Math.max(local[t], Math.abs(shifted[t] - season[t]));
        }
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
        int count = blockContrasts(residual, Math.max(1, block / 2));
        double squaredMadToSigma = Quantiles.MAD_TO_SIGMA * Quantiles.MAD_TO_SIGMA;
        return count == 0 ? 1 : Math.max(1, squaredMadToSigma * Quantiles.median(scratch, count));
    }

    /** Writes the squared differences between neighbouring blocks of two halves, in standard errors, and counts them. */
    private int blockContrasts(double[] residual, int half) {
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
        return count;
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
            int count = sampleAtPhases(residual, from, to, Math.max(1, (to - from) * cycles / (4 * LOCAL)));
            double widened = count < LOCAL / 2 ? 0 : sigmaIfAbove(count, LOCAL_MARGIN * sigma);
            for (int start = 0; widened > 0 && start + from < local.length; start += shortPeriod) {
                Arrays.fill(local, start + from, Math.min(start + to, local.length), widened);
            }
        }
    }

    /** Writes one in {@code every} of the changes into the phases {@code [from, to)}, and counts them. */
    private int sampleAtPhases(double[] residual, int from, int to, int every) {
        int count = 0;
        int skip = 0;
        for (int start = shortPeriod; start < residual.length; start += shortPeriod) {
            int t = start + from + skip;
            for (int end = Math.min(start + to, residual.length); t < end; t += every) {
                scratch[count] = Math.abs(residual[t] - residual[t - 1]);
                count += Double.isNaN(scratch[count]) ? 0 : 1;
            }
            skip = Math.max(0, t - start - to);
        }
        return count;
    }

    private void widenByTime(double[] residual) {
        int[] slots = series.slots();
        int blocks = slots.length / LOCAL;
        for (int b = 0; b < blocks; b++) {
            int from = b * LOCAL;
            int to = b + 1 == blocks ? slots.length : from + LOCAL;
            double factor = sigmaIfAbove(relativeChanges(residual, from, to), LOCAL_MARGIN * 1.2);
            for (int t = slots[from]; factor > 0 && t <= slots[to - 1]; t++) {
                local[t] *= factor;
            }
        }
    }

    /** Writes the changes between the observations {@code [from, to)}, in local sigmas, and counts them. */
    private int relativeChanges(double[] residual, int from, int to) {
        int[] slots = series.slots();
        double previous = residual[slots[from]];
        for (int i = from + 1; i < to; i++) {
            scratch[i - from - 1] = Math.abs(residual[slots[i]] - previous) / local[slots[i]];
            previous = residual[slots[i]];
        }
        return to - from - 1;
    }

    /** {@link #sigmaOfDifferences} if it exceeds the bar, else 0. Most do not, which a count shows sooner than a median. */
    private double sigmaIfAbove(int count, double bar) {
        boolean may = 2 * Vectors.countAbove(scratch, count, bar * Math.sqrt(2) / Quantiles.MAD_TO_SIGMA) >= count;
        double found = may ? sigmaOfDifferences(count) : 0;
        return found > bar ? found : 0;
    }

    private double sigmaOfDifferences(int count) {
        return GappedSeries.madSigma(scratch, count) / Math.sqrt(2);
    }
}
