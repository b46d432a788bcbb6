package org.robuststl.period;

import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** A series cut into cycles of a few dozen bins: the mean cycle, and how the cycles depart from it. */
final class Cycles {
    /** The kurtosis of normal noise. */
    private static final double NORMAL_KURTOSIS = 3;
    /** A step or a burst has a time, a size and perhaps a length. */
    private static final double PARAMETERS_OF_EVENT = 2.5;
    /** A cycle whose shift is this many medians off the others' has a step in it. */
    private static final double OUTLYING_SHIFT = 3;

    /** Cycles are not cut where they begin, so each shift shows in two of them. Chosen on PeriodRates. */
    private static final double OVERLAP_DISCOUNT = 0.7;

    private final int period;
    private final double[] x;
    private final double[] departures;
    private final double observed;
    private final int phases;
    private final int fade;
    private final Arena arena;

    /** Takes over the array, in which NaN marks a gap. */
    Cycles(double[] x, int period, Arena arena) {
        this.arena = arena;
        this.period = period;
        this.x = x;
        fade = 1 + period / 6;
        MeanCycle cycle = new MeanCycle(x, period, arena);
        double total = 0;
        double squares = 0;
        int repeated = 0;
        for (int count : cycle.counts) {
            total += count;
            squares += (double) count * count;
            repeated += count > 1 ? 1 : 0;
        }
        observed = squares / Math.max(1, total);
        phases = repeated;
        departures = arena.doubles(x.length);
        cycle.subtract(x, departures);
        if (total < x.length) {
            Lines.fillGaps(departures);
            Lines.fillGaps(x);
        }
    }

    /** In how many cycles a typical bin is observed. */
    double observed() {
        return observed;
    }

    /** How the rises from bin to bin depart from those of the mean cycle, faded in and out. */
    double[] departures() {
        double[] cycle = meanRises(departures);
        double[] rises = arena.doubles(x.length - 1L);
        for (int i = 0, phase = 0; i < rises.length; i++, phase = phase + 1 == period ? 0 : phase + 1) {
            rises[i] = departures[i + 1] - departures[i] - cycle[phase];
        }
        for (int i = 0; i < rises.length; i = nextFaded(i)) {
            rises[i] *= weight(i);
        }
        return rises;
    }

    /** The power of the first harmonics of the mean cycle's rises. */
    double[] harmonics() {
        return harmonics(meanRises(x), Math.min(Harmonics.MAX, phases / 2));
    }

    /** At each phase. Rises, unlike values, have no seam where a drifting cycle's end meets its start. */
    private double[] meanRises(double[] values) {
        double[] sums = new double[period];
        double[] weights = new double[period];
        int rises = values.length - 1;
        for (int phase = 0; phase < period; phase++) {
            double sum = 0;
            int count = 0;
            for (int i = phase; i < rises; i += period, count++) {
                sum += values[i + 1] - values[i];
            }
            sums[phase] = sum;
            weights[phase] = count;
        }
        for (int i = 0; i < rises; i = nextFaded(i)) {
            sums[i % period] -= (1 - weight(i)) * (values[i + 1] - values[i]);
            weights[i % period] -= 1 - weight(i);
        }
        for (int phase = 0; phase < period; phase++) {
            sums[phase] /= weights[phase];
        }
        return sums;
    }

    /** Skips the rises between the two fades. */
    private int nextFaded(int rise) {
        return rise + 1 < fade ? rise + 1 : Math.max(rise + 1, x.length - fade);
    }

    /** Without a fade, the noise of the first and last value would weigh as much as that of a whole cycle. */
    private double weight(int rise) {
        int fromEnd = Math.min(rise + 1, x.length - 1 - rise);
        return fromEnd >= fade ? 1 : (double) fromEnd / fade;
    }

    /** The effective sample size: small if a handful of steps or bursts dominate, else infinite. */
    double effectiveSize() {
        int lag = Math.max(1, period / 8);
        double squares = 0;
        double fourths = 0;
        for (int i = lag; i < x.length; i++) {
            double square = (x[i] - x[i - lag]) * (x[i] - x[i - lag]);
            squares += square;
            fourths += square * square;
        }
        double excess = fourths / squares / squares * (x.length - lag) - NORMAL_KURTOSIS;
        return excess > 0 ? PARAMETERS_OF_EVENT * x.length / lag / excess : Double.POSITIVE_INFINITY;
    }

    /**
     * The evidence, in nats, for a steady slip of the cycles against the period. Cycles that come early or late at random move
     * all harmonics at once, which an F test takes for many pieces of evidence; this counts each cycle once.
     */
    double slip() {
        double[] cycle = new MeanCycle(x, period, arena).means;
        int count = x.length / period;
        double[] shifts = arena.doubles(count);
        int lag = Math.max(1, period / 16);
        for (int i = lag; i < count * period - lag; i++) {
            double bend = cycle[(i + lag) % period] - 2 * cycle[i % period] + cycle[(i - lag) % period];
            shifts[i / period] += (departures[i + lag] - departures[i - lag]) * bend;
        }
        double[] scatter = arena.copyOf(shifts);
        Lines.removeLine(scatter);
        double slope = (shifts[1] - scatter[1]) - (shifts[0] - scatter[0]);
        for (int c = 0; c < count; c++) {
            scatter[c] = Math.abs(scatter[c]);
        }
        double limit = OUTLYING_SHIFT * Quantiles.median(scatter, count);
        double squares = 0;
        for (double off : scatter) {
            squares += Math.min(off, limit) * Math.min(off, limit);
        }
        double explained = slope * slope * count * (count * (double) count - 1) / 12;
        return OVERLAP_DISCOUNT * (count - 1) / 2 * StrictMath.log1p(explained / (squares + Double.MIN_NORMAL));
    }

    /** The power of the first harmonics of one cycle, by Goertzel's recurrence. All run at once, which hides its latency. */
    private static double[] harmonics(double[] cycle, int count) {
        double[] twiceCosines = new double[count];
        double first = 2 * StrictMath.cos(2 * Math.PI / cycle.length);
        for (int h = 0; h < count; h++) {
            twiceCosines[h] = h == 0 ? first : first * twiceCosines[h - 1] - (h == 1 ? 2 : twiceCosines[h - 2]);
        }
        double[] newer = new double[count];
        double[] older = new double[count];
        for (double value : cycle) {
            for (int h = 0; h < count; h++) {
                double next = twiceCosines[h] * newer[h] + (value - cycle[0] - older[h]);
                older[h] = newer[h];
                newer[h] = next;
            }
        }
        double[] power = new double[count];
        for (int h = 0; h < count; h++) {
            power[h] = Math.max(0, newer[h] * newer[h] + older[h] * older[h] - twiceCosines[h] * newer[h] * older[h]);
        }
        return power;
    }
}
