package org.robuststl.period;

import java.util.List;

/** Pools the evidence of a period's harmonics. */
final class Harmonics {
    /** A season with finer detail than this is left to {@link OutlierTiming}. */
    static final int MAX = 16;

    private Harmonics() {}

    /** Whether the evidence is pooled after so many harmonics: a wave has all of it in the first, a spike in many. */
    static boolean poolsAt(int count, int available) {
        return count == available || Integer.bitCount(count) == 1;
    }

    /** -ln of the chance that {@code count} unit exponentials add up to {@code sum} or more. */
    static double negativeLogP(double sum, int count) {
        double term = 1;
        double series = 1;
        for (int k = 1; k < count; k++) {
            term *= sum / k;
            series += term;
        }
        return sum - StrictMath.log(series);
    }

    /** Where the parabola through three values at -1, 0 and 1 turns. */
    static double vertex(double before, double at, double after) {
        return (before - after) / (2 * (before - 2 * at + after));
    }

    /** Whether a season already found accounts for this frequency, or would if it grew or faded over the series. */
    static boolean isTaken(double frequency, List<Integer> found, int length) {
        for (int i = 0; i < found.size(); i++) {
            int period = found.get(i);
            double harmonic = Math.rint(frequency * period);
            double cyclesApart = Math.abs(frequency - harmonic / period) * length;
            if (harmonic > 0 && cyclesApart < (harmonic <= MAX ? 1.5 : 0.25)) {
                return true;
            }
        }
        return false;
    }
}
