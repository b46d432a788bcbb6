package org.robuststl.decompose.refined.season;

import org.robuststl.series.Blocks;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;

/** Follows a season that grows or shrinks from cycle to cycle while it keeps its shape. */
final class Amplitude {
    /** The other cycles through which a robust line is drawn. It ignores one wild cycle, and mostly two. */
    private static final int NEIGHBOURS = 8;
    /** The lines count half when they predict the cycles' amplitudes with this share of a constant's error. */
    private static final double WORTHWHILE = 0.6;

    /** A deviation of more than this many times the season is no change of size. */
    private static final double[] ROOM = {8, 0.5};

    private Amplitude() {}

    /** Moves the part of {@code residual} that is a change in the size of {@code season} into {@code change}. */
    static void follow(
            double[] season, Blocks cycles, NoiseScale noise, double[] residual, double[] change, Arena arena) {
        int period = cycles.width();
        int n = season.length;
        double centre = 0;
        for (int t = 0; t < period; t++) {
            centre += season[t] / period;
        }
        double[] measured = arena.doubles(cycles.count());
        if (n / period <= NEIGHBOURS / 2) {
            return;
        }
        for (int c = 0; c < measured.length; c++) {
            // First with room for a season many times its usual size, then without what is far from that size.
            for (double room : ROOM) {
                measured[c] = measure(season, centre, residual, noise, cycles.fullFrom(c), period, measured[c], room);
            }
        }
        double[] predicted = arena.doubles(measured.length);
        double[] slope = arena.doubles(measured.length);
        double[] scratch = arena.doubles(NEIGHBOURS * NEIGHBOURS);
        double error = 0;
        double constantError = 0;
        for (int c = 0; c < measured.length; c++) {
            predict(measured, c, scratch, predicted, slope);
            error += cycles.share(c) * Math.abs(measured[c] - predicted[c]);
            constantError += cycles.share(c) * Math.abs(measured[c]);
        }
        double trust = Ramp.of(error / constantError, WORTHWHILE + 0.2, WORTHWHILE - 0.2);
        for (int c = 0; trust > 0 && c < measured.length; c++) {
            for (int t = cycles.from(c), end = cycles.from(c + 1); t < end; t++) {
                double growth = predicted[c] + slope[c] * ((t + cycles.lead() + 0.5) / period - c - 0.5);
                double part = trust * Math.max(-1, growth) * (season[t] - centre);
                change[t] += part;
                residual[t] -= part;
            }
        }
    }

    /** By least squares, the growth of the season in the cycle from slot {@code from} on, from the values near a guess. */
    private static double measure(
            double[] season,
            double centre,
            double[] residual,
            NoiseScale noise,
            int from,
            int period,
            double guess,
            double room) {
        double product = 0;
        double squares = 0;
        for (int t = from; t < from + period; t++) {
            double swing = season[t] - centre;
            double reach = room * Math.abs((1 + guess) * swing) + NoiseScale.OUTLIER * noise.local[t];
            if (Math.abs(residual[t] - guess * swing) < reach) {
                product += swing * residual[t];
                squares += swing * swing;
            }
        }
        return squares > 0 ? product / squares : 0;
    }

    /** Theil and Sen's line through the nearest cycles but {@code c} itself. */
    private static void predict(double[] measured, int c, double[] scratch, double[] predicted, double[] slope) {
        int from = Math.max(0, Math.min(c - NEIGHBOURS / 2, measured.length - NEIGHBOURS - 1));
        int to = Math.min(measured.length, from + NEIGHBOURS + 1);
        int count = 0;
        for (int i = from; i < to; i++) {
            for (int j = i + 1; i != c && j < to; j++) {
                if (j != c) {
                    scratch[count++] = (measured[j] - measured[i]) / (j - i);
                }
            }
        }
        slope[c] = Quantiles.median(scratch, count);
        count = 0;
        for (int i = from; i < to; i++) {
            if (i != c) {
                scratch[count++] = measured[i] - slope[c] * (i - c);
            }
        }
        predicted[c] = Quantiles.median(scratch, count);
    }
}
