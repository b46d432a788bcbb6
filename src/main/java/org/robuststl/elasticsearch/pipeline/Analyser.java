package org.robuststl.elasticsearch.pipeline;

import java.util.Arrays;
import java.util.List;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.InternalMultiBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.Length;
import org.robuststl.elasticsearch.request.Parameters;
import org.robuststl.elasticsearch.response.AnalysedSeries;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.InferredKeys;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.Observations;
import org.robuststl.elasticsearch.timeline.Timeline;

/** Turns a histogram's buckets into a regular series and has it analysed: the one path that both aggregations take. */
final class Analyser {
    /** For each bucket: its key, twice, and its slot. */
    private static final long BYTES = 20;

    /** Reading a bucket, and what a series costs however short it is. */
    private static final long WORK = 100;

    private static final long SERIES_WORK = 5_000;

    private final StlBuilder builder;
    private final Parameters parameters;
    private final SeriesSpec spec;

    Analyser(StlBuilder builder, Parameters parameters, SeriesSpec spec) {
        this.builder = builder;
        this.parameters = parameters;
        this.spec = spec;
    }

    Parameters parameters() {
        return parameters;
    }

    SeriesBudget budget(AggregationReduceContext context) {
        return SeriesBudget.of(parameters.arguments().owner(), spec.scope(), context);
    }

    /** Counts a length of the summary's in this series' slots. */
    int slots(Length length, Interval interval) {
        return spec.grid() == null ? length.bucketsToCover(interval) : length.buckets(interval, 1);
    }

    /** The histogram is null where a summary's path names a bucket that does not exist. */
    AnalysedSeries analyse(
            @Nullable InternalMultiBucketAggregation<?, ?> histogram, List<String> path, SeriesBudget budget) {
        List<? extends InternalMultiBucketAggregation.InternalBucket> buckets =
                histogram == null ? List.of() : histogram.getBuckets();
        budget.spend(SERIES_WORK + WORK * buckets.size());
        budget.reserve(BYTES * buckets.size());
        double[] keys = new double[buckets.size()];
        boolean dates = true;
        if (histogram instanceof HistogramFactory factory) {
            for (int i = 0; i < keys.length; i++) {
                Number key = factory.getKey(buckets.get(i));
                dates = key instanceof Long;
                keys[i] = key.doubleValue() + 0.0; // -0.0 and 0.0 are one key
            }
        } else if (histogram != null) {
            throw builder.badPath(
                    "[" + histogram.getName() + "] is no date_histogram, histogram or auto_date_histogram");
        }
        double[] sorted = keys.clone();
        Arrays.sort(sorted);
        BucketKeys grid = spec.grid() == null ? InferredKeys.of(sorted, dates, spec.zone()) : spec.grid();
        Timeline timeline = new Timeline(grid, sorted, spec.readers(), budget);

        MetricReader metric = new MetricReader(builder, path, parameters.gapPolicy());
        double[] values = new double[timeline.size()];
        Arrays.fill(values, metric.absent(spec.omitsEmpty(), spec.total()));
        int[] slots = new int[keys.length];
        for (int i = 0; i < keys.length; i++) {
            slots[i] = timeline.slot(keys[i], i == 0 ? 0 : slots[i - 1]);
            values[slots[i]] = metric.in(buckets.get(i));
        }
        Observations observations = Observations.of(
                timeline, values, parameters.partialBuckets(), spec.scope().now(), spec.total());
        return analysed(observations, slots, budget);
    }

    private AnalysedSeries analysed(Observations observations, int[] slots, SeriesBudget budget) {
        Series series = observations.series();
        Options options;
        try {
            options = parameters.options(observations.timeline().interval(), spec.grid() != null);
        } catch (IllegalArgumentException misfit) {
            if (spec.grid() != null) {
                throw misfit;
            }
            // The data chose the interval, so this is a fact about the series and not a wrong request.
            Analysis nothing = Analysis.run(withoutFit(series), parameters.base(), budget);
            return AnalysedSeries.of(observations, slots, nothing, 0, slots.length < 2 ? null : misfit.getMessage());
        }
        int asked = options.periods().size();
        if (spec.readers() == 1) {
            return AnalysedSeries.of(observations, slots, Analysis.run(series, options, budget), asked, null);
        }
        CacheKey key = new CacheKey(series, options);
        Analysis analysis = budget.analyses().get(key);
        if (analysis == null) {
            analysis = Analysis.run(series, options, budget);
            budget.retainReserved();
            budget.analyses().put(key, analysis);
        }
        return AnalysedSeries.of(observations, slots, analysis, asked, null);
    }

    private static Series withoutFit(Series series) {
        double[] gaps = new double[series.values().length];
        Arrays.fill(gaps, Double.NaN);
        return new Series(gaps, series.complete(), null, 0, new int[0]);
    }

    /** All that an analysis depends on, compared by content: sharing can save time but never change an answer. */
    private record CacheKey(Series series, Options options) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof CacheKey asked
                    && options.equals(asked.options)
                    && series.complete() == asked.series.complete()
                    && series.day() == asked.series.day()
                    && Arrays.equals(series.calendarPeriods(), asked.series.calendarPeriods())
                    && Arrays.equals(series.clock(), asked.series.clock())
                    && Arrays.equals(series.values(), asked.series.values());
        }

        @Override
        public int hashCode() {
            return 31 * options.hashCode() + Arrays.hashCode(series.values());
        }
    }
}
