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

    /** The buckets between two checks for cancellation. */
    private static final int STRIDE = 1024;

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
        int found = gradual && !requested && period >= SortingNetwork.LEAST_WIDTH ? findCycleMedians(residual) : 0;
        for (int from = found; from < n; from += STRIDE) {
            arena.checkCancelled();
            findMedians(residual, noise, gradual, from, Math.min(n, from + STRIDE));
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

    /** Finds the medians a cycle at a time, as far as all phases share a full window, and returns where that ends. */
    private int findCycleMedians(double[] residual) {
        int whole = residual.length / period;
        if (whole <= 2 * CYCLES) {
            return 0;
        }
        int done = residual.length % period == 0 ? whole : whole - CYCLES;
        double[][] rows = arena.doubles(2 * CYCLES, period);
        for (int from = 0; from < done * period; from += period) {
            arena.checkCancelled();
            int first = firstOfWindow(from, residual.length);
            for (int i = 0, other = first; i < rows.length; i++, other += period) {
                System.arraycopy(residual, other < from ? other : other + period, rows[i], 0, period);
            }
            SortingNetwork.sortColumns(rows);
            readMedians(rows[CYCLES - 1], rows[CYCLES], residual, from, first);
        }
        return done * period;
    }

    private void readMedians(double[] lower, double[] upper, double[] residual, int from, int first) {
        for (int p = 0; p < period; p++) {
            double median = Math.max(lower[p], Math.min(upper[p], 0));
            agreed[from + p] = Double.isNaN(median) ? medianOfOthers(residual, from + p, first + p) : median;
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
        if (!requested && first + 2L * CYCLES * period < residual.length) {
            double median = medianOfSix(residual, t, first);
            if (!Double.isNaN(median)) {
                return median;
            }
        }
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

    /** The same for a full window, by a sorting network: selection would mispredict most of its branches. NaN with a gap. */
    private double medianOfSix(double[] residual, int t, int first) {
        double v0 = other(residual, first, t);
        double v1 = other(residual, first + period, t);
        double v2 = other(residual, first + 2 * period, t);
        double v3 = other(residual, first + 3 * period, t);
        double v4 = other(residual, first + 4 * period, t);
        double v5 = other(residual, first + 5 * period, t);
        double lowA = Math.min(v0, v1);
        double highA = Math.max(v0, v1);
        double lowB = Math.min(v3, v4);
        double highB = Math.max(v3, v4);
        double a0 = Math.min(lowA, v2);
        double a1 = Math.max(lowA, Math.min(highA, v2));
        double a2 = Math.max(highA, v2);
        double b0 = Math.min(lowB, v5);
        double b1 = Math.max(lowB, Math.min(highB, v5));
        double b2 = Math.max(highB, v5);
        double third = Math.max(Math.min(a0, b2), Math.max(Math.min(a1, b1), Math.min(a2, b0)));
        double fourth = Math.min(Math.max(a0, b2), Math.min(Math.max(a1, b1), Math.max(a2, b0)));
        return Math.max(third, Math.min(fourth, 0));
    }

    /** The value at an index, or a cycle later from index {@code t} on. */
    private double other(double[] residual, int index, int t) {
        return residual[index < t ? index : index + period];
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
        for (int t = 0; t < averages.length; t++) {
            int from = Math.max(0, t - radius);
            int to = Math.min(averages.length, t + radius + 1);
            averages[t] = (sums[to] - sums[from]) / (to - from);
        }
        return averages;
    }
}
