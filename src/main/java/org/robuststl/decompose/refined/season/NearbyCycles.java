package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;
import org.robuststl.support.SortingNetwork;
import org.robuststl.support.Vectors;

/**
 * Follows a season whose shape changes: finds what the nearest other cycles agree on and the template lacks.
 *
 * <p>A bucket's own cycle has no say, so how well the result predicts it is a fair test of how far to trust the result.
 */
final class NearbyCycles {

    /** The paper's K. With three on each side, something must happen on four cycles of six to become season. */
    private static final int CYCLES = 3;
    /** The median of the nearby cycles has a noise of about half a sigma, so one this far out is real. */
    private static final double CERTAIN = 2;
    /** The share of such medians that must improve on the template. */
    private static final double RELIABLE = 0.7;
    /** The standard errors by which a gradual change must stand out. */
    private static final double SIGNIFICANT = 4;

    /** Moving averages are blended by this power of their gains: one with nine tenths of the best counts 0.4 as much. */
    private static final int SELECTIVE = 8;

    private final int period;
    private final int cycles;
    private final boolean requested;
    private final Arena arena;
    private final double[] agreed;
    private final double[] scratch;

    private NearbyCycles(int n, int period, @Nullable Integer cycles, Arena arena) {
        this.period = period;
        this.cycles = Math.min(cycles == null ? CYCLES : cycles, n / period);
        this.requested = cycles != null;
        this.arena = arena;
        agreed = arena.doubles(n);
        scratch = arena.doubles(2L * this.cycles + 2);
    }

    /** Adds to {@code change} the part of {@code residual} that so many cycles on each side share; null for the default. */
    static void follow(
            double[] residual, int period, @Nullable Integer cycles, NoiseScale noise, double[] change, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            new NearbyCycles(residual.length, period, cycles, arena).follow(residual, noise, change);
        }
    }

    private void follow(double[] residual, NoiseScale noise, double[] change) {
        int n = residual.length;
        arena.spend(n * (30L + 20L * cycles));
        double repeating = requested ? 1 : repeating(residual);
        boolean gradual = repeating > 0;
        int width = (SortingNetwork.LEAST_WIDTH / period + 1) * period;
        double[][] rows = gradual && !requested && n / period > 2 * CYCLES ? arena.doubles(2 * CYCLES, width) : null;
        for (int from = 0, to; from < n; from = to) {
            arena.checkCancelled();
            to = Math.min(n, from + width);
            int first = firstOfWindow(from, n);
            if (rows != null && to - from == width && firstOfWindow(to - 1, n) == first + width - 1) {
                sortMedians(residual, rows, from, first);
            } else {
                to = Math.min(to, from + period);
                findMedians(residual, noise, gradual, from, to);
            }
        }
        double[] smooth = gradual ? smoothBest(residual, noise, repeating) : null;
        if (smooth != null) {
            Vectors.add(change, 1, smooth);
            Vectors.subtract(agreed, smooth, agreed);
        }
        // Where bursts are frequent, nearby cycles also agree by chance, and then they seldom predict the bucket
        // itself.
        double trust = keepCertain(smooth == null ? residual : Vectors.subtract(residual, smooth, smooth), noise);
        Vectors.add(change, trust, agreed);
    }

    /** Finds a row of medians at once, for buckets whose windows lie side by side. */
    private void sortMedians(double[] residual, double[][] rows, int from, int first) {
        for (int i = 0, other = first; i < rows.length; i++, other += period) {
            System.arraycopy(residual, other < from ? other : other + period, rows[i], 0, rows[i].length);
        }
        SortingNetwork.sortColumns(rows);
        double[] lower = rows[CYCLES - 1];
        double[] upper = rows[CYCLES];
        for (int k = 0; k < lower.length; k++) {
            double median = Math.max(lower[k], Math.min(upper[k], 0));
            agreed[from + k] = Double.isNaN(median) ? medianOfOthers(residual, from + k, first + k) : median;
        }
    }

    /** Unless all are wanted, only where the cycle before or after is far enough out for the median to be certain. */
    private void findMedians(double[] residual, NoiseScale noise, boolean all, int from, int to) {
        int n = residual.length;
        for (int t = from; t < to; t++) {
            double limit = CERTAIN * 1.5 * noise.local[t];
            if (all
                    || (t >= period && Math.abs(residual[t - period]) > limit)
                    || (t + period < n && Math.abs(residual[t + period]) > limit)) {
                agreed[t] = medianOfOthers(residual, t, firstOfWindow(t, n));
            }
        }
    }

    /** The index at the same phase in the first of the nearest cycles. Near an end there are more on the other side. */
    private int firstOfWindow(int t, int n) {
        long reach = (long) cycles * period;
        if (t >= reach && t + reach < n) {
            return (int) (t - reach);
        }
        int later = Math.min(cycles, (n - 1 - t) / period);
        return t - Math.min(2 * cycles - later, t / period) * period;
    }

    /** Drops the medians that could be noise, and says how far the rest can be trusted to improve on the residual. */
    private double keepCertain(double[] residual, NoiseScale noise) {
        double claimed = 0;
        double explained = 0;
        for (int t = 0; t < agreed.length; t++) {
            agreed[t] = Template.beyond(agreed[t], CERTAIN * noise.local[t]);
            if (agreed[t] != 0 && !Double.isNaN(residual[t])) {
                double claim = Math.min(1, Math.abs(agreed[t]) * noise.precision[t] / CERTAIN);
                claimed += claim;
                explained += claim * Ramp.of(residual[t] / agreed[t], 0.25, 0.75);
            }
        }
        return Ramp.of(explained / claimed, RELIABLE - 0.15, RELIABLE + 0.15);
    }

    /** From 0 to 1, how surely the residual's sign tends to repeat a cycle later: a quick test that spares the medians. */
    private double repeating(double[] residual) {
        int balance = 0;
        for (int t = period; t < residual.length; t++) {
            double product = residual[t] * residual[t - period];
            balance += (product > 0 ? 1 : 0) - (product < 0 ? 1 : 0);
        }
        return Ramp.of(balance / Math.sqrt(residual.length - period), SIGNIFICANT / 2, SIGNIFICANT);
    }

    /**
     * Over a window of cycles from index {@code first} on. The template has a vote too, unless the cycles were asked
     * for.
     */
    private double medianOfOthers(double[] residual, int t, int first) {
        int count = 0;
        for (int i = 0, other = first; i <= 2 * cycles && other < residual.length; i++, other += period) {
            if (other != t && !Double.isNaN(residual[other])) {
                scratch[count++] = residual[other];
            }
        }
        if (requested) {
            return count == 0 ? 0 : Quantiles.median(scratch, count);
        }
        scratch[count] = 0;
        return count < CYCLES ? 0 : Quantiles.median(scratch, count + 1);
    }

    /** A blend of the moving averages of the medians that predict best, as far as it is trusted; null if none does. */
    private double @Nullable [] smoothBest(double[] residual, NoiseScale noise, double repeating) {
        double[] sums = runningSums();
        double[] cycleMean = cycleMeans(sums);
        double[] guess = arena.doubles(agreed.length);
        double[] blend = arena.doubles(agreed.length);
        double bestGain = 0;
        double total = 0;
        for (int radius = 0; radius <= period / 8; radius = radius == 0 ? Math.max(1, period / 128) : 4 * radius) {
            Match match = match(Vectors.subtract(average(sums, radius, guess), cycleMean, guess), residual, noise);
            double trust = requested ? 1 : match.product > 0 ? Math.min(1.2, match.product / match.squares) : 0;
            double gain = Math.max(0, trust * (2 * match.product - trust * match.squares));
            double weight = StrictMath.pow(Quantiles.clamp(gain, 1e-9, 1e20), SELECTIVE);
            Vectors.add(blend, weight * trust, guess);
            total += weight;
            bestGain = Math.max(bestGain, gain);
        }
        double trust = requested ? 1 : repeating * Ramp.of(Math.sqrt(bestGain), SIGNIFICANT, SIGNIFICANT + 3);
        if (trust == 0) {
            return null;
        }
        Arrays.fill(guess, 0);
        Vectors.add(guess, trust / total, blend);
        return guess;
    }

    /** The sums of a guess times the residual and times itself, in sigmas and with outliers cut. */
    private record Match(double product, double squares) {}

    private static Match match(double[] guesses, double[] residual, NoiseScale noise) {
        double product = 0;
        double squares = 0;
        for (int t = 0; t < guesses.length; t++) {
            double guess = guesses[t] * noise.precision[t];
            double actual = residual[t] * noise.precision[t];
            if (!Double.isNaN(actual)) {
                double reach = 2 * Math.abs(guess) + NoiseScale.OUTLIER;
                product += guess * Quantiles.clamp(actual, -reach, reach);
                squares += guess * guess;
            }
        }
        return new Match(product, squares);
    }

    private double[] runningSums() {
        double[] sums = arena.doubles(agreed.length + 1L);
        double sum = 0;
        for (int t = 0; t < agreed.length; t++) {
            sum += agreed[t];
            sums[t + 1] = sum;
        }
        return sums;
    }

    /** The mean over a cycle belongs to the trend. */
    private double[] cycleMeans(double[] sums) {
        double[] means = arena.doubles(agreed.length);
        double perCycle = 1.0 / period;
        for (int t = 0; t < means.length; t++) {
            int start = Math.max(0, Math.min(t - period / 2, means.length - period));
            means[t] = (sums[start + period] - sums[start]) * perCycle;
        }
        return means;
    }

    private static double[] average(double[] sums, int radius, double[] averages) {
        int n = averages.length;
        double perValue = 1.0 / (2 * radius + 1);
        for (int t = radius; t < n - radius; t++) {
            averages[t] = (sums[t + radius + 1] - sums[t - radius]) * perValue;
        }
        for (int t = 0; t < radius; t++) {
            averages[t] = sums[t + radius + 1] / (t + radius + 1);
            averages[n - 1 - t] = (sums[n] - sums[n - 1 - t - radius]) / (t + radius + 1);
        }
        return averages;
    }
}
