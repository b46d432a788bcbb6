package org.robuststl.detect;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Quantiles;

/**
 * The largest surprise in each block of values, and the limits that follow from them. A light tail puts the limit just
 * past the usual peaks and a heavy one far beyond: what continues the tail is routine, and what stands clear of it is
 * not, even if it has happened before. Factors and exponents were chosen on labelled metrics.
 */
final class Peaks {
    /** A block is this many values, or as near as the two bounds on the number of blocks allow. */
    private static final int BLOCK = 12;

    private static final int FEWEST_BLOCKS = 112;
    private static final int MOST_BLOCKS = 336;

    /** Peaks this many blocks apart or less are one episode. */
    private static final int NEAR = 2;

    /** A surprise's own episode is left out of its limits, up to one block in this many. */
    private static final int OWN_SHARE = 8;

    /** A size is routine once this many episodes have reached it, and one for each so many blocks. */
    private static final int ROUTINE = 8;

    private static final int BLOCKS_PER_ROUTINE = 24;

    /** Noise has risen for good when three in four of so many blocks peak at this many times the usual size. */
    private static final int RISEN_BLOCKS = 16;

    private static final double RISEN = 1.75;

    /** The least limit, over the routine size. */
    private static final double PAST_ROUTINE = 4;

    /** The power of the number of like surprises lately, for a sudden change. */
    private static final double HABIT = 0.88;

    /** Under this many values the tail is in doubt, and the record, up to so many times the high peaks, has a say. */
    private static final int ESTABLISHED = 500;

    private static final double DOUBTFUL = 4.5;
    private static final double DOUBT = 2;

    private static final double PAST_RECORD = 2.95;

    /** The power of the record, for a slow one. */
    private static final double OF_RECORD = 0.78;

    /** The blocks that count as lately. */
    private static final int LATELY = 48;

    /**
     * In the units of the surprises.
     *
     * @param noise what the ordinary noise reaches
     * @param routine what has happened often
     * @param usual what an unusual surprise exceeds if nothing else speaks for it or against it
     */
    record Limit(double noise, double routine, double usual) {}

    private final Lead lead;
    private final double sigma;
    private final Peaks sudden;
    private final int history;
    private final int length;
    private final int fitted;
    private final double[] highs;
    private final double[] lows;
    private final double[] sizes;
    private final Ranking bySize;
    private final Ranking highEpisodes;
    private final Ranking lowEpisodes;

    /**
     * The surprises start at the lead, and those before {@code history} were fitted.
     *
     * @param sigma of the ordinary ones
     * @param sudden the peaks at the shortest lead, which alone tell noise from wandering; null at that lead
     */
    Peaks(double[] surprises, Lead lead, int history, double sigma, @Nullable Peaks sudden) {
        this.sigma = sigma;
        this.sudden = sudden == null ? this : sudden;
        this.lead = lead;
        this.history = history;
        int count = history - lead.values;
        length = Math.max((count - 1) / MOST_BLOCKS + 1, Math.min(BLOCK, count / FEWEST_BLOCKS));
        fitted = (count - 1) / length + 1;
        int blocks = fitted + (surprises.length - history + length - 1) / length;
        highs = new double[blocks];
        lows = new double[blocks];
        sizes = new double[blocks];
        measure(surprises);
        bySize = new Ranking(sizes, fitted);
        highEpisodes = episodes(highs);
        lowEpisodes = episodes(lows);
    }

    private void measure(double[] surprises) {
        for (int b = 0; b < blocks(); b++) {
            measure(b, surprises);
        }
    }

    /** As longs, positive doubles keep their order and are compared faster. */
    private void measure(int block, double[] surprises) {
        long high = 0;
        long low = 0;
        for (int i = start(block), end = Math.min(surprises.length, start(block + 1)); i < end; i++) {
            long bits = Double.doubleToRawLongBits(surprises[i]);
            high = Math.max(high, bits);
            low = Math.max(low, bits ^ Long.MIN_VALUE);
        }
        highs[block] = Double.longBitsToDouble(high);
        lows[block] = Double.longBitsToDouble(low);
        sizes[block] = Double.longBitsToDouble(Math.max(high, low));
    }

    /** Only the highest block of each episode keeps its peak. */
    private Ranking episodes(double[] peaks) {
        double[] summits = Arrays.copyOf(peaks, fitted);
        for (int apart = 1; apart <= NEAR; apart++) {
            for (int b = apart; b < fitted; b++) {
                summits[peaks[b] >= peaks[b - apart] ? b - apart : b] = 0;
            }
        }
        return new Ranking(summits, fitted);
    }

    int blocks() {
        return sizes.length;
    }

    /** The first value of a block. */
    int start(int block) {
        return Math.max(lead.values, history + (block - fitted) * length);
    }

    /** Whether a block needs a {@link #limit} on one side (1 or -1): its peak is beyond the noise, or it was not fitted. */
    boolean standsOut(int block, int side) {
        return block >= fitted || (side > 0 ? highs : lows)[block] > lead.sigmas() * sigma;
    }

    /** The first block from {@code from} on that {@link #standsOut} on either side, or the number of blocks. */
    int next(int from) {
        int block = from;
        while (block < blocks() && !standsOut(block, 1) && !standsOut(block, -1)) {
            block++;
        }
        return block;
    }

    /** The limit in a block on one side (1 or -1). */
    Limit limit(int block, int side) {
        double[] peaks = side > 0 ? highs : lows;
        double half = peaks[block] / 2;
        int from = Math.max(0, block - 1);
        int to = Math.min(blocks(), block + 2);
        while (from > 0 && to - from < fitted / OWN_SHARE && peaks[from - 1] > half) {
            from--;
        }
        while (to < blocks() && to - from < fitted / OWN_SHARE && peaks[to] > half) {
            to++;
        }
        Ranking.Rest episodes = (side > 0 ? highEpisodes : lowEpisodes).without(from, to);
        Ranking.Rest others = bySize.without(from, to);
        double high = Math.max(sigma, others.quantile(0.9));
        double routine = Math.max(sigma, episodes.largest(Math.max(ROUTINE, fitted / BLOCKS_PER_ROUTINE)));
        // The second largest, so that one incident does not hide the next.
        double record = Math.max(sigma, episodes.largest(2));
        double typical = Math.max(sigma, others.quantile(0.5));
        double doubt = DOUBT * Quantiles.medianOfThree(0, StrictMath.log((double) ESTABLISHED / history), 1);
        // A slow change lasts for blocks, so the history has too few of them to show the shape of a tail.
        double tail = lead == Lead.NEXT
                ? high
                        * (high / typical)
                        * StrictMath.pow(1 + countLately(peaks, half, from), HABIT)
                        * StrictMath.pow(Quantiles.medianOfThree(1, record / high, DOUBTFUL), doubt)
                : sigma * StrictMath.pow(record / sigma, OF_RECORD);
        // Without the record as a cap, a bursty metric with a ceiling could never alert.
        double usual = Math.max(lead.margin * Math.min(tail, PAST_RECORD * record), PAST_ROUTINE * routine);
        return new Limit(lead.sigmas() * sigma * sudden.rise(start(block)), routine, usual);
    }

    private int countLately(double[] peaks, double least, int before) {
        int count = 0;
        for (int b = Math.max(0, before - LATELY); b < Math.min(before, fitted); b++) {
            count += peaks[b] > least ? 1 : 0;
        }
        return count;
    }

    /** How many times noisier than usual the series had become by that value; 1 unless that is plain. */
    private double rise(int value) {
        int end = Math.min(fitted, fitted + Math.floorDiv(value - history, length));
        if (end < RISEN_BLOCKS) {
            return 1;
        }
        double lately =
                Quantiles.select(Arrays.copyOfRange(sizes, end - RISEN_BLOCKS, end), RISEN_BLOCKS, RISEN_BLOCKS / 4);
        double rise = lately / Math.max(sigma, bySize.without(0, 0).quantile(0.5));
        return rise > RISEN ? rise : 1;
    }
}
