package org.robuststl.series;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * How far the level of a series usually moves between two neighbouring windows, for windows of each length. A step is
 * judged against this and not against independent noise, which real metrics do not have. Windows count observations, and
 * are a power of two long.
 */
@Internal
public final class Wandering {
    /** The moves are measured at about this many indices. */
    private static final int SAMPLE = 600;

    /**
     * The usual move is taken from the size that about this many windows exceed, since a busy hour or a hot day moves more
     * than a typical one. Their share is kept within these limits.
     */
    private static final double EXCEEDING = 4;

    private static final double LEAST_SHARE = 0.02;
    private static final double GREATEST_SHARE = 0.2;

    /** Wandering has heavy tails, so it counts again, by this power of its ratio to independent noise. */
    private static final double TAIL_POWER = 0.2;

    /** Neighbours differ by at least this many sigmas, however smooth the series. */
    private static final double LEAST_MOVE = 0.5;

    /** The fewest windows that must fit into the series. */
    private static final int FEWEST_WINDOWS = 4;

    private final double[] sums;
    private final int[] sample;
    private final double[] moves;

    /** The sigma of the moves, by the log of the window; NaN until measured. */
    private final double[] usual;

    /** Their median for each observation. Steady drift is no move. */
    private final double[] slope;

    /** @param level the values less their seasons and steps, with outliers cut */
    public Wandering(GappedSeries level, Arena arena) {
        sums = runningSums(level.values(), level.indices(), arena.doubles(level.count() + 1L));
        sample = level.sampleRanks(SAMPLE, arena);
        moves = arena.doubles(sample.length);
        usual = arena.doubles(Integer.SIZE);
        slope = arena.doubles(Integer.SIZE);
        Arrays.fill(usual, Double.NaN);
    }

    private static double[] runningSums(double[] level, int[] observed, double[] sums) {
        double sum = 0;
        for (int i = 0; i < observed.length; i++) {
            sum += level[observed[i]] - level[observed[0]];
            sums[i + 1] = sum;
        }
        return sums;
    }

    /**
     * By how many of its usual moves the level jumps at a step, for the windows that show it best. What the level takes
     * back within a window does not count.
     *
     * @param at the first observation after the step
     * @param before the observations since the previous step, at least 1
     * @param after those until the next, at least 1
     * @param sigma the typical noise of one value
     * @param noisier how many times that the noise is at the step
     * @param enough the search ends at the first score above this
     */
    public double score(int at, double size, int before, int after, double sigma, double noisier, double enough) {
        double best = 0;
        int longest = Math.max(1, Math.min(Math.max(before, after), sums.length / FEWEST_WINDOWS));
        for (int window = 1; window <= longest && best <= enough; window *= 2) {
            int left = Math.min(window, before);
            int right = Math.min(window, after);
            double move = mean(at, at + right) - mean(at - left, at) - slope[measure(window)] * (left + right) / 2;
            double shown = Math.abs(size) + Math.min(0, move * Math.signum(size));
            best = Math.max(
                    best, shown / Math.sqrt((variance(left, sigma, noisier) + variance(right, sigma, noisier)) / 2));
        }
        return best;
    }

    private double mean(int from, int to) {
        return (sums[to] - sums[from]) / (to - from);
    }

    /** Of the move between two windows of that length. */
    private double variance(int window, double sigma, double noisier) {
        double independent = Math.max(usual[measure(1)], LEAST_MOVE * sigma) / Math.sqrt(window);
        double ratio = Math.max(1, usual[measure(window)] / independent);
        double move = independent * Math.max(noisier, StrictMath.exp((1 + TAIL_POWER) * StrictMath.log(ratio)));
        return move * move;
    }

    /** Measures the longest window within that length, if that is not yet done, and returns its log. */
    private int measure(int length) {
        int window = Integer.highestOneBit(length);
        int log = Integer.numberOfTrailingZeros(window);
        if (Double.isNaN(usual[log])) {
            int count = 0;
            for (int at : sample) {
                if (at >= window && at + window < sums.length) {
                    moves[count++] = mean(at, at + window) - mean(at - window, at);
                }
            }
            double steady = count == 0 ? 0 : Quantiles.median(moves, count);
            for (int k = 0; k < count; k++) {
                moves[k] = Math.abs(moves[k] - steady);
            }
            double share = Quantiles.clamp(EXCEEDING * window / sums.length, LEAST_SHARE, GREATEST_SHARE);
            slope[log] = steady / window;
            usual[log] = count == 0 ? 0 : Quantiles.quantile(moves, count, 1 - share) / exceededByNormal(share);
        }
        return log;
    }

    /** The size that this share of standard normal values exceed, to within half a percent for shares up to a fifth. */
    private static double exceededByNormal(double share) {
        double log = StrictMath.log(share);
        return Math.sqrt(0.22 - 2 * log - StrictMath.log(1 - Math.PI * log));
    }
}
