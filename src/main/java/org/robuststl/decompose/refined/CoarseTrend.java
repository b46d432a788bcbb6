package org.robuststl.decompose.refined;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/**
 * Starts the alternation with a trend that needs no season.
 *
 * <p>Like the paper's trend step it rests on changes of level being rare. Each cycle is cut into a few blocks; the
 * season's change from one block to the next is the median of that change over all cycles, and what is left is trend.
 */
final class CoarseTrend {
    static final int BYTES_PER_SLOT = 3 * Double.BYTES;

    /** Few enough that a block is wider than a season's shifts and that the summed medians do not wander. */
    private static final int BLOCKS_PER_CYCLE = 8;
    /** The blocks in the running median that clears the result of spikes. */
    private static final int WINDOW = 5;

    private CoarseTrend() {}

    /**
     * Fills {@code trend} with the level around a straight line, and returns the slope of that line.
     *
     * @param seasonal whether {@code cycle} is a period or only a length of time
     */
    static double fit(double[] y, int cycle, boolean seasonal, double[] trend) {
        int perCycle = Math.min(cycle, BLOCKS_PER_CYCLE);
        int blocks = (int) ((long) y.length * perCycle / cycle);
        if (blocks < 2) {
            return 0;
        }
        double[] level = new double[blocks];
        double[] scratch = new double[Math.max(blocks, WINDOW)];
        for (int b = 0; b < blocks; b++) {
            level[b] = mean(y, start(b, cycle, perCycle), start(b + 1, cycle, perCycle));
        }
        double slope = typicalChange(level, perCycle, 1, perCycle, scratch) / cycle;
        for (int b = 0; b < blocks; b++) {
            level[b] -= slope * (start(b, cycle, perCycle) + start(b + 1, cycle, perCycle) - 1) / 2;
        }
        if (seasonal) {
            slope += removeSeason(level, perCycle, scratch) / cycle;
        }
        double last = 0;
        for (int b = 0; b < blocks; b++) {
            int from = Math.max(0, Math.min(b - WINDOW / 2, blocks - WINDOW));
            int count = 0;
            for (int i = from; i < Math.min(blocks, from + WINDOW); i++) {
                if (!Double.isNaN(level[i])) {
                    scratch[count++] = level[i];
                }
            }
            last = count > 0 ? Quantiles.median(scratch, count) : last;
            int end = b + 1 == blocks ? y.length : start(b + 1, cycle, perCycle);
            Arrays.fill(trend, start(b, cycle, perCycle), end, last);
        }
        return slope;
    }

    /** Also removes, and returns, the rise over a cycle that the medians leave unexplained. */
    private static double removeSeason(double[] level, int perCycle, double[] scratch) {
        double[] season = new double[perCycle + 1];
        for (int j = 1; j <= perCycle; j++) {
            season[j] = season[j - 1] + typicalChange(level, j, perCycle, 1, scratch);
        }
        double rise = season[perCycle];
        for (int b = 0; b < level.length; b++) {
            int cycles = b / perCycle;
            level[b] -= season[b % perCycle] + rise * cycles;
        }
        return rise;
    }

    /** The median change over {@code lag} blocks. Of just two, the smaller: the other may be a step. */
    private static double typicalChange(double[] level, int first, int stride, int lag, double[] scratch) {
        int count = 0;
        for (int b = first; b < level.length; b += stride) {
            double change = level[b] - level[b - lag];
            if (!Double.isNaN(change)) {
                scratch[count++] = change;
            }
        }
        if (count == 2) {
            return Math.abs(scratch[0]) < Math.abs(scratch[1]) ? scratch[0] : scratch[1];
        }
        return count == 0 ? 0 : Quantiles.median(scratch, count);
    }

    private static int start(int block, int cycle, int perCycle) {
        return (int) ((long) block * cycle / perCycle);
    }

    private static double mean(double[] y, int from, int to) {
        double sum = 0;
        int count = 0;
        for (int t = from; t < to; t++) {
            if (!Double.isNaN(y[t])) {
                sum += y[t];
                count++;
            }
        }
        return sum / count;
    }
}
