package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * Follows a job or an edge that comes early or late by itself while the rest of the season is punctual.
 *
 * <p>This is the paper's seasonal filter, in which a value is matched with similar ones near the same phase of other
 * cycles. That would excuse real anomalies, so it is used only in stretches of the cycle where outliers recur.
 */
final class JitteredEvents {
    /** Noise does not reach this many sigmas in cycle after cycle. */
    private static final double FAR = 4.5;
    /** The share of cycles, and their least number, in which a stretch must have outliers for them to recur there. */
    private static final double RECURRING_SHARE = 0.25;

    private static final int RECURRING_CYCLES = 3;
    /** The standard errors by which such a stretch is hit more often than a typical one. */
    private static final double CONTRAST = 4;
    /** The cycles that are searched for a match. */
    private static final int CYCLES = 6;
    /** Among frequent small outliers, events are told by being at least this share of the usual largest in a cycle. */
    private static final double TALL = 0.5;
    /** A run is like its matches if it is off by less than this share of the deviation that they explain. */
    private static final double LIKENESS = 0.25;
    /** Or by less than this many times their own scatter. */
    private static final double SCATTERS = 4.5;
    /** But never by more than this share. */
    private static final double UNLIKE = 0.6;

    private final double[] x;
    private final Blocks cycles;
    private final int period;
    private final NoiseScale noise;
    private final double[] season;
    private final Arena arena;
    /** The buckets in one stretch of the cycle. */
    private final int width;

    private final int stretches;
    private final double[] matches = new double[CYCLES + 1];

    private JitteredEvents(double[] x, Blocks cycles, int radius, NoiseScale noise, double[] season, Arena arena) {
        this.x = x;
        this.cycles = cycles;
        period = cycles.width();
        this.noise = noise;
        this.season = season;
        this.arena = arena;
        width = Math.max(2, radius / 2);
        stretches = (period + width - 1) / width;
    }

    /** Moves {@code season} to the matches of those outliers of {@code x} that other cycles have nearby. */
    static void follow(double[] x, Blocks cycles, int radius, NoiseScale noise, double[] season, Arena arena) {
        JitteredEvents events = new JitteredEvents(x, cycles, radius, noise, season, arena);
        if (x.length / cycles.width() > RECURRING_CYCLES && events.stretches >= 4) {
            events.follow();
        }
    }

    private void follow() {
        int[] outliers = arena.ints(x.length);
        double[] largest = arena.doubles(cycles.count());
        int count = findOutliers(outliers, largest);
        boolean[] recurring = arena.booleans(stretches);
        markRecurring(outliers, count, 0, recurring);
        markRecurring(outliers, count, TALL * Quantiles.median(largest, largest.length), recurring);
        double[] sizes = arena.doubles(count);
        Arrays.setAll(sizes, i -> deviation(outliers[i]));
        for (int i = 0; i < count; i++) {
            if (recurring[stretch(outliers[i])]) {
                arena.spend(CYCLES * (4L * width + 20));
                arena.checkCancelled();
                match(outliers[i], isAlone(i, outliers, sizes));
            }
        }
    }

    /** Lists their indices and counts them, and notes the largest of each cycle. */
    private int findOutliers(int[] outliers, double[] largest) {
        int count = 0;
        for (int t = 0; t < x.length; t++) {
            if (deviation(t) > NoiseScale.OUTLIER * noise.local[t]) {
                outliers[count++] = t;
                largest[cycles.at(t)] = Math.max(largest[cycles.at(t)], deviation(t));
            }
        }
        return count;
    }

    /** Whether few outliers near this one are as tall. */
    private boolean isAlone(int outlier, int[] outliers, double[] sizes) {
        int rivals = 0;
        for (int i = Math.max(0, outlier - width); i < Math.min(sizes.length, outlier + width + 1); i++) {
            rivals +=
                    Math.abs(outliers[i] - outliers[outlier]) <= width && sizes[i] > LIKENESS * sizes[outlier] ? 1 : 0;
        }
        return rivals <= Math.max(1, width / 2);
    }

    private int stretch(int t) {
        return (t + cycles.lead()) % period / width;
    }

    private double deviation(int t) {
        return Math.abs(x[t] - season[t]);
    }

    /** Marks the stretches in or beside which far more cycles than elsewhere have an outlier above that size. */
    private void markRecurring(int[] outliers, int count, double size, boolean[] recurring) {
        double[] hits = arena.doubles(stretches);
        int[] lastHit = arena.ints(stretches);
        for (int i = 0; i < count; i++) {
            int t = outliers[i];
            int cycle = cycles.at(t) + 1;
            for (int offset = -1; offset <= 1 && deviation(t) > Math.max(size, FAR * noise.local[t]); offset++) {
                int stretch = Math.floorMod(stretch(t) + offset, stretches);
                hits[stretch] += lastHit[stretch] == cycle ? 0 : 1;
                lastHit[stretch] = cycle;
            }
        }
        double typical = Quantiles.median(arena.copyOf(hits), stretches);
        double needed = Math.max(
                Math.max(RECURRING_CYCLES, RECURRING_SHARE * Math.floorDiv(x.length, period)),
                typical + CONTRAST * Math.sqrt(typical + 0.5));
        for (int stretch = 0; stretch < stretches; stretch++) {
            recurring[stretch] |= hits[stretch] >= needed;
        }
    }

    /**
     * A job's size varies from run to run by far more than the noise. What it differs by from its matches is therefore
     * left in the remainder as so many sigmas as it is scatters.
     *
     * @param alone if it is not, the phase is merely noisy, and the remainder must show that
     */
    private void match(int t, boolean alone) {
        int count = gatherMatches(t);
        if (count < RECURRING_CYCLES) {
            return;
        }
        double usual = Quantiles.median(matches, count);
        double explained = Math.abs(usual - season[t]);
        for (int i = 0; i < count; i++) {
            matches[i] = Math.abs(matches[i] - usual);
        }
        double scatter = Math.max(GappedSeries.madSigma(matches, count), LIKENESS * explained / SCATTERS);
        double off = x[t] - usual;
        if (alone && Math.abs(off) < Math.min(SCATTERS * scatter, UNLIKE * explained) + noise.local[t]) {
            season[t] = x[t] - off * Math.min(1, noise.local[t] / (2 * scatter));
        } else if (Math.abs(off) < LIKENESS * deviation(t) + noise.local[t]) {
            season[t] = usual;
        }
    }

    /** From each of the nearest other cycles, the value most like {@code x[t]} within reach of its phase. */
    private int gatherMatches(int t) {
        int reach = 2 * width;
        int count = 0;
        int later = Math.min(CYCLES / 2, (x.length - 1 - t) / period);
        int centre = t - Math.min(CYCLES - later, t / period) * period;
        for (int i = 0; i <= CYCLES && centre < x.length; i++, centre += period) {
            double distance = Double.POSITIVE_INFINITY;
            for (int j = Math.max(0, centre - reach); centre != t && j < Math.min(x.length, centre + reach + 1); j++) {
                if (Math.abs(x[j] - x[t]) < distance) {
                    distance = Math.abs(x[j] - x[t]);
                    matches[count] = x[j];
                }
            }
            count += distance < Double.POSITIVE_INFINITY ? 1 : 0;
        }
        return count;
    }
}
