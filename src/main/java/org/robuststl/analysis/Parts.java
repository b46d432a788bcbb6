package org.robuststl.analysis;

import java.util.Arrays;
import org.robuststl.decompose.Decomposition;
import org.robuststl.support.Quantiles;

/**
 * A decomposition by slot, forecast and backcast included, in the units of the fit.
 *
 * @param steps as in {@link Decomposition}, each moved to the first observed slot that shows it
 * @param places each slot's place on the grid
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
record Parts(double[] trend, double[][] seasons, double[] baseline, double[] steps, int[] places) {
    /** Remainders are capped at this quantile of their size, so that a few spikes cannot make a season look weak. */
    private static final double CAP = 0.98;

    /** The cap is estimated from about this many remainders. */
    private static final int SAMPLE = 1024;

    /** Takes a decomposition from its grid to the slots of {@code y}. */
    static Parts of(double[] y, Grid grid, int[] periods, Decomposition fit) {
        int n = y.length;
        int last = fit.trend().length - 1;
        int longest = periods.length == 0 ? 0 : periods[periods.length - 1];
        Forecast before = new Forecast(fit, longest, false);
        Forecast after = new Forecast(fit, longest, true);
        double[] trend = new double[n];
        double[] steps = new double[n];
        // Time goes on while the wall clock repeats an hour, so the trend waits rather than going back.
        int reached = Integer.MIN_VALUE;
        int stepped = 0;
        for (int t = 0; t < n; t++) {
            reached = Math.max(reached, grid.place(t));
            trend[t] = reached < 0
                    ? before.trend(-reached)
                    : reached > last ? after.trend(reached - last) : fit.trend()[reached];
            while (!Double.isNaN(y[t]) && stepped < Math.min(reached, last)) {
                steps[t] += fit.steps()[++stepped];
            }
        }
        double[] baseline = trend.clone();
        double[][] seasons = new double[periods.length][n];
        for (int which = 0; which < periods.length; which++) {
            for (int t = 0; t < n; t++) {
                int place = grid.place(t);
                seasons[which][t] = place >= 0 && place <= last
                        ? fit.seasons()[which][place]
                        : (place < 0 ? before : after).season(which, periods[which], place);
                baseline[t] += seasons[which][t];
            }
        }
        int[] places = new int[n];
        Arrays.setAll(places, grid::place);
        return new Parts(trend, seasons, baseline, steps, places);
    }

    /** For each season, 1 − Var(remainder) / Var(season + remainder) over the slots before {@code end}. */
    double[] strengths(double[] y, int end, double rounding) {
        double cap = cap(y, end);
        double[] strengths = new double[seasons.length];
        for (int which = 0; which < seasons.length; which++) {
            double without = 0;
            double with = 0;
            for (int t = 0; t < end; t++) {
                if (!Double.isNaN(y[t])) {
                    double remainder = Math.max(-cap, Math.min(cap, y[t] - baseline[t]));
                    double both = remainder + seasons[which][t];
                    without += remainder * remainder + rounding * rounding;
                    with += both * both + rounding * rounding;
                }
            }
            strengths[which] = Math.max(0, 1 - without / with);
        }
        return strengths;
    }

    private double cap(double[] y, int end) {
        int stride = end / SAMPLE + 1;
        double[] sizes = new double[end / stride + 1];
        int count = 0;
        int wait = 0;
        for (int t = 0; t < end; t++) {
            if (!Double.isNaN(y[t]) && wait-- == 0) {
                sizes[count++] = Math.abs(y[t] - baseline[t]);
                wait = stride - 1;
            }
        }
        return Quantiles.select(sizes, count, (int) (CAP * (count - 1)));
    }
}
