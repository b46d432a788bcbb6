package org.robuststl.decompose.refined.trend;

import static org.robuststl.decompose.refined.curve.Steps.SHORTEST_LEVEL;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/**
 * The denoising step: finds the spikes and passing excursions that a trend must ignore, without knowing its steps.
 *
 * <p>Running medians keep edges, as the paper's bilateral filter does. A long one gives the lasting level. A value far
 * from it is kept only beside a step, or in a flat stretch that does not return to where it came from.
 */
final class OutlierScreen {

    private static final int SHORT_WINDOW = 2 * SHORTEST_LEVEL - 1;
    /** The long median is one of this many block medians. */
    private static final int LONG_WINDOW = 9;

    /** A stretch is flat when its mean deviation, 0.8 for noise alone, is under this many sigmas. */
    private static final double FLAT = 1.3;
    /** Or under about this share of its height, where that is more. */
    private static final double WOBBLE = 0.1;

    /** The first observation of each block that has any, and then their count. */
    private final int[] edges;

    /** The observations in a typical block. */
    private final int block;

    private final int[] observed;
    private final int count;
    private final double[] value;
    private final double[] blockMedian;
    private final double[] lasting;
    private final double[] scratch;
    /** Which side of the lasting level the short median is on, where the two are apart. */
    private final byte[] side;

    private OutlierScreen(GappedSeries y, int span, Arena arena) {
        observed = y.indices();
        count = y.count();
        Blocks blocks = y.blocks(Math.max(1, (int) Math.round((double) span / LONG_WINDOW)));
        edges = arena.ints(blocks.count() + 1);
        int filled = 0;
        for (int i = 0, end = 0; i < count; i++) {
            if (observed[i] >= end) {
                edges[filled++] = i;
                end = blocks.from(blocks.at(observed[i]) + 1);
            }
        }
        edges[filled] = count;
        block = Math.max(1, (int) Math.round((double) blocks.width() * count / y.length()));
        value = arena.doubles(count);
        blockMedian = arena.doubles(filled);
        lasting = arena.doubles(blockMedian.length);
        scratch = arena.doubles(Math.max(count, LONG_WINDOW));
        side = arena.bytes(count);
    }

    /**
     * Gives each observed bucket a weight: its precision relative to the typical noise, or 0. Excursions shorter than
     * half of {@code span} are screened out.
     */
    static void weigh(GappedSeries z, int span, NoiseScale noise, boolean calm, double[] weight, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            new OutlierScreen(z, span, arena).weigh(z.values(), noise, calm, weight);
        }
    }

    private void weigh(double[] z, NoiseScale noise, boolean calm, double[] weight) {
        Vectors.gather(z, observed, value);
        int blocks = lasting.length;
        for (int b = 0; b < blocks; b++) {
            // A partial block at either end borrows from its neighbour.
            int from = b + 1 == blocks ? Math.max(0, Math.min(edges[b], count - block)) : edges[b];
            blockMedian[b] = median(value, from, b == 0 ? Math.min(count, Math.max(edges[1], block)) : edges[b + 1]);
        }
        for (int b = 0; b < blocks; b++) {
            lasting[b] = runningMedian(blockMedian, b, LONG_WINDOW);
        }
        for (int b = 0; b < blocks; b++) {
            weighBlock(b, noise, weight);
        }
        for (int from = 0, to; from < count; from = to) {
            to = endOfSide(from);
            if (side[from] != 0 && (calm || from == 0 || to == count)) {
                keepIfLevel(from, to, noise, weight);
            }
        }
    }

    private void weighBlock(int b, NoiseScale noise, double[] weight) {
        double level = lasting[b];
        int end = edges[b + 1];
        boolean apart = b > 0 && side[edges[b] - 1] != 0;
        for (int i = edges[b]; i < end; i++) {
            int t = observed[i];
            double reach = NoiseScale.OUTLIER * noise.local[t];
            boolean inlier = Math.abs(value[i] - level) <= reach;
            if (!inlier || apart) {
                double near = runningMedian(value, i, SHORT_WINDOW);
                side[i] = sideOf(near, b, reach / 2);
                apart = side[i] != 0;
                inlier = !apart && (inlier || Math.abs(value[i] - near) <= reach);
            }
            weight[t] = inlier ? noise.weight[t] : 0;
        }
    }

    /** Where a level lies against the lasting ones of a block and its two neighbours. */
    private byte sideOf(double level, int b, double slack) {
        double earlier = lasting[Math.max(0, b - 1)];
        double later = lasting[Math.min(lasting.length - 1, b + 1)];
        double low = Math.min(lasting[b], Math.min(earlier, later));
        double high = Math.max(lasting[b], Math.max(earlier, later));
        return (byte) (level > high + slack ? 1 : level < low - slack ? -1 : 0);
    }

    private int endOfSide(int from) {
        int to = from + 1;
        while (to < count && side[to] == side[from]) {
            to++;
        }
        return to;
    }

    private void keepIfLevel(int from, int to, NoiseScale noise, double[] weight) {
        int found = Arrays.binarySearch(edges, 0, lasting.length, from);
        double height = Math.abs(median(value, from, to) - lasting[found < 0 ? -found - 2 : found]);
        double slack = Math.max(1, WOBBLE * height / noise.local[observed[from]]);
        if (isFlat(from, to, noise, slack)) {
            keep(from, to, noise, slack, weight);
        } else if (to - from >= SHORTEST_LEVEL + 1) {
            int split = sharpestChange(from, to);
            if (isFlat(from, split, noise, 1) && isFlat(split, to, noise, 1)) {
                keep(from, split, noise, 1, weight);
                keep(split, to, noise, 1, weight);
            }
        }
    }

    /** Where the running sum of deviations from the mean is furthest from 0, for its variance. */
    private int sharpestChange(int from, int to) {
        double mean = 0;
        for (int i = from; i < to; i++) {
            mean += value[i] / (to - from);
        }
        int best = from + 1;
        double sum = 0;
        double most = 0;
        for (int i = from + 1; i < to; i++) {
            sum += value[i - 1] - mean;
            double contrast = sum * sum / (i - from) / (to - i);
            if (contrast > most) {
                most = contrast;
                best = i;
            }
        }
        return best;
    }

    private boolean isFlat(int from, int to, NoiseScale noise, double slack) {
        double level = median(value, from, to);
        double deviation = 0;
        for (int i = from; i < to; i++) {
            deviation += Math.min(Math.abs(value[i] - level) / (slack * noise.local[observed[i]]), NoiseScale.OUTLIER);
        }
        return deviation <= FLAT * (to - from) + 2;
    }

    private void keep(int from, int to, NoiseScale noise, double slack, double[] weight) {
        double level = median(value, from, to);
        for (int i = from; i < to; i++) {
            if (Math.abs(value[i] - level) <= NoiseScale.OUTLIER * slack * noise.local[observed[i]]) {
                weight[observed[i]] = noise.weight[observed[i]];
            }
        }
    }

    /** At the ends the window keeps its length, so that an excursion there needs as long to prevail. */
    private double runningMedian(double[] a, int centre, int window) {
        int from = Math.max(0, Math.min(centre - window / 2, a.length - window));
        int to = Math.min(a.length, from + window);
        return to - from == 9 ? Quantiles.medianOfNine(a, from) : median(a, from, to);
    }

    private double median(double[] a, int from, int to) {
        System.arraycopy(a, from, scratch, 0, to - from);
        return Quantiles.median(scratch, to - from);
    }
}
