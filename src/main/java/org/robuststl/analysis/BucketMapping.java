package org.robuststl.analysis;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.robuststl.detect.Fit;
import org.robuststl.forecast.Backcast;
import org.robuststl.forecast.Forecast;
import org.robuststl.forecast.Model;
import org.robuststl.support.Arena;
import org.robuststl.support.Vectors;

/** Takes a model from its grid to the buckets, with a backcast before the grid and a forecast after it. */
final class BucketMapping {
    private final Model model;
    private final Arena result;
    private final int[] indices;

    /** How far the buckets reach beyond the grid. */
    private final int ahead;

    private final Forecast after;
    private @Nullable Backcast before;

    /** For that many buckets. The arrays of the {@link #fit} live in {@code result}. */
    BucketMapping(Grid grid, Model model, int buckets, Arena result, Arena passing) {
        this.model = model;
        this.result = result;
        indices = result.ints(buckets);
        ahead = Math.max(0, locate(grid) - model.last());
        after = Forecast.of(model, ahead, passing);
    }

    /** Returns the furthest index. */
    private int locate(Grid grid) {
        int furthest = 0;
        for (int t = 0; t < indices.length; t++) {
            indices[t] = grid.index(t);
            furthest = Math.max(furthest, indices[t]);
        }
        return furthest;
    }

    /** Most series have no bucket before their grid. */
    private Backcast before() {
        if (before == null) {
            before = new Backcast(model);
        }
        return before;
    }

    /** See {@link Fit} for the arguments. */
    Fit fit(double[] values, int fitted, double rounding) {
        int[] periods = model.periods();
        double[] trend = result.doubles(indices.length);
        double[] steps = result.doubles(indices.length);
        double[] forecastError = result.doubles(ahead > 0 ? indices.length : 0);
        mapTrend(values, trend, steps, forecastError);
        double[] baseline = result.copyOf(trend);
        double[][] seasons = result.doubles(periods.length, indices.length);
        for (int which = 0; which < periods.length; which++) {
            mapSeason(which, seasons[which]);
            Vectors.add(baseline, 1, seasons[which]);
        }
        int[][] seasonIndices = new int[periods.length][];
        Arrays.fill(seasonIndices, indices);
        return new Fit(
                values,
                trend,
                baseline,
                steps,
                fitted,
                periods,
                indices,
                rounding,
                seasons,
                seasonIndices,
                forecastError);
    }

    /** Each step moves to the first observed bucket that shows it. */
    private void mapTrend(double[] values, double[] trend, double[] steps, double[] forecastError) {
        int last = model.last();
        double[] gridTrend = model.parts().trend();
        double[] gridSteps = model.parts().steps();
        // Time goes on while the wall clock repeats an hour, so the trend waits rather than going back.
        int reached = Integer.MIN_VALUE;
        int step = Vectors.nextNonZero(gridSteps, 1);
        for (int t = 0; t < indices.length; t++) {
            reached = Math.max(reached, indices[t]);
            if (reached > last) {
                trend[t] = after.trend()[reached - last - 1];
                forecastError[t] = after.sigma()[reached - last - 1];
            } else {
                trend[t] = reached < 0 ? before().trend(-reached) : gridTrend[reached];
            }
            while (step <= Math.min(reached, last) && !Double.isNaN(values[t])) {
                steps[t] += gridSteps[step];
                step = Vectors.nextNonZero(gridSteps, step + 1);
            }
        }
    }

    private void mapSeason(int which, double[] season) {
        int last = model.last();
        double[] onGrid = model.parts().seasons()[which];
        for (int t = 0; t < season.length; t++) {
            int index = indices[t];
            season[t] = index < 0
                    ? before().season(which, -index)
                    : index > last ? after.seasons()[which][index - last - 1] : onGrid[index];
        }
    }
}
