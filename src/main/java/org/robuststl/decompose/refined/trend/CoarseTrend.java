package org.robuststl.decompose.refined.trend;

import java.util.Arrays;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * Starts the alternation with a trend that needs no season.
 *
 * <p>Like the paper's trend step it rests on changes of level being rare. Each cycle is cut into a few blocks; the
 * season's change from one block to the next is the median of that change over all cycles, and what is left is trend.
 */
@Internal
public final class CoarseTrend {

    /** Few enough that a block is wider than a season's shifts and that the summed medians do not wander. */
    private static final int BLOCKS_PER_CYCLE = 8;
    /** The fewest blocks in the running median that clears the result of spikes. */
    private static final int WINDOW = 5;

    /**
     * With fewer cycles, what the start blurs around a step is not outvoted and ends up in the season. Finer blocks and a
     * short window halve the error at three cycles.
     */
    public static final int MANY_CYCLES = 5;

    private static final int FINE_BLOCKS_PER_CYCLE = 24;
    private static final int FINE_WINDOW = 3;

    private CoarseTrend() {}

    /**
     * Fills {@code trend} with the level around a straight line, and returns the slope of that line.
     *
     * @param seasonal whether {@code cycle} is a period or only a length of time
     */
    public static double fit(GappedSeries series, int cycle, boolean seasonal, double[] trend, Arena arena) {
        double[] y = series.values();
        boolean few = seasonal && y.length / cycle < MANY_CYCLES && cycle > FINE_BLOCKS_PER_CYCLE;
        int perCycle = Math.min(cycle, few ? FINE_BLOCKS_PER_CYCLE : BLOCKS_PER_CYCLE);
        int[] edges = edges(y.length, cycle, perCycle, Math.floorMod(series.start(), cycle), arena);
        int blocks = edges.length - 1;
        if (blocks < 2) {
            return 0;
        }
        double[] level = arena.doubles(blocks);
        double[] scratch = arena.doubles(Math.max(blocks, cycle / perCycle + 1));
        for (int b = 0; b < blocks; b++) {
            level[b] = midMean(y, edges[b], edges[b + 1], scratch);
        }
        double slope = typicalChange(level, perCycle, 1, perCycle, 0, scratch) / cycle;
        for (int b = 0; b < blocks; b++) {
            level[b] -= slope * (edges[b] + edges[b + 1] - 1) / 2;
        }
        if (seasonal) {
            slope += removeSeason(level, perCycle, scratch) / cycle;
        }
        // Over whole cycles an error in the season cancels too.
        int window = few ? FINE_WINDOW : (WINDOW + perCycle - 1) / perCycle * perCycle;
        double last = 0;
        for (int b = 0; b < blocks; b++) {
            int from = Math.max(0, Math.min(b - window / 2, blocks - window));
            int count = GappedSeries.copyObserved(level, from, Math.min(blocks, from + window), scratch);
            last = count == 0 ? last : Quantiles.median(scratch, count);
            int end = b + 1 == blocks ? y.length : edges[b + 1];
            Arrays.fill(trend, b == 0 ? 0 : edges[b], end, last);
        }
        return slope;
    }

    /** Also removes, and returns, the rise over a cycle that the medians leave unexplained. */
    private static double removeSeason(double[] level, int perCycle, double[] scratch) {
        int count = 0;
        for (int b = perCycle + 1; b < level.length; b++) {
            scratch[count] = Math.abs(level[b] - level[b - 1] - level[b - perCycle] + level[b - perCycle - 1]);
            count += Double.isNaN(scratch[count]) ? 0 : 1;
        }
        double usual = NoiseScale.OUTLIER * Quantiles.MAD_TO_SIGMA * Quantiles.median(scratch, count);
        double[] season = new double[perCycle + 1];
        for (int j = 1; j <= perCycle; j++) {
            season[j] = season[j - 1] + typicalChange(level, j, perCycle, 1, usual, scratch);
        }
        double rise = season[perCycle];
        for (int b = 0; b < level.length; b++) {
            int cycles = b / perCycle;
            level[b] -= season[b % perCycle] + rise * cycles;
        }
        return rise;
    }

    /** The median change over {@code lag} blocks. Of just two that differ by more than is usual, the smaller: the other may be a step. */
    private static double typicalChange(
            double[] level, int first, int stride, int lag, double usual, double[] scratch) {
        int count = 0;
        for (int b = first; b < level.length; b += stride) {
            double change = level[b] - level[b - lag];
            if (!Double.isNaN(change)) {
                scratch[count++] = change;
            }
        }
        if (count == 2 && Math.abs(scratch[0] - scratch[1]) > usual) {
            return Math.abs(scratch[0]) < Math.abs(scratch[1]) ? scratch[0] : scratch[1];
        }
        return count == 0 ? 0 : Quantiles.median(scratch, count);
    }

    /** Of the whole blocks in a series that starts at phase {@code lead}. Part of a block would have another season. */
    private static int[] edges(int length, int cycle, int perCycle, int lead, Arena arena) {
        long first = ((long) lead * perCycle + cycle - 1) / cycle;
        long last = (((long) length + lead + 1) * perCycle - 1) / cycle;
        int[] edges = arena.ints((int) (last - first + 1));
        Arrays.setAll(edges, b -> (int) ((first + b) * cycle / perCycle - lead));
        return edges;
    }

    /** Ignores bursts as a median does, but changes gradually as an edge of the season moves through the block. */
    private static double midMean(double[] y, int from, int to, double[] scratch) {
        int count = GappedSeries.copyObserved(y, from, to, scratch);
        int cut = (count + 1) / 4;
        if (cut > 0) {
            Quantiles.select(scratch, count, count - cut);
            Quantiles.select(scratch, count - cut, cut);
        }
        double sum = 0;
        for (int i = cut; i < count - cut; i++) {
            sum += scratch[i];
        }
        return sum / (count - 2 * cut);
    }
}
