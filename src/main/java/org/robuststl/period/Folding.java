package org.robuststl.period;

import org.robuststl.support.Arena;

/** Linear operations on a series in which NaN marks a gap. */
final class Folding {
    /** A long gap is bridged between means of this many buckets, lest the noise of two values fill all of it. */
    private static final int ANCHOR = 8;

    private Folding() {}

    /** The mean at each phase, or NaN for a phase that is never observed. */
    static double[] means(double[] x, int period, Arena arena) {
        double[] sums = arena.doubles(period);
        int[] counts = arena.ints(period);
        for (int start = 0; start < x.length; start += period) {
            int length = Math.min(period, x.length - start);
            for (int phase = 0; phase < length; phase++) {
                double value = x[start + phase];
                if (!Double.isNaN(value)) {
                    sums[phase] += value;
                    counts[phase]++;
                }
            }
        }
        for (int phase = 0; phase < period; phase++) {
            sums[phase] /= counts[phase];
        }
        return sums;
    }

    /** Takes the mean cycle out of a series that has no slope. */
    static void removeSeason(double[] x, int period, Arena arena) {
        double[] means = means(x, period, arena);
        for (int start = 0; start < x.length; start += period) {
            int length = Math.min(period, x.length - start);
            for (int phase = 0; phase < length; phase++) {
                x[start + phase] -= means[phase];
            }
        }
    }

    /** Takes out the slope that is fitted within each phase, where the season cannot tilt it. */
    static void removeSlope(double[] x, int period) {
        double moment = 0;
        double spread = 0;
        for (int phase = 0; phase < period; phase++) {
            double count = 0;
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
            moment -= count == 0 ? 0 : times * sum / count;
            spread -= count == 0 ? 0 : times * times / count;
        }
        double slope = spread > 0 ? moment / spread : 0;
        for (int i = 0; i < x.length; i++) {
            x[i] -= slope * i;
        }
    }

    /** Takes the least-squares line out of a series with no gaps. */
    static void removeLine(double[] x) {
        double n = x.length;
        double middle = (n - 1) / 2;
        double sum = 0;
        double moment = 0;
        double time = -middle;
        for (double value : x) {
            sum += value;
            moment += value * time++;
        }
        double mean = sum / n;
        double slope = 12 * moment / (n * (n * n - 1));
        time = -middle;
        for (int t = 0; t < x.length; t++) {
            x[t] -= mean + slope * time++;
        }
    }

    /** Bridges every gap with a straight line, or a level one at either end. */
    static void fillGaps(double[] x) {
        int t = 0;
        while (t < x.length) {
            if (!Double.isNaN(x[t])) {
                t++;
                continue;
            }
            int from = t;
            while (t < x.length && Double.isNaN(x[t])) {
                t++;
            }
            int reach = Math.min(ANCHOR, 1 + (t - from) / 4);
            double before = mean(x, Math.max(0, from - reach), from, mean(x, t, Math.min(x.length, t + reach), 0));
            double rise = (mean(x, t, Math.min(x.length, t + reach), before) - before) / (t - from + 1);
            for (int i = from; i < t; i++) {
                x[i] = before + rise * (i - from + 1);
            }
        }
    }

    private static double mean(double[] x, int from, int to, double ifEmpty) {
        double sum = 0;
        int count = 0;
        for (int t = from; t < to; t++) {
            if (!Double.isNaN(x[t])) {
                sum += x[t];
                count++;
            }
        }
        return count == 0 ? ifEmpty : sum / count;
    }
}
