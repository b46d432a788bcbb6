package org.robuststl.forecast;

import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/** The parts of a model before its first index. */
@Internal
public final class Backcast {
    /** A slope goes on if it shows in each of this many parts of the history. */
    private static final int PARTS = 4;

    private final Continuation continuation;
    private final double level;
    private final double slope;

    public Backcast(Model model) {
        continuation = new Continuation(model, 0, -1);
        double[] trend = model.parts().trend();
        level = trend[0];
        int length = model.last() / PARTS;
        double agreed = 0;
        for (int k = 0; k < PARTS && length > 0; k++) {
            double rise = trend[(k + 1) * length] - trend[k * length];
            for (int t = k * length + 1; t <= (k + 1) * length; t++) {
                rise -= model.parts().steps()[t];
            }
            // The gentler of two slopes, or none if they differ in sign.
            agreed = k == 0 ? rise / length : Quantiles.clampBetween(rise / length, 0, agreed);
        }
        slope = agreed;
    }

    /** That many buckets before the first. */
    public double trend(int distance) {
        return level - slope * distance;
    }

    public double season(int which, int distance) {
        return continuation.season(which, distance, trend(distance));
    }
}
