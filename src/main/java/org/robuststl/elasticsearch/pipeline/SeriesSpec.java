package org.robuststl.elasticsearch.pipeline;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.collect.SeriesBuilder;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.DateKeys;
import org.robuststl.elasticsearch.timeline.NumericKeys;

/**
 * What the rest of the request says about a series. It stays on the coordinating node and off the wire, where the time
 * would defeat the shard request cache.
 *
 * @param grid null when only the keys can tell, as with {@code auto_date_histogram}
 * @param omitsEmpty whether a bucket that is absent is known to hold no documents
 * @param collected whether it comes from {@code robust_stl_series}
 * @param readers how many of our aggregations read this histogram
 * @param sharers how many of those, this one included, ask for the same analysis
 */
record SeriesSpec(
        @Nullable BucketKeys grid,
        ZoneId zone,
        boolean omitsEmpty,
        boolean collected,
        MetricKind metric,
        int readers,
        int sharers,
        SearchScope scope) {

    static SeriesSpec of(AggregationBuilder source, MetricKind metric, int readers, int sharers, SearchScope scope) {
        ZoneId zone = source instanceof ValuesSourceAggregationBuilder<?> values && values.timeZone() != null
                ? values.timeZone()
                : ZoneOffset.UTC;
        BucketKeys grid = null;
        boolean omitsEmpty = false;
        if (source instanceof SeriesBuilder series) {
            DateKeys keys = series.parameters().keys();
            return new SeriesSpec(keys, keys.zone(), true, true, metric, readers, sharers, scope);
        } else if (source instanceof DateHistogramAggregationBuilder dates) {
            grid = DateKeys.of(dates, zone);
            omitsEmpty = dates.minDocCount() == 1;
        } else if (source instanceof HistogramAggregationBuilder numbers) {
            grid = new NumericKeys(numbers.interval(), numbers.offset());
            omitsEmpty = numbers.minDocCount() == 1;
        }
        return new SeriesSpec(grid, zone, omitsEmpty, false, metric, readers, sharers, scope);
    }

    /** For a reduce that did not come through {@link SearchFilter}. Nothing would close its scope, so it holds nothing. */
    static SeriesSpec unbound() {
        SearchScope scope = new SearchScope(System.currentTimeMillis(), Limits.DEFAULT, true);
        scope.close();
        return new SeriesSpec(null, ZoneOffset.UTC, false, false, MetricKind.GAUGE, 1, 1, scope);
    }
}
