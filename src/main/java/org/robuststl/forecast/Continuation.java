package org.robuststl.forecast;

import org.robuststl.support.Quantiles;

/**
 * Continues the seasons of a decomposition from one index, using only the cycles on the near side of it.
 *
 * @param outwards 1 to look ahead of the edge, -1 to look back from it
 */
record Continuation(Model model, int edge, int outwards) {
    /** The median at the same phase of the three nearest cycles, or the mean of two, for a trend at that level. */
    double season(int which, int distance, double level) {
        int period = model.periods()[which];
        int span = outwards > 0 ? edge : model.last() - edge;
        int back = Math.floorMod(-distance, period);
        double a = seasonAt(which, back, level);
        double b = back + period > span ? a : seasonAt(which, back + period, level);
        return back + 2L * period > span
                ? (a + b) / 2
                : Quantiles.medianOfThree(a, b, seasonAt(which, back + 2 * period, level));
    }

    private double seasonAt(int which, int back, double level) {
        int t = edge - outwards * back;
        return model.parts().seasons()[which][t] * model.growth(model.parts().trend()[t], level);
    }
}
