package org.robuststl.elasticsearch.pipeline;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.limits.SearchScope;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.timeline.DateKeys;
import org.robuststl.elasticsearch.timeline.NumericKeys;
import org.robuststl.support.Internal;

/**
 * What the rest of the request says about a series. It stays on the coordinating node and off the wire, where the time
 * would defeat the shard request cache.
 *
 * @param grid null when only the keys can tell, as with {@code auto_date_histogram}
 * @param omitsEmpty whether a bucket that is absent is known to hold no documents
 * @param total see {@link PathResolver#isTotal}
 * @param readers how many of our aggregations read this histogram
 */
@Internal
public record SeriesSpec(
        @Nullable BucketKeys grid, ZoneId zone, boolean omitsEmpty, boolean total, int readers, SearchScope scope) {

    public static SeriesSpec of(AggregationBuilder histogram, boolean total, int readers, SearchScope scope) {
        ZoneId zone = histogram instanceof ValuesSourceAggregationBuilder<?> values && values.timeZone() != null
                ? values.timeZone()
                : ZoneOffset.UTC;
        if (histogram instanceof DateHistogramAggregationBuilder dates) {
            return new SeriesSpec(DateKeys.of(dates, zone), zone, dates.minDocCount() == 1, total, readers, scope);
        }
        if (histogram instanceof HistogramAggregationBuilder numbers) {
            BucketKeys grid = new NumericKeys(numbers.interval(), numbers.offset());
            return new SeriesSpec(grid, zone, numbers.minDocCount() == 1, total, readers, scope);
        }
        return new SeriesSpec(null, zone, false, total, readers, scope);
    }

    /** For a reduce that did not come through {@link SearchFilter}. Nothing would close its scope, so it holds nothing. */
    static SeriesSpec unbound() {
        SearchScope scope = new SearchScope(System.currentTimeMillis(), Limits.DEFAULT);
        scope.close();
        return new SeriesSpec(null, ZoneOffset.UTC, false, false, 1, scope);
    }
}
