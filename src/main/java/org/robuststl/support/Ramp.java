package org.robuststl.support;

/** Takes the place of a threshold, so that a result changes gradually as its evidence does. */
@Internal
public final class Ramp {
    private Ramp() {}

    /** 0 at {@code none}, 1 at {@code all}, and straight between them. Either may be the greater. NaN gives 0. */
    public static double of(double x, double none, double all) {
        double share = (x - none) / (all - none);
        return share > 0 ? (share < 1 ? share : 1) : 0;
    }
}
