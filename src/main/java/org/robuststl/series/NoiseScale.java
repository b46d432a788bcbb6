package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;
import org.robuststl.support.Vectors;

/** The robust scale of a fit's residual, overall and bucket by bucket. It is the unit of every setting of the fit. */
@Internal
public final class NoiseScale {
    /** Values further than this many sigmas from what is expected are left out of a fit: 1 in 2,000 normal ones. */
    public static final double OUTLIER = 3.5;

    /** A median of this many values is within a few percent. */
    private static final int SAMPLE = 1200;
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

    /** The sigma of each bucket: never below {@link #sigma()}, and above it where the phase or the time is noisier. */
    public final double[] local;

    /** The inverse of {@link #local}. */
    public final double[] precision;
    /** The weight of each bucket in a fit: 1 for a typical one. */
    public final double[] weight;

    private final GappedSeries series;
    private final int shortPeriod;
    private final int longPeriod;
    private final double[] scratch;
    private final int[] sample;
    /** Of the last four half blocks. */
    private final double[] sums = new double[4];

    private final double[] weights = new double[4];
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
        sample = y.sample(SAMPLE, arena);
        int count = sampleSizes(y.values());
        double rounding = ROUNDING * Math.max(Quantiles.quantile(scratch, count, 0.9), 0x1p-300);
        floor = Math.max(rounding, OF_QUANTUM * y.quantum(longPeriod));
    }

    /** The weight of a value that is so many sigmas from what is expected: it fades out around {@link #OUTLIER}. */
    public static double inlier(double sigmas) {
        double size = Math.abs(sigmas);
        return size < OUTLIER - 1 ? 1 : Ramp.of(size, OUTLIER + 1, OUTLIER - 1);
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
        // A season from few cycles has absorbed some noise, but it cancels between one cycle and the next.
        int count = longPeriod == 0 ? 0 : sampleChanges(residual);
        double ofChanges = sigmaOfDifferences(count);
        int sizes = sampleSizes(residual);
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

    private int sampleSizes(double[] values) {
        for (int i = 0; i < sample.length; i++) {
            scratch[i] = Math.abs(values[sample[i]]);
        }
        return sample.length;
    }

    private int sampleChanges(double[] values) {
        int count = 0;
        for (int t : sample) {
            scratch[count] = t < longPeriod ? Double.NaN : Math.abs(values[t] - values[t - longPeriod]);
            count += Double.isNaN(scratch[count]) ? 0 : 1;
        }
        return count;
    }

    /** Counts as noise what a season would change by if it ran that many buckets early or late. */
    public void allowShift(double[] season, int buckets) {
        if (buckets == 0) {
            return;
        }
        int near = Math.min(buckets, season.length);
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
     * How many times noisier means of {@code block} buckets are than independent noise would make them, in variance and
     * at least 1. Neighbouring blocks are compared, so that a few steps or outliers do not count.
     */
    public double inflation(double[] residual, int block) {
        int count = blockContrasts(residual, Math.max(1, block / 2));
        double squaredMadToSigma = Quantiles.MAD_TO_SIGMA * Quantiles.MAD_TO_SIGMA;
        return count == 0 ? 1 : Math.max(1, squaredMadToSigma * Quantiles.median(scratch, count));
    }

    /** Writes the squared differences between neighbouring blocks of two halves, in standard errors, and counts them. */
    private int blockContrasts(double[] residual, int half) {
        Blocks halves = series.blocks(half);
        // Short blocks are so many that a sample of pairs will do, and it need not overlap.
        int stride = residual.length / half < 4 * PAIRS ? 1 : residual.length / half / PAIRS;
        int count = 0;
        int first = Math.floorMod(-Math.floorDiv(series.start(), half), stride);
        for (int i = first, sinceSkip = 0, last = halves.count(); i < last; i++) {
            double sum = 0;
            int inliers = 0;
            for (int t = halves.from(i), end = halves.from(i + 1); t < end; t++) {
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
        int lead = Math.floorMod(series.start(), shortPeriod);
        for (int g = 0; g < groups; g++) {
            int from = (int) ((long) g * shortPeriod / groups) - lead;
            int to = (int) ((g + 1L) * shortPeriod / groups) - lead;
            int count = sampleAtPhases(residual, from, to, 4.0 * LOCAL / ((to - from) * cycles));
            double factor = count < LOCAL / 2 ? 1 : widening(count, sigma, LOCAL_MARGIN);
            for (int cycle = 0; factor > 1 && cycle + from < local.length; cycle += shortPeriod) {
                Arrays.fill(
                        local,
                        Math.max(0, cycle + from),
                        Math.max(0, Math.min(cycle + to, local.length)),
                        factor * sigma);
            }
        }
    }

    /** Writes that share of the changes into the indices {@code [from, to)} and those whole cycles later, and counts them. */
    private int sampleAtPhases(double[] residual, int from, int to, double share) {
        int count = 0;
        for (int cycle = 0; cycle + from < residual.length; cycle += shortPeriod) {
            for (int t = Math.max(1, cycle + from), end = Math.min(cycle + to, residual.length); t < end; t++) {
                scratch[count] = Math.abs(residual[t] - residual[t - 1]);
                count += GappedSeries.isPicked(series.start() + t, share) && !Double.isNaN(scratch[count]) ? 1 : 0;
            }
        }
        return count;
    }

    private void widenByTime(double[] residual) {
        Blocks blocks = series.blocksHolding(LOCAL);
        // The weights are about to be renewed, and hold the factors meanwhile.
        double[] factors = weight;
        for (int b = 0, all = blocks.count(); b < all; b++) {
            int count = relativeChanges(residual, blocks.fullFrom(b), blocks.fullFrom(b) + blocks.width());
            factors[b] = count < LOCAL / 2 ? 1 : widening(count, 1, LOCAL_MARGIN * 1.2);
        }
        for (int b = 0, all = blocks.count(); b < all; b++) {
            for (int t = blocks.from(b), end = blocks.from(b + 1); factors[b] > 1 && t < end; t++) {
                local[t] *= factors[b];
            }
        }
    }

    /** Writes the changes between the observations of {@code [from, to)}, in local sigmas, and counts them. */
    private int relativeChanges(double[] residual, int from, int to) {
        int count = 0;
        double previous = Double.NaN;
        for (int t = from; t < to; t++) {
            scratch[count] = Math.abs(residual[t] - previous) / local[t];
            count += Double.isNaN(scratch[count]) ? 0 : 1;
            previous = Double.isNaN(residual[t]) ? previous : residual[t];
        }
        return count;
    }

    /** The sigma of so many differences, in units: 1 until it nears the margin, and all of it well beyond. */
    private double widening(int count, double unit, double margin) {
        double none = 0.85 * margin;
        // Most are below that, which a count shows sooner than a median.
        if (2 * Vectors.countAbove(scratch, count, none * unit * Math.sqrt(2) / Quantiles.MAD_TO_SIGMA) < count) {
            return 1;
        }
        double factor = sigmaOfDifferences(count) / unit;
        return 1 + (factor - 1) * Ramp.of(factor, none, 1.3 * margin);
    }

    private double sigmaOfDifferences(int count) {
        return GappedSeries.madSigma(scratch, count) / Math.sqrt(2);
    }
}
