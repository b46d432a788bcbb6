package org.robuststl.decompose.refined.season;

import org.robuststl.series.Blocks;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Ramp;
import org.robuststl.support.SortingNetwork;

/** Follows a season that grows or shrinks from cycle to cycle while it keeps its shape. */
final class Amplitude {
    /** The other cycles through which a robust line is drawn. It ignores one wild cycle, and mostly two. */
    private static final int NEIGHBOURS = 8;
    /** The lines count half when they predict the cycles' amplitudes with this share of a constant's error. */
    private static final double WORTHWHILE = 0.6;

    /** A deviation of more than this many times the season is no change of size. */
    private static final double[] ROOM = {8, 0.5};

    /** The cycles whose lines are drawn at once. */
    private static final int BATCH = 128;

    private Amplitude() {}

    /** Moves the part of {@code residual} that is a change in the size of {@code season} into {@code change}. */
    static void follow(
            double[] season, Blocks cycles, NoiseScale noise, double[] residual, double[] change, Arena arena) {
        int period = cycles.width();
        int n = season.length;
        double centre = meanOfFirst(season, period);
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
        predict(measured, predicted, slope, arena);
        double error = 0;
        double constantError = 0;
        for (int c = 0; c < measured.length; c++) {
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

    private static double meanOfFirst(double[] values, int count) {
        double mean = 0;
        for (int t = 0; t < count; t++) {
            mean += values[t] / count;
        }
        return mean;
    }

    /**
     * By least squares, the growth of the season in the cycle from index {@code from} on, from the values near a guess.
     */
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

    /** For each cycle, Theil and Sen's line through the nearest others. */
    private static void predict(double[] measured, double[] predicted, double[] slope, Arena arena) {
        int others = Math.min(NEIGHBOURS, measured.length - 1);
        int width = Math.min(BATCH, measured.length);
        double[][] slopes = arena.doubles(others * (others - 1) / 2, width);
        double[][] levels = arena.doubles(others, width);
        for (int done = 0; done < measured.length; done += width) {
            int first = Math.min(done, measured.length - width);
            for (int column = 0; column < width; column++) {
                writeSlopes(measured, first + column, others, slopes, column);
            }
            writeMedians(slopes, slope, first);
            for (int column = 0; column < width; column++) {
                writeLevels(measured, first + column, slope[first + column], levels, column);
            }
            writeMedians(levels, predicted, first);
        }
    }

    private static void writeSlopes(double[] measured, int c, int others, double[][] rows, int column) {
        int from = firstNeighbour(c, measured.length);
        for (int i = from, row = 0; i <= from + others; i++) {
            for (int j = i + 1; i != c && j <= from + others; j++) {
                if (j != c) {
                    rows[row++][column] = (measured[j] - measured[i]) / (j - i);
                }
            }
        }
    }

    private static void writeLevels(double[] measured, int c, double slope, double[][] rows, int column) {
        for (int i = firstNeighbour(c, measured.length), row = 0; row < rows.length; i++) {
            if (i != c) {
                rows[row++][column] = measured[i] - slope * (i - c);
            }
        }
    }

    private static int firstNeighbour(int c, int cycles) {
        return Math.max(0, Math.min(c - NEIGHBOURS / 2, cycles - NEIGHBOURS - 1));
    }

    private static void writeMedians(double[][] rows, double[] medians, int first) {
        SortingNetwork.sortColumns(rows);
        double[] lower = rows[(rows.length - 1) / 2];
        double[] upper = rows[rows.length / 2];
        for (int column = 0; column < lower.length; column++) {
            medians[first + column] = (lower[column] + upper[column]) / 2;
        }
    }
}
