package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.elasticsearch.common.lucene.Lucene;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.bucket.DocCountProvider;
import org.jspecify.annotations.Nullable;

/** Counts the documents of each bucket, or those that match a filter, by their {@code _doc_count}. */
final class DocumentCounter implements Releasable {
    private final @Nullable Weight filter;
    private final BigArrays arrays;
    private LongArray counts;

    DocumentCounter(@Nullable Weight filter, BigArrays arrays) {
        this.filter = filter;
        this.arrays = arrays;
        counts = arrays.newLongArray(1, true);
    }

    LeafBucketCollector leaf(LeafReaderContext segment) throws IOException {
        DocCountProvider weights = new DocCountProvider();
        weights.setLeafReaderContext(segment);
        Bits matches = filter == null
                ? null
                : Lucene.asSequentialAccessBits(segment.reader().maxDoc(), filter.scorerSupplier(segment));
        return new LeafBucketCollector() {
            @Override
            public void collect(int doc, long bucket) throws IOException {
                if (matches == null || matches.get(doc)) {
                    counts = arrays.grow(counts, bucket + 1);
                    counts.increment(bucket, weights.getDocCount(doc));
                }
            }
        };
    }

    long count(int bucket) {
        return bucket < counts.size() ? counts.get(bucket) : 0;
    }

    @Override
    public void close() {
        counts.close();
    }
}
