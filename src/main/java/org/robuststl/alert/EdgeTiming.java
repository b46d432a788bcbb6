package org.robuststl.alert;

import org.robuststl.support.Quantiles;

/** Excuses an edge of the season that comes early or late: by five minutes, and by as much as it does in other cycles. */
final class EdgeTiming {
    private final Observed series;
    private final SeasonalModel model;
    private final int slack;
    private final int reach;

    EdgeTiming(Observed series, SeasonalModel model) {
        this.series = series;
        this.model = model;
        slack = series.slack();
        reach = series.looseSlack() + 2;
    }

    /** What is left of an error of that size on that side (1 or -1). */
    double unexplained(int i, int side, double size) {
        if (slack == 0 || !isNearEdge(i, side, size)) {
            return size;
        }
        double beyond = side * (series.values[i] - expected(i)) - reachedByOthers(i, side);
        return beyond < size / 2 ? beyond : size;
    }

    /** An error comes from an edge to its side that is early, or from one to the other side for which the values still wait. */
    private boolean isNearEdge(int i, int side, double size) {
        // The newest values have no season after them yet.
        int centre = i + reach < series.size() ? i : series.indexOf(series.cyclesBefore(i, 1));
        double level = model.level(i - 1);
        boolean waits = side * (series.values[i] - series.values[i - 1]) < size / 2;
        return edge(centre, level, side) > size / 2 || (waits && edge(centre, level, -side) > size / 2);
    }

    /** How far the season moves to that side around an index. An edge has three values on each side: a shorter job is never merely late. */
    private double edge(int centre, double level, int side) {
        int first = Math.max(0, centre - reach);
        double older = side * model.value(level, first);
        double old = side * model.value(level, first + 1);
        double low = Double.POSITIVE_INFINITY;
        double height = 0;
        for (int j = first + 2, last = Math.min(series.size() - 1, centre + reach); j <= last; j++) {
            double value = side * model.value(level, j);
            low = Math.min(low, Math.max(value, Math.max(old, older)));
            height = Math.max(height, Math.min(value, Math.min(old, older)) - low);
            older = old;
            old = value;
        }
        return height;
    }

    /** On the level of the hours before, which the edge has not misled. */
    private double expected(int i) {
        return model.value(
                Quantiles.medianOfThree(
                        levelBefore(i, 2 * reach), levelBefore(i, 3 * reach), levelBefore(i, 4 * reach)),
                i);
    }

    private double levelBefore(int i, int values) {
        return model.level(Math.max(0, i - values));
    }

    /** How far to that side the nearest other cycles went at about this time. */
    private double reachedByOthers(int i, int side) {
        double furthest = Double.NEGATIVE_INFINITY;
        for (int away = 1; away <= Observed.NEARBY_CYCLES; away++) {
            furthest = Math.max(furthest, reached(series.cyclesBefore(i, away), side));
            furthest = Math.max(furthest, reached(series.cyclesBefore(i, -away), side));
        }
        return furthest;
    }

    private double reached(int bucket, int side) {
        double furthest = Double.NEGATIVE_INFINITY;
        int centre = bucket < 0 ? series.size() : series.indexOf(bucket);
        if (centre == series.size() || series.buckets[centre] != bucket || !series.teaches(centre)) {
            return furthest;
        }
        for (int j = series.indexOf(bucket - slack); j < series.size() && series.buckets[j] <= bucket + slack; j++) {
            furthest = Math.max(furthest, side * series.values[j]);
        }
        return furthest - side * expected(centre);
    }
}
