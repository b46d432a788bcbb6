package org.robuststl.detect;

/** The smallest sigma that a series can be said to have, however still it lies. */
final class Resolution {
    /** No fit is trusted beyond this share of the swing of its season and drift. */
    private static final double OF_SWING = 1e-4;

    /** In steps of a quantised metric: one step is within the default band, and two are not. */
    private static final double OF_QUANTUM = 0.3;

    /** A series flickers by its smallest step when it does so this often, and in this share of its slots. */
    private static final int FLICKERS = 5;

    private static final double FLICKER_SHARE = 0.02;

    private Resolution() {}

    static double of(Fit fit, int[] slots) {
        double stepped = 0;
        double lowest = fit.baseline()[slots[0]];
        double highest = lowest;
        double quantum = Double.POSITIVE_INFINITY;
        for (int i = 1; i < slots.length; i++) {
            int t = slots[i];
            stepped += fit.steps()[t];
            double smooth = fit.baseline()[t] - stepped;
            lowest = smooth < lowest ? smooth : lowest;
            highest = smooth > highest ? smooth : highest;
            double change = Math.abs(fit.values()[t] - fit.values()[slots[i - 1]]);
            quantum = change < quantum && change > fit.rounding() ? change : quantum;
        }
        int flickers = 0;
        boolean wasOff = false;
        for (int t : slots) {
            boolean off = Math.abs(fit.remainder(t)) > quantum / 2;
            flickers += off && !wasOff ? 1 : 0;
            wasOff = off;
        }
        boolean quantised = flickers >= Math.max(FLICKERS, FLICKER_SHARE * slots.length);
        return Math.max(fit.rounding() + OF_SWING * (highest - lowest), quantised ? OF_QUANTUM * quantum : 0);
    }
}
