package org.robuststl.decompose.paper;

/** Step 4: makes the split unique by moving the season's mean over the whole cycles into the trend. */
final class Adjustment {
    private Adjustment() {}

    static void apply(double[] trend, double[] season, int period) {
        int whole = season.length / period * period;
        double sum = 0;
        for (int t = 0; t < whole; t++) {
            sum += season[t] - season[0];
        }
        double level = season[0] + sum / whole;
        for (int t = 0; t < season.length; t++) {
            trend[t] += level;
            season[t] -= level;
        }
    }
}
