package org.robuststl.alert;

import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** How far each value lies from where the one before it, moved along by the season, would put it. */
final class Jumps {
    private final double[] jumps;
    private final EdgeTiming timing;

    Jumps(Observed series, SeasonalModel model, EdgeTiming timing, Arena arena) {
        this.timing = timing;
        jumps = arena.doubles(series.size());
        for (int i = 1; i < jumps.length; i++) {
            jumps[i] = series.values[i] - model.value(model.level(i - 1), i);
        }
    }

    /** The share of an error of that size that the largest jump to its side (1 or -1) explains, of those in {@code (from, to]}. */
    double share(int from, int to, int side, double size) {
        double largest = 0;
        int at = to;
        for (int i = from + 1; i <= to; i++) {
            if (side * jumps[i] > largest) {
                at = i;
                largest = side * jumps[i];
            }
        }
        // An edge that was excused as late, and has still not come, has had no chance to page.
        double unexplained = largest > 0 && largest < 2 * size ? timing.unexplained(at, side, largest) : largest;
        return Quantiles.clamp(unexplained / size, 0, 1);
    }
}
