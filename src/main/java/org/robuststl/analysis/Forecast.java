package org.robuststl.analysis;

import org.robuststl.decompose.Decomposition;
import org.robuststl.support.Quantiles;

/** Carries a decomposition beyond one of its ends. */
final class Forecast {
    /** A slope is believed for good when it shows in each of this many parts of the history. */
    private static final int PARTS = 4;

    /** The fewest slots over which a recent slope is measured, for short periods and none. */
    private static final int SHORTEST_WINDOW = 12;

    private final Decomposition fit;
    private final int edge;
    private final int outwards;
    private final int window;
    private final double lastingSlope;
    private final double fadingSlope;

    /** Looks past the last place if {@code ahead}, else back from the first. */
    Forecast(Decomposition fit, int longestPeriod, boolean ahead) {
        int span = fit.trend().length - 1;
        this.fit = fit;
        edge = ahead ? span : 0;
        outwards = ahead ? 1 : -1;
        window = Math.min(Math.max(longestPeriod, SHORTEST_WINDOW), span / 2);
        double recent = agreedSlope(window, 2);
        lastingSlope = agreed(recent, agreedSlope(span / PARTS, PARTS));
        fadingSlope = recent - lastingSlope;
    }

    /** The trend that many slots beyond the end. A slope that is only recent adds at most one more window's worth. */
    double trend(int distance) {
        double faded = (double) distance * window / (distance + window);
        return fit.trend()[edge] + lastingSlope * distance + fadingSlope * faded;
    }

    /** The median at the same phase of the three nearest cycles, or the mean of two. */
    double season(int which, int period, int place) {
        double[] season = fit.seasons()[which];
        int nearest = edge - outwards * Math.floorMod(outwards * (edge - place), period);
        double a = season[nearest];
        double b = season[nearest - outwards * period];
        int third = nearest - 2 * outwards * period;
        return third < 0 || third >= season.length ? (a + b) / 2 : Quantiles.medianOfThree(a, b, season[third]);
    }

    /** The outward drift for each slot on which the windows next to the end agree. Steps are no drift. */
    private double agreedSlope(int length, int windows) {
        double slope = 0;
        for (int k = 0; k < windows && length > 0; k++) {
            int from = Math.min(edge - outwards * k * length, edge - outwards * (k + 1) * length);
            double drift = fit.trend()[from + length] - fit.trend()[from];
            for (int t = from + 1; t <= from + length; t++) {
                drift -= fit.steps()[t];
            }
            slope = k == 0 ? drift / length : agreed(slope, drift / length);
        }
        return outwards * slope;
    }

    /** The gentler of two slopes, or none if they differ in sign. */
    private static double agreed(double a, double b) {
        return Quantiles.medianOfThree(a, b, 0);
    }
}
