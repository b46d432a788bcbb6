package org.robuststl.elasticsearch.pipeline;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Bounds;
import org.robuststl.analysis.Months;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.detect.Direction;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.timeline.Timeline;

/** All that an analysis depends on, compared by content: sharing can save time but never change an answer. */
record AnalysisTask(
        Series series,
        Options options,
        Bounds bounds,
        @Nullable Months months) {
    Analysis run(SeriesBudget budget) {
        return Analysis.run(series, options, bounds, months, budget);
    }

    /** With gaps where the timeline goes on, the newest buckets fitted too, and a band on both sides. */
    AnalysisTask forecasting(Timeline extended) {
        double[] values = Arrays.copyOf(series.values(), extended.size());
        Arrays.fill(values, series.values().length, values.length, Double.NaN);
        Series longer = new Series(
                values,
                series.complete(),
                extended.clock(),
                series.day(),
                series.calendarPeriods(),
                series.start(),
                series.year());
        Options whole = new Options(
                options.periods(),
                options.method(),
                options.model(),
                0,
                options.threshold(),
                Direction.BOTH,
                options.tuning());
        return new AnalysisTask(longer, whole, bounds, months);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof AnalysisTask key
                && options.equals(key.options)
                && bounds.equals(key.bounds)
                && Objects.equals(months, key.months)
                && series.complete() == key.series.complete()
                && series.day() == key.series.day()
                && series.start() == key.series.start()
                && series.year() == key.series.year()
                && Arrays.equals(series.calendarPeriods(), key.series.calendarPeriods())
                && Arrays.equals(series.clock(), key.series.clock())
                && Arrays.equals(series.values(), key.series.values());
    }

    @Override
    public int hashCode() {
        return 31 * options.hashCode() + Arrays.hashCode(series.values());
    }
}
