package org.robuststl.decompose.refined.season;

import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * Follows a job or an edge that keeps its own loose time while the rest of the season is punctual.
 *
 * <p>This is the paper's seasonal filter, in which a value is matched with similar ones near the same phase of other
 * cycles. That would excuse real anomalies, so it is used only in stretches of the cycle where outliers are routine.
 */
final class LooseEvents {
    /** Noise does not reach this many sigmas in cycle after cycle. */
    private static final double FAR = 4.5;
    /** The share of cycles, and their least number, that make outliers routine in a stretch. */
    private static final double ROUTINE_SHARE = 0.25;

    private static final int ROUTINE_CYCLES = 3;
    /** The standard errors by which such a stretch is hit more often than a typical one. */
    private static final double CONTRAST = 4;
    /** The cycles that are searched for a match. */
    private static final int CYCLES = 6;
    /** A match may be off by this share of the deviation that it explains. */
    private static final double LIKENESS = 0.25;

    private LooseEvents() {}

    /** Moves {@code season} to the matches of those outliers of {@code x} that other cycles have nearby. */
    static void follow(double[] x, int period, int radius, NoiseScale noise, double[] season, Arena arena) {
        int cycles = x.length / period;
        int width = Math.max(2, radius / 2);
        int stretches = (period + width - 1) / width;
        if (cycles <= ROUTINE_CYCLES || stretches < 4) {
            return;
        }
        double[] hits = arena.doubles(stretches);
        int[] lastHit = arena.ints(stretches);
        for (int t = 0; t < x.length; t++) {
            if (Math.abs(x[t] - season[t]) > FAR * noise.local[t]) {
                int cycle = t / period + 1;
                for (int offset = -1; offset <= 1; offset++) {
                    int stretch = Math.floorMod(t % period / width + offset, stretches);
                    hits[stretch] += lastHit[stretch] == cycle ? 0 : 1;
                    lastHit[stretch] = cycle;
                }
            }
        }
        double typical = Quantiles.median(arena.copyOf(hits), stretches);
        double routine = Math.max(
                Math.max(ROUTINE_CYCLES, ROUTINE_SHARE * cycles), typical + CONTRAST * Math.sqrt(typical + 0.5));
        double[] matches = arena.doubles(CYCLES + 1);
        for (int t = 0; t < x.length; t++) {
            double deviation = Math.abs(x[t] - season[t]);
            if (deviation > NoiseScale.OUTLIER * noise.local[t] && hits[t % period / width] >= routine) {
                arena.spend(CYCLES * (4L * width + 20));
                arena.checkCancelled();
                double match = match(x, t, period, 2 * width, matches);
                if (Math.abs(x[t] - match) < LIKENESS * deviation + noise.local[t]) {
                    season[t] = match;
                }
            }
        }
    }

    /** The median, over the nearest other cycles, of the value most like {@code x[t]} within reach of its phase. */
    private static double match(double[] x, int t, int period, int reach, double[] matches) {
        int count = 0;
        int centre = NearbyCycles.earliest(t, x.length, period, CYCLES / 2);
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
        return count < ROUTINE_CYCLES ? Double.NaN : Quantiles.median(matches, count);
    }
}
