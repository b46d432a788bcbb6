package org.robuststl.period;

import org.robuststl.support.Arena;

/** The least-squares fit of a slope and a mean for each phase, to a series in which NaN marks a gap. */
final class MeanCycle {
    /** At each phase, the mean without the slope, or NaN if it is never observed. */
    final double[] means;

    /** How often each phase is observed. */
    final int[] counts;

    /** Fitted within each phase, where the season cannot tilt it. */
    private final double slope;

    MeanCycle(double[] x, int period, Arena arena) {
        means = arena.doubles(period);
        counts = arena.ints(period);
        double[] meanTimes = arena.doubles(period);
        double moment = 0;
        double spread = 0;
        for (int phase = 0; phase < period; phase++) {
            int count = 0;
            double times = 0;
            double sum = 0;
            double time = phase;
            for (int i = phase; i < x.length; i += period, time += period) {
                if (!Double.isNaN(x[i])) {
                    count++;
                    times += time;
                    sum += x[i];
                    moment += time * x[i];
                    spread += time * time;
                }
            }
            counts[phase] = count;
            means[phase] = sum / count;
            meanTimes[phase] = times / count;
            moment -= count == 0 ? 0 : times * means[phase];
            spread -= count == 0 ? 0 : times * meanTimes[phase];
        }
        slope = spread > 0 ? moment / spread : 0;
        for (int phase = 0; phase < period; phase++) {
            means[phase] -= slope * meanTimes[phase];
        }
    }

    /** Takes the slope out of the series, and writes what the means leave of that. The target may be the series. */
    void subtract(double[] x, double[] departures) {
        double time = 0;
        for (int i = 0, phase = 0; i < x.length; i++, time++) {
            x[i] -= slope * time;
            departures[i] = x[i] - means[phase];
            phase = phase + 1 == means.length ? 0 : phase + 1;
        }
    }
}
