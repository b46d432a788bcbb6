package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.robuststl.decompose.refined.curve.SteppedCurve;
import org.robuststl.decompose.refined.curve.Steps;
import org.robuststl.series.Blocks;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.SortingNetwork;
import org.robuststl.support.Vectors;

/**
 * One typical cycle: a robust mean of all cycles at each phase, then denoised along the phases as far as its own shape
 * allows. Edges stay sharp and narrow peaks keep their height.
 */
final class Template {
    /** Up to this many values a phase, sorting all phases at once is quicker than selecting in each. */
    private static final int NETWORK_CYCLES = 24;

    /** Next to no smoothing. */
    private static final double LEAST_BANDWIDTH = 0.3;
    /** A phase this many standard errors off the smooth curve starts to keep its own value. */
    private static final double PEAK = 3;

    private static final int ROUNDS = 2;

    /** The season at each phase. */
    final double[] shape;

    private final int period;
    private final int stride;
    /** The phases repeated at either end, so that smoothing wraps around. */
    private final int pad;

    private final Budget budget;
    private final SteppedCurve curve;
    private final int[] inliers;
    private final int[] end;
    private final double[] mean;
    private final double[] weight;
    private final double[] error;

    /** @param stride the phases from one bucket to the next, an odd number */
    Template(int period, int stride, Arena arena) {
        this.stride = stride;
        this.period = period;
        budget = arena;
        pad = (period + 3) / 8 + 1;
        int padded = period + 2 * pad;
        curve = new SteppedCurve(Blocks.of(padded, 1, 0), Math.max(1, period / 64.0), 1, 1, arena);
        shape = arena.doubles(period);
        inliers = arena.ints(period);
        end = arena.ints(period + 1);
        mean = arena.doubles(padded);
        weight = arena.doubles(padded);
        error = arena.doubles(padded);
    }

    /** Sets the shape to the median of {@code x} at each phase. */
    void fitMedian(double[] x, int[] phase) {
        try (Arena arena = new Arena(budget)) {
            if (stride > 1) {
                addPooledMedians(x, phase, arena.doubles(x.length), arena);
                return;
            }
            double[] lower = arena.doubles(period);
            double[] upper = arena.doubles(period);
            breakTies(lower, upper, findMiddles(x, phase, lower, upper, arena));
        }
    }

    /**
     * Each cycle has a value at only one phase of a stride, so that many phases share a median. It is one of the deviations
     * from the shape so far, as values on a slope would differ anyway.
     */
    private void addPooledMedians(double[] x, int[] phase, double[] sorted, Arena arena) {
        double[] pool = Vectors.gather(shape, phase, arena.doubles(x.length));
        sortByPhase(Vectors.subtract(x, pool, pool), phase, sorted);
        for (int p = 0; p < period; p++) {
            int count = 0;
            for (int near = p - stride / 2; near <= p + stride / 2; near++) {
                int q = Math.floorMod(near, period);
                System.arraycopy(sorted, end[q], pool, count, end[q + 1] - end[q]);
                count += end[q + 1] - end[q];
            }
            shape[p] += count == 0 ? 0 : Quantiles.median(pool, count);
        }
    }

    /**
     * Sets the shape to the denoised mean of the values near that median.
     *
     * @param reach how many of its sigmas a value may be from the median
     */
    void fit(double[] x, int[] phase, NoiseScale noise, double reach) {
        fitMedian(x, phase);
        sumInliers(x, phase, noise, reach);
        double cycles = (double) x.length / period;
        average(cycles, reach * noise.sigma());
        double sigma = noise.measured() / Math.sqrt(cycles);
        wrap(sigma);
        denoise(sigma);
    }

    /** Sets the two middle values of each phase, which an empty one takes from before. Returns the last median. */
    private double findMiddles(double[] x, int[] phase, double[] lower, double[] upper, Arena arena) {
        int most = period < SortingNetwork.LEAST_WIDTH ? Integer.MAX_VALUE : countByPhase(x, phase);
        if (most <= NETWORK_CYCLES) {
            return readMiddles(sortedColumns(x, phase, most, arena), lower, upper);
        }
        double[] sorted = arena.doubles(x.length);
        sortByPhase(x, phase, sorted);
        return selectMiddles(sorted, lower, upper);
    }

    /** After {@link #countByPhase}: a column for each phase, which starts with its values. */
    private double[][] sortedColumns(double[] x, int[] phase, int most, Arena arena) {
        double[][] rows = arena.doubles(most, period);
        for (double[] row : rows) {
            Arrays.fill(row, Double.POSITIVE_INFINITY);
        }
        deal(x, phase, arena.ints(period), rows);
        SortingNetwork.sortColumns(rows);
        return rows;
    }

    private void deal(double[] x, int[] phase, int[] counts, double[][] rows) {
        for (int t = 0; t < x.length; t++) {
            if (!Double.isNaN(x[t])) {
                rows[counts[phase[t]]++][phase[t]] = x[t];
                end[phase[t]]--;
            }
        }
    }

    private double readMiddles(double[][] rows, double[] lower, double[] upper) {
        double previous = 0;
        for (int p = 0; p < period; p++) {
            int count = end[p + 1] - end[p];
            lower[p] = count == 0 ? previous : rows[(count - 1) / 2][p];
            upper[p] = count == 0 ? previous : rows[count / 2][p];
            previous = (lower[p] + upper[p]) / 2;
        }
        return previous;
    }

    private double selectMiddles(double[] sorted, double[] lower, double[] upper) {
        double previous = 0;
        for (int p = 0; p < period; p++) {
            int count = end[p + 1] - end[p];
            int middle = end[p] + (count - 1) / 2;
            lower[p] = count == 0 ? previous : Quantiles.select(sorted, end[p], end[p + 1], middle);
            upper[p] = count > 0 && count % 2 == 0 ? Quantiles.least(sorted, middle + 1, end[p + 1]) : lower[p];
            previous = (lower[p] + upper[p]) / 2;
        }
        return previous;
    }

    /** The neighbouring phases break a tie, so that even one of two cycles can hold a spike or an excursion. */
    private void breakTies(double[] lower, double[] upper, double last) {
        double carried = last;
        for (int p = 0; p < period; p++) {
            carried = Math.max(lower[p], Math.min(upper[p], carried));
            shape[p] = carried;
        }
        for (int p = period - 1; p >= 0; p--) {
            carried = Math.max(lower[p], Math.min(upper[p], carried));
            double lean = (shape[p] - lower[p]) - (upper[p] - carried);
            lean = lean == 0 ? shape[p] - carried : lean;
            shape[p] = lean < 0 ? lower[p] : upper[p];
        }
    }

    /** Leaves the weighted sum of their deviations in {@link #mean}, and that of their weights in {@link #weight}. */
    private void sumInliers(double[] x, int[] phase, NoiseScale noise, double reach) {
        Arrays.fill(mean, 0);
        Arrays.fill(weight, 0);
        Arrays.fill(inliers, 0);
        double scale = NoiseScale.OUTLIER / reach;
        for (int t = 0; t < x.length; t++) {
            int p = phase[t];
            double deviation = x[t] - shape[p];
            double share = NoiseScale.inlier(deviation * noise.precision[t] * scale);
            if (share > 0) {
                mean[pad + p] += share * noise.weight[t] * deviation;
                weight[pad + p] += share * noise.weight[t];
                inliers[p] += share > 0.5 ? 1 : 0;
            }
        }
    }

    private void average(double cycles, double reach) {
        for (int p = 0; p < period; p++) {
            double total = weight[pad + p];
            mean[pad + p] = total > 0 ? shape[p] + mean[pad + p] / total : shape[p];
            boolean unsupported = inliers[p] < 2 && isUnsupported(p, reach);
            weight[pad + p] = unsupported ? 0 : (total == 0 && end[p + 1] > end[p] ? 1 : total) / cycles;
        }
    }

    private void wrap(double sigma) {
        for (int i = 0; i < mean.length; i++) {
            int source = pad + Math.floorMod(i - pad, period);
            mean[i] = mean[source];
            weight[i] = weight[source];
            error[i] = sigma / Math.sqrt(weight[i]);
        }
    }

    /** Whether a phase lies further outside its two neighbours than their own neighbours' slopes explain. */
    private boolean isUnsupported(int p, double reach) {
        double before = shape[Math.floorMod(p - 1, period)];
        double after = shape[(p + 1) % period];
        double slope = Math.min(
                Math.abs(before - shape[Math.floorMod(p - 2, period)]), Math.abs(after - shape[(p + 2) % period]));
        return Math.abs(shape[p] - (before + after) / 2) > Math.abs(before - after) / 2 + slope + reach;
    }

    private void denoise(double sigma) {
        double penalty = (2 * StrictMath.log(period) + 6) * sigma * sigma;
        if (curve.steps.count() == 0) {
            // A curve that is too stiff for a steep shape would follow it with stairs.
            curve.chooseBandwidth(mean, weight, LEAST_BANDWIDTH, sigma, false);
        }
        curve.refit(mean, weight);
        for (int round = 0;
                round < ROUNDS && curve.reviseSteps(mean, weight, penalty, penalty, sigma, error);
                round++) {
            curve.refit(mean, weight);
        }
        curve.shrinkMarginalSteps(penalty);
        curve.chooseBandwidth(mean, weight, LEAST_BANDWIDTH, sigma, false);
        curve.refit(mean, weight);
        curve.steps.release();
        keepPeaks();
    }

    private void keepPeaks() {
        for (int p = 0; p < period; p++) {
            int i = pad + p;
            shape[p] = curve.fit[i] + beyond(mean[i] - curve.fit[i], PEAK * error[i]);
        }
    }

    /**
     * Gives up each edge that the trend has to cancel with a step in half of the cycles or more. Such an edge is a step of
     * the trend in the remaining cycles, and the alternation alone would never undo the mistake.
     */
    void dropCancelledEdges(double[] steps, int lead) {
        int slack = Math.min(2, (period - 1) / 2);
        for (int p = 0; p < period; p++) {
            double edge = curve.steps.size[pad + p];
            int standing = 0;
            int cancelled = 0;
            for (int t = Math.floorMod(p - lead, period); edge != 0 && t < steps.length; t += period) {
                double net = edge;
                for (int i = Math.max(0, t - slack); i < Math.min(steps.length, t + slack + 1); i++) {
                    net += steps[i];
                }
                // At either end the trend could not have cancelled it.
                if (Math.abs(net) < Math.abs(edge) / 2) {
                    cancelled++;
                } else if (Math.min(t, steps.length - t) > Steps.SHORTEST_LEVEL) {
                    standing++;
                }
            }
            if (cancelled > 0 && cancelled >= standing) {
                budget.spend(3L * period);
                for (int i = 0; i < period; i++) {
                    shape[(p + i) % period] -= edge * (0.5 - (i + 0.5) / period);
                }
            }
        }
    }

    /** Nothing of a deviation within the limit, and nearly all of one far beyond it. */
    static double beyond(double deviation, double limit) {
        if (!(Math.abs(deviation) > limit)) {
            return 0;
        }
        double ratio = limit / deviation;
        return deviation * (1 - ratio * ratio * ratio * ratio);
    }

    /** The observed values of phase p go to {@code sorted[end[p], end[p + 1])}. */
    private void sortByPhase(double[] x, int[] phase, double[] sorted) {
        countByPhase(x, phase);
        for (int t = x.length - 1; t >= 0; t--) {
            if (!Double.isNaN(x[t])) {
                sorted[--end[phase[t]]] = x[t];
            }
        }
    }

    /** Returns the most values that a phase has. */
    private int countByPhase(double[] x, int[] phase) {
        Arrays.fill(end, 0);
        for (int t = 0; t < x.length; t++) {
            end[phase[t]] += Double.isNaN(x[t]) ? 0 : 1;
        }
        int most = end[0];
        for (int p = 1; p <= period; p++) {
            most = Math.max(most, end[p]);
            end[p] += end[p - 1];
        }
        return most;
    }
}
