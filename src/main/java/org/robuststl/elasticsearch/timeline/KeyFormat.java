package org.robuststl.elasticsearch.timeline;

import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.robuststl.support.Internal;

/** Writes a key as its histogram does. */
@FunctionalInterface
@Internal
public interface KeyFormat {
    /** A key in the histogram's own type, and as text. */
    record Key(Number number, String text) {}

    Key format(double key);

    /** A gap need not have a bucket, so one is made. */
    static KeyFormat of(HistogramFactory histogram) {
        return key -> {
            MultiBucketsAggregation.Bucket bucket = histogram.createBucket(key, 0, InternalAggregations.EMPTY);
            return new Key(histogram.getKey(bucket), bucket.getKeyAsString());
        };
    }

    static KeyFormat ofDates(DocValueFormat format) {
        return key -> new Key((long) key, format.format((long) key).toString());
    }
}
