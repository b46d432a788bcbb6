package org.robuststl.period;

/** Straight lines through a series, and across the gaps that NaN marks. */
final class Lines {
    /** A long gap is bridged between means of this many buckets, lest the noise of two values fill all of it. */
    private static final int ANCHOR = 8;

    private Lines() {}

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
