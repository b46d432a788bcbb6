package org.robuststl.elasticsearch;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.jspecify.annotations.Nullable;

/**
 * What the rest of the request says about a series. It stays on the coordinating node and off the wire, where the time
 * would defeat the shard request cache.
 *
 * @param grid null when only the keys can tell, as with {@code auto_date_histogram}
 * @param omitsEmpty whether a bucket that is absent is known to hold no documents
 * @param total see {@link Paths#isTotal}
 * @param readers how many of our aggregations read this histogram
 */
record Source(@Nullable Grid grid, ZoneId zone, boolean omitsEmpty, boolean total, int readers, SearchScope scope) {

    static Source of(AggregationBuilder histogram, boolean total, int readers, SearchScope scope) {
        ZoneId zone = histogram instanceof ValuesSourceAggregationBuilder<?> values && values.timeZone() != null
                ? values.timeZone()
                : ZoneOffset.UTC;
        if (histogram instanceof DateHistogramAggregationBuilder dates) {
            return new Source(DateGrid.of(dates, zone), zone, dates.minDocCount() == 1, total, readers, scope);
        }
        if (histogram instanceof HistogramAggregationBuilder numbers) {
            Grid grid = new NumericGrid(numbers.interval(), numbers.offset());
            return new Source(grid, zone, numbers.minDocCount() == 1, total, readers, scope);
        }
        return new Source(null, zone, false, total, readers, scope);
    }

    /** For a reduce that did not come through {@link SearchFilter}. Nothing would close its scope, so it holds nothing. */
    static Source unbound() {
        SearchScope scope = new SearchScope(System.currentTimeMillis(), Limits.DEFAULT);
        scope.close();
        return new Source(null, ZoneOffset.UTC, false, false, 1, scope);
    }
}
