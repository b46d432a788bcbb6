package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.common.util.LongArray;
import org.elasticsearch.core.Releasables;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.bucket.DocCountProvider;
import org.elasticsearch.search.aggregations.metrics.MetricsAggregator;
import org.elasticsearch.search.aggregations.metrics.NumericMetricsAggregator;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.wire.Types;

/**
 * Collects the series of one shard. Elasticsearch's own metric aggregators do the sums, so that every type of field
 * reads as it does under a histogram; only their numbers are taken, never a result for each bucket.
 */
final class SeriesAggregator extends MetricsAggregator {
    private final BooleanSupplier cancelled;
    private final SeriesResult empty;
    private final ValuesSource.@Nullable Numeric time;
    private final Rounding.Prepared rounding;
    private final Limits limits;

    /** The value and then, for an average, the count of values. None when documents are counted. */
    private final List<NumericMetricsAggregator.SingleValue> metrics = new ArrayList<>();

    private final BucketIndex index;
    private LongArray documents;

    /** What is the same for every series of the shard. {@code time} is null where the field is not mapped. */
    record Setup(
            SeriesResult empty,
            ValuesSource.@Nullable Numeric time,
            Rounding.Prepared rounding,
            List<AggregatorFactory> metrics,
            Limits limits) {}

    /** The context closes this aggregator and the metrics', also if a breaker trips half way through here. */
    SeriesAggregator(Setup setup, AggregationContext context, Aggregator parent, Map<String, Object> metadata)
            throws IOException {
        super(setup.empty.getName(), context, parent, metadata);
        cancelled = context::isCancelled;
        empty = setup.empty;
        time = setup.time;
        rounding = setup.rounding;
        limits = setup.limits;
        index = new BucketIndex(bigArrays());
        documents = bigArrays().newLongArray(1, true);
        for (AggregatorFactory metric : setup.metrics) {
            metrics.add((NumericMetricsAggregator.SingleValue) metric.create(this, CardinalityUpperBound.MANY));
        }
    }

    @Override
    protected void doPreCollection() throws IOException {
        for (Aggregator metric : metrics) {
            metric.preCollection();
        }
    }

    @Override
    protected LeafBucketCollector getLeafCollector(AggregationExecutionContext segment, LeafBucketCollector none)
            throws IOException {
        if (time == null) {
            return LeafBucketCollector.NO_OP_COLLECTOR;
        }
        // The type of these values differs between releases; their methods do not.
        var times = time.longValues(segment.getLeafReaderContext());
        LeafBucketCollector value =
                metrics.isEmpty() ? documentCounter(segment) : metrics.get(0).getLeafCollector(segment);
        LeafBucketCollector count = metrics.size() < 2
                ? LeafBucketCollector.NO_OP_COLLECTOR
                : metrics.get(1).getLeafCollector(segment);
        return new LeafBucketCollector() {
            @Override
            public void collect(int doc, long series) throws IOException {
                if (!times.advanceExact(doc)) {
                    return;
                }
                int previous = -1;
                for (int i = times.docValueCount(); i > 0; i--) {
                    int bucket = bucket(series, times.nextValue());
                    // Times ascend, and a document counts once in each bucket that it has a time in.
                    if (bucket != previous) {
                        value.collect(doc, bucket);
                        count.collect(doc, bucket);
                        previous = bucket;
                    }
                }
            }
        };
    }

    private int bucket(long series, long millis) {
        int bucket = index.add(series, rounding.round(millis));
        if (bucket >= limits.fleetBuckets()) {
            throw limits.tooManyFleetBuckets(Types.describe(Types.SERIES, name), index.size());
        }
        return bucket;
    }

    private LeafBucketCollector documentCounter(AggregationExecutionContext segment) throws IOException {
        DocCountProvider weights = new DocCountProvider();
        weights.setLeafReaderContext(segment.getLeafReaderContext());
        return new LeafBucketCollector() {
            @Override
            public void collect(int doc, long bucket) throws IOException {
                documents = bigArrays().grow(documents, bucket + 1);
                documents.increment(bucket, weights.getDocCount(doc));
            }
        };
    }

    @Override
    protected void doPostCollection() throws IOException {
        for (Aggregator metric : metrics) {
            metric.postCollection();
        }
    }

    @Override
    public InternalAggregation buildAggregation(long series) {
        if (cancelled.getAsBoolean()) {
            throw new TaskCancelledException("cancelled during " + Types.describe(Types.SERIES, name));
        }
        int size = index.count(series);
        if (size == 0) {
            return empty;
        }
        PackedBuckets.Writer writer = new PackedBuckets.Writer(size, this::addRequestCircuitBreakerBytes);
        index.forEach(series, size, this::addRequestCircuitBreakerBytes, (key, bucket) -> {
            double value = metrics.isEmpty()
                    ? (double) documents.get(bucket)
                    : metrics.get(0).metric(bucket);
            writer.add(
                    key, value, metrics.size() < 2 ? 0 : (long) metrics.get(1).metric(bucket));
        });
        return empty.with(writer.finish());
    }

    @Override
    public InternalAggregation buildEmptyAggregation() {
        return empty;
    }

    @Override
    public void releaseAggregations() {
        metrics.forEach(Aggregator::releaseAggregations);
        super.releaseAggregations();
    }

    @Override
    protected void doClose() {
        Releasables.close(index, documents);
    }
}
