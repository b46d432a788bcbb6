package org.robuststl.alert;

import java.util.Arrays;
import java.util.BitSet;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/** The largest error on each side in each block of values, an hour of two weeks, and the return levels that follow. */
final class BlockMaxima {
    /** A block is this many values, or as near as the two bounds on the number of blocks allow. */
    private static final int BLOCK = 12;

    private static final int FEWEST_BLOCKS = 168;
    private static final int MOST_BLOCKS = 340;

    /** Maxima this many blocks apart or less are one episode. */
    private static final int NEAR = 2;

    /** The mean size of normal noise, in sigmas, less a little for the cap. */
    private static final double MEAN_SIZE = 0.79;

    private final BitSet wild;
    private final int length;

    /** How many values the first block lacks, so that blocks count from the epoch. */
    private final int lead;

    /** The blocks that show what is normal. */
    private final int first;

    private final int learnt;
    private final double[] highs;
    private final double[] lows;
    private final double[] sizes;
    private int[] highEpisodes = {};
    private int[] lowEpisodes = {};

    /** The errors begin at {@code from}. */
    BlockMaxima(Observed series, double[] errors, int from) {
        wild = series.wild;
        int count = errors.length;
        length = Math.max((count - 1) / MOST_BLOCKS + 1, Math.min(BLOCK, count / FEWEST_BLOCKS));
        lead = Math.floorMod(series.metric.start() + series.buckets[0], length);
        first = block(from);
        learnt = Math.max(first + 1, block(series.learnt));
        highs = new double[block(count - 1) + 1];
        lows = new double[highs.length];
        double[] all = new double[learnt - first];
        int taught = 0;
        for (int block = first; block < highs.length; block++) {
            measure(block, errors);
            if (block < learnt && !wild.get(start(block))) {
                all[taught++] = Math.max(highs[block], lows[block]);
            }
        }
        sizes = Arrays.copyOf(all, Math.max(1, taught));
    }

    /** The sigma of the same errors, from their mean size under a cap that cuts only the tail. */
    double sigma(double[] errors, double cap) {
        double sum = 0;
        int count = 0;
        for (int block = first; block < learnt; block++) {
            if (!wild.get(start(block))) {
                int end = Math.min(errors.length, start(block + 1));
                sum += Vectors.cappedSum(errors, start(block), end, cap);
                count += end - start(block);
            }
        }
        return sum / Math.max(1, count) / MEAN_SIZE;
    }

    /** As longs, positive doubles keep their order and are compared faster. */
    private void measure(int block, double[] errors) {
        long high = 0;
        long low = 0;
        for (int i = start(block), end = Math.min(errors.length, start(block + 1)); i < end; i++) {
            long bits = Double.doubleToRawLongBits(errors[i]);
            high = Math.max(high, bits);
            low = Math.max(low, bits ^ Long.MIN_VALUE);
        }
        highs[block] = Double.longBitsToDouble(high);
        lows[block] = Double.longBitsToDouble(low);
    }

    private int block(int i) {
        return (i + lead) / length;
    }

    private int start(int block) {
        return Math.max(0, block * length - lead);
    }

    /** The size that this share of the blocks stay under. */
    double quantile(double share) {
        return Quantiles.quantile(sizes, sizes.length, share);
    }

    /**
     * The size that so many separate episodes on that side (1 or -1) have reached, besides that of a value. All before it
     * count, or each burst of the newest day would be a record.
     */
    double reachedBy(int others, int i, int side) {
        if (highEpisodes.length == 0) {
            highEpisodes = episodes(highs);
            lowEpisodes = episodes(lows);
        }
        double[] maxima = side > 0 ? highs : lows;
        int own = block(i);
        int count = 0;
        for (int block : side > 0 ? highEpisodes : lowEpisodes) {
            if ((block < own - NEAR || (block > own + NEAR && block < learnt)) && ++count == others) {
                return maxima[block];
            }
        }
        return 0;
    }

    /** The highest block of each episode, the highest first. */
    private int[] episodes(double[] maxima) {
        long[] summits = new long[maxima.length];
        int count = 0;
        for (int block = first; block < maxima.length; block++) {
            if (isSummit(maxima, block) && !wild.get(start(block))) {
                // As floats they keep their order, and leave room for the block.
                summits[count++] = -(((long) Float.floatToRawIntBits((float) maxima[block]) << Integer.SIZE) + block);
            }
        }
        Arrays.sort(summits, 0, count);
        int[] blocks = new int[Math.max(1, count)];
        Arrays.setAll(blocks, k -> (int) -summits[k]);
        return blocks;
    }

    private static boolean isSummit(double[] maxima, int block) {
        for (int other = Math.max(0, block - NEAR); other <= Math.min(maxima.length - 1, block + NEAR); other++) {
            if (other < block ? maxima[other] > maxima[block] : other > block && maxima[other] >= maxima[block]) {
                return false;
            }
        }
        return true;
    }

    /** How many of so many blocks before a value's own reach a size on that side (1 or -1). */
    int countBefore(int i, int blocks, int side, double size) {
        double[] maxima = side > 0 ? highs : lows;
        int count = 0;
        for (int end = Math.max(0, block(i) - 1), block = Math.max(0, end - blocks); block < end; block++) {
            count += maxima[block] > size ? 1 : 0;
        }
        return count;
    }

    /** The median size in as many blocks before a value's own as {@code scratch} has room for; 0 if it is plainly under the bar. */
    double medianBefore(int i, double bar, double[] scratch) {
        int end = Math.max(0, block(i) - 1);
        int count = Math.min(end, scratch.length);
        for (int k = 0; k < count; k++) {
            scratch[k] = Math.max(highs[end - 1 - k], lows[end - 1 - k]);
        }
        return count == 0 || 2 * Vectors.countAbove(scratch, count, bar) < count ? 0 : Quantiles.median(scratch, count);
    }
}
