package org.robuststl.detect.band;

import org.robuststl.series.FittedSeries;

/** The smallest sigma that a series can be said to have, however still it lies. */
final class Resolution {
    /** No fit is trusted beyond this share of the swing of its season and drift about a straight line. */
    private static final double OF_SWING = 2e-4;

    /** Nor beyond this share of that line's rise, which covers a ramp stored in single precision. */
    private static final double OF_RISE = 1e-7;

    /** In steps of a quantised metric: one step is within the default band, and two are not. */
    private static final double OF_QUANTUM = 0.3;

    /** A series flickers by its smallest step when it does so this often, and in this share of its buckets. */
    private static final int FLICKERS = 5;

    private static final double FLICKER_SHARE = 0.02;

    private Resolution() {}

    static double of(FittedSeries fit, int[] observed) {
        return Math.max(fit.rounding() + fitError(fit, observed), OF_QUANTUM * quantum(fit, observed));
    }

    private static double fitError(FittedSeries fit, int[] observed) {
        int first = observed[0];
        int last = observed[observed.length - 1];
        double rise = fit.trend()[last] - fit.trend()[first];
        for (int i = 1; i < observed.length; i++) {
            rise -= fit.steps()[observed[i]];
        }
        double slope = rise / (last - first);
        double stepped = 0;
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int t : observed) {
            stepped += fit.steps()[t];
            double curve = fit.baseline()[t] - stepped - slope * t;
            lowest = curve < lowest ? curve : lowest;
            highest = curve > highest ? curve : highest;
        }
        return OF_SWING * (highest - lowest) + OF_RISE * Math.abs(rise);
    }

    /** The smallest change between neighbours if the series flickers by that much, else 0. */
    private static double quantum(FittedSeries fit, int[] observed) {
        double quantum = Double.POSITIVE_INFINITY;
        for (int i = 1; i < observed.length; i++) {
            double change = Math.abs(fit.values()[observed[i]] - fit.values()[observed[i - 1]]);
            quantum = change < quantum && change > fit.rounding() ? change : quantum;
        }
        int flickers = 0;
        boolean wasOff = false;
        for (int t : observed) {
            boolean off = Math.abs(fit.remainder(t)) > quantum / 2;
            flickers += off && !wasOff ? 1 : 0;
            wasOff = off;
        }
        return flickers >= Math.max(FLICKERS, FLICKER_SHARE * observed.length) ? quantum : 0;
    }
}
