package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.robuststl.decompose.refined.curve.SteppedCurve;
import org.robuststl.decompose.refined.curve.Steps;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * One typical cycle: a robust mean of all cycles at each phase, then denoised along the phases as far as its own shape
 * allows. Edges stay sharp and narrow peaks keep their height.
 */
final class Template {
    /** Next to no smoothing. */
    private static final double LEAST_BANDWIDTH = 0.3;
    /** A phase this many standard errors off the smooth curve starts to keep its own value. */
    private static final double PEAK = 3;

    private static final int ROUNDS = 2;

    /** The season at each phase. */
    final double[] shape;

    private final int period;
    /** The phases repeated at either end, so that smoothing wraps around. */
    private final int pad;

    private final Budget budget;
    private final SteppedCurve curve;
    private final boolean[] lone;
    private final int[] end;
    private final double[] mean;
    private final double[] weight;
    private final double[] error;

    Template(int period, Arena arena) {
        this.period = period;
        budget = arena;
        pad = (period + 3) / 8 + 1;
        int padded = period + 2 * pad;
        curve = new SteppedCurve(padded, 1, Math.max(1, period / 64.0), 1, 1, arena);
        shape = arena.doubles(period);
        lone = arena.booleans(period);
        end = arena.ints(period + 1);
        mean = arena.doubles(padded);
        weight = arena.doubles(padded);
        error = arena.doubles(padded);
    }

    /** Sets the shape to the median of {@code x} at each phase. */
    void fitMedian(double[] x, int[] phase) {
        try (Arena arena = new Arena(budget)) {
            median(x, group(x, phase, arena), arena);
        }
    }

    /**
     * Sets the shape to the denoised mean of the values near that median.
     *
     * @param reach how many of its sigmas a value may be from the median
     */
    void fit(double[] x, int[] phase, NoiseScale noise, double reach) {
        try (Arena arena = new Arena(budget)) {
            int[] members = group(x, phase, arena);
            median(x, members, arena);
            average(x, members, noise, reach);
        }
    }

    private void median(double[] x, int[] members, Arena arena) {
        int most = 0;
        for (int p = 0; p < period; p++) {
            most = Math.max(most, end[p + 1] - end[p]);
        }
        double[] scratch = arena.doubles(most);
        double[] lower = arena.doubles(period);
        double[] upper = arena.doubles(period);
        double previous = 0;
        for (int p = 0; p < period; p++) {
            int count = 0;
            for (int i = end[p]; i < end[p + 1]; i++) {
                scratch[count++] = x[members[i]];
            }
            lower[p] = count == 0 ? previous : Quantiles.select(scratch, count, (count - 1) / 2);
            upper[p] = lower[p];
            if (count > 0 && count % 2 == 0) {
                upper[p] = scratch[count - 1];
                for (int i = count / 2; i < count - 1; i++) {
                    upper[p] = scratch[i] < upper[p] ? scratch[i] : upper[p];
                }
            }
            previous = (lower[p] + upper[p]) / 2;
        }
        // The neighbouring phases break a tie, so that even one of two cycles can hold a spike or an excursion.
        double carried = previous;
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

    private void average(double[] x, int[] members, NoiseScale noise, double reach) {
        double cycles = (double) x.length / period;
        double sigma = noise.measured() / Math.sqrt(cycles);
        for (int p = 0; p < period; p++) {
            double sum = 0;
            double total = 0;
            int inliers = 0;
            for (int i = end[p]; i < end[p + 1]; i++) {
                int t = members[i];
                double deviation = x[t] - shape[p];
                if (Math.abs(deviation) <= reach * noise.local[t]) {
                    sum += noise.weight[t] * deviation;
                    total += noise.weight[t];
                    inliers++;
                }
            }
            mean[pad + p] = total > 0 ? shape[p] + sum / total : shape[p];
            weight[pad + p] = (total == 0 && end[p + 1] > end[p] ? 1 : total) / cycles;
            lone[p] = inliers < 2;
        }
        for (int p = 0; p < period; p++) {
            if (lone[p] && isUnsupported(p, reach * noise.sigma())) {
                weight[pad + p] = 0;
            }
        }
        for (int i = 0; i < mean.length; i++) {
            int source = pad + Math.floorMod(i - pad, period);
            mean[i] = mean[source];
            weight[i] = weight[source];
            error[i] = sigma / Math.sqrt(weight[i]);
        }
        denoise(sigma);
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
        double price = (2 * StrictMath.log(period) + 6) * sigma * sigma;
        if (curve.steps.count() == 0) {
            // A curve that is too stiff for a steep shape would follow it with stairs.
            curve.chooseBandwidth(mean, weight, LEAST_BANDWIDTH, sigma, false);
        }
        curve.refit(mean, weight);
        for (int round = 0; round < ROUNDS && curve.reviseSteps(mean, weight, price, price, sigma, error); round++) {
            curve.refit(mean, weight);
        }
        curve.chooseBandwidth(mean, weight, LEAST_BANDWIDTH, sigma, false);
        curve.refit(mean, weight);
        for (int p = 0; p < period; p++) {
            int i = pad + p;
            shape[p] = curve.fit[i] + beyond(mean[i] - curve.fit[i], PEAK * error[i]);
        }
    }

    /**
     * Gives up each edge that the trend has to cancel with a step in half of the cycles or more. Such an edge is a step of
     * the trend in the remaining cycles, and the alternation alone would never undo the mistake.
     */
    void dropCancelledEdges(double[] steps) {
        int slack = Math.min(2, (period - 1) / 2);
        for (int p = 0; p < period; p++) {
            double edge = curve.steps.size[pad + p];
            int standing = 0;
            int cancelled = 0;
            for (int t = p; edge != 0 && t < steps.length; t += period) {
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

    void read(int[] phase, double[] season) {
        for (int t = 0; t < season.length; t++) {
            season[t] = shape[phase[t]];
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

    /** Sorts the observed slots by phase: those of phase p are {@code members[end[p], end[p + 1])}. */
    private int[] group(double[] x, int[] phase, Arena arena) {
        int[] members = arena.ints(x.length);
        Arrays.fill(end, 0);
        for (int t = 0; t < x.length; t++) {
            end[phase[t]] += Double.isNaN(x[t]) ? 0 : 1;
        }
        for (int p = 1; p <= period; p++) {
            end[p] += end[p - 1];
        }
        for (int t = x.length - 1; t >= 0; t--) {
            if (!Double.isNaN(x[t])) {
                members[--end[phase[t]]] = t;
            }
        }
        return members;
    }
}
