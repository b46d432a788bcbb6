package org.robuststl.forecast;

import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/** Continues the parts of a decomposition from one place, using only those on the near side of it. */
@Internal
public final class Continuation {
    /** A slope is believed for good when it shows in each of this many parts of the history. */
    private static final int PARTS = 4;

    /** The fewest slots over which a recent slope is measured, for short periods and none. */
    private static final int SHORTEST_WINDOW = 12;

    private final Model model;
    /** The trend less its steps. */
    private final double[] drift;

    private final int edge;
    private final int outwards;
    private final int span;
    private final int window;
    private final double lastingSlope;
    private final double fadingSlope;

    private Continuation(Model model, double[] drift, int edge, int outwards) {
        this.model = model;
        this.drift = drift;
        this.edge = edge;
        this.outwards = outwards;
        span = outwards > 0 ? edge : model.last() - edge;
        window = Math.min(Math.max(model.longestPeriod(), SHORTEST_WINDOW), span / 2);
        double recent = agreedSlope(window, 2);
        lastingSlope = agreed(recent, agreedSlope(span / PARTS, PARTS));
        fadingSlope = recent - lastingSlope;
    }

    /** Looks past the last place if {@code ahead}, else back from the first. */
    public static Continuation of(Model model, boolean ahead, Arena arena) {
        double[] drift = arena.doubles(model.values().length);
        double stairs = 0;
        for (int t = 0; t < drift.length; t++) {
            stairs += model.parts().steps()[t];
            drift[t] = model.parts().trend()[t] - stairs;
        }
        return new Continuation(model, drift, ahead ? model.last() : 0, ahead ? 1 : -1);
    }

    /** The same from another place. */
    Continuation from(int place) {
        return new Continuation(model, drift, place, outwards);
    }

    /** The trend that many slots beyond the edge. A slope that is only recent adds at most one more window's worth. */
    public double trend(int distance) {
        double faded = (double) distance * window / (distance + window);
        return model.parts().trend()[edge] + lastingSlope * distance + fadingSlope * faded;
    }

    /** The median at the same phase of the three nearest cycles, or the mean of two if there is no third. */
    public double season(int which, int distance) {
        int period = model.periods()[which];
        int back = Math.floorMod(-distance, period);
        double level = trend(distance);
        double a = seasonAt(which, back, level);
        double b = back + period > span ? a : seasonAt(which, back + period, level);
        return back + 2L * period > span
                ? (a + b) / 2
                : Quantiles.medianOfThree(a, b, seasonAt(which, back + 2 * period, level));
    }

    private double seasonAt(int which, int back, double level) {
        int place = edge - outwards * back;
        return model.parts().seasons()[which][place]
                * model.growth(model.parts().trend()[place], level);
    }

    /** The outward drift for each slot on which the windows next to the edge agree. */
    private double agreedSlope(int length, int windows) {
        double slope = 0;
        for (int k = 0; k < windows && length > 0; k++) {
            double rise = drift[edge - outwards * k * length] - drift[edge - outwards * (k + 1) * length];
            slope = k == 0 ? rise / length : agreed(slope, rise / length);
        }
        return slope;
    }

    /** The gentler of two slopes, or none if they differ in sign. */
    private static double agreed(double a, double b) {
        return Quantiles.medianOfThree(a, b, 0);
    }
}
