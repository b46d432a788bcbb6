package org.robuststl.analysis;

import org.robuststl.detect.Fit;
import org.robuststl.support.Quantiles;

/** How much each season of a fit explains. */
final class Strength {
    /** Remainders are capped at this quantile of their size, so that a few spikes cannot make a season look weak. */
    private static final double CAP = 0.98;

    /** The cap is estimated from about this many remainders. */
    private static final int SAMPLE = 1024;

    private Strength() {}

    /** For each season, 1 − Var(remainder) / Var(season + remainder) over the fitted buckets. */
    static double[] of(Fit fit) {
        double cap = cap(fit.values(), fit.baseline(), fit.fitted());
        double[] strengths = new double[fit.seasons().length];
        for (int which = 0; which < strengths.length; which++) {
            strengths[which] = of(fit.seasons()[which], fit, cap);
        }
        return strengths;
    }

    private static double of(double[] season, Fit fit, double cap) {
        double least = fit.rounding() * fit.rounding();
        double without = 0;
        double with = 0;
        for (int t = 0; t < fit.fitted(); t++) {
            if (!Double.isNaN(fit.values()[t])) {
                double remainder = Quantiles.clamp(fit.values()[t] - fit.baseline()[t], -cap, cap);
                double both = remainder + season[t];
                without += remainder * remainder + least;
                with += both * both + least;
            }
        }
        return Math.max(0, 1 - without / with);
    }

    private static double cap(double[] y, double[] baseline, int end) {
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
