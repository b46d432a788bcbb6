package org.robuststl.series;

import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Ramp;

/**
 * Tells whether a season scales with the level. The series is averaged into a table of cycles by parts of the cycle, and
 * each cycle is predicted from the median cycle twice: moved to its own level, and stretched to it.
 */
@Internal
public final class Proportionality {
    private static final int PARTS = 8;

    /** Stretching must leave less than this share of the error that moving does. A steady level gives about 1. */
    private static final double BETTER = 0.7;

    /** A cycle at the usual level tells little, and has this weight. One at twice that level, or at zero, has 1 more. */
    private static final double LEAST_WEIGHT = 0.02;

    /** With fewer there is no median cycle. */
    private static final int FEWEST_CYCLES = 3;

    private Proportionality() {}

    /** Whether the season of that period, in values that are NaN in gaps, scales with their height above the origin. */
    public static boolean holds(double[] values, long start, int period, double origin, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            int parts = Math.min(PARTS, period);
            double[][] table = table(values, Blocks.of(values.length, period, start), parts, origin, arena);
            double[] scratch = arena.doubles(table[0].length);
            double[] levels = arena.doubles(table[0].length);
            double[] typical = arena.doubles(parts);
            for (int part = 0; part < parts; part++) {
                int count = GappedSeries.copyObserved(table[part], 0, levels.length, scratch);
                typical[part] = Quantiles.median(scratch, count);
            }
            double moved = 0;
            double stretched = 0;
            for (int cycle = 0; cycle < levels.length; cycle++) {
                double sum = 0;
                double typicalSum = 0;
                int count = 0;
                for (int part = 0; part < parts; part++) {
                    if (!Double.isNaN(table[part][cycle])) {
                        sum += table[part][cycle];
                        typicalSum += typical[part];
                        count++;
                    }
                }
                double apart = Ramp.of(Math.abs(sum / typicalSum - 1), 0, 1);
                double weight = LEAST_WEIGHT + apart * apart;
                moved += weight * misfit(table, cycle, typical, 1, (sum - typicalSum) / count);
                stretched += weight * misfit(table, cycle, typical, sum / typicalSum, 0);
            }
            return values.length / period >= FEWEST_CYCLES && stretched < BETTER * moved;
        }
    }

    private static double misfit(double[][] table, int cycle, double[] typical, double factor, double term) {
        double sum = 0;
        for (int part = 0; part < typical.length; part++) {
            double error = Math.abs(table[part][cycle] - factor * typical[part] - term);
            sum += Double.isNaN(error) ? 0 : error;
        }
        return sum;
    }

    /** By part, then by cycle; NaN where nothing is observed, and in a part that the series does not cover. */
    private static double[][] table(double[] values, Blocks cycles, int parts, double origin, Arena arena) {
        int period = cycles.width();
        double[][] table = arena.doubles(parts, cycles.count());
        for (int cycle = 0; cycle < cycles.count(); cycle++) {
            int start = cycle * period - cycles.lead();
            for (int part = 0; part < parts; part++) {
                double sum = 0;
                int count = 0;
                int to = start + (int) ((part + 1L) * period / parts);
                int from = start + (int) ((long) part * period / parts);
                for (int t = from; from >= 0 && to <= values.length && t < to; t++) {
                    if (!Double.isNaN(values[t])) {
                        sum += values[t];
                        count++;
                    }
                }
                table[part][cycle] = sum / count - origin;
            }
        }
        return table;
    }
}
