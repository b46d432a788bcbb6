package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Weight;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.core.Releasables;
import org.elasticsearch.search.aggregations.AggregationExecutionContext;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.metrics.MetricsAggregator;
import org.elasticsearch.search.aggregations.metrics.NumericMetricsAggregator;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.ValuesSource;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.Limits;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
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

    /** The value and then, for an average, the count of values. None if Elasticsearch has no such metric. */
    private final List<NumericMetricsAggregator.SingleValue> metrics = new ArrayList<>();

    private final BucketIndex index;
    private final boolean detailed;

    /** Each is null unless the metric needs it. */
    private final @Nullable DocumentCounter documents;

    private final @Nullable DocumentCounter matches;
    private final @Nullable SketchCollector sketches;
    private final @Nullable CounterCollector counters;

    /**
     * What is the same for every series of the shard.
     *
     * @param time null where the field is not mapped
     * @param values those of a rate or a percentile
     * @param filter that of a share
     * @param sendsDocuments whether the final reduce needs each bucket's count of documents
     */
    record Setup(
            SeriesResult empty,
            ValuesSource.@Nullable Numeric time,
            Rounding.Prepared rounding,
            List<AggregatorFactory> metrics,
            ValuesSource.@Nullable Numeric values,
            @Nullable Weight filter,
            boolean sendsDocuments,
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
        Metric kind = empty.metric();
        detailed = setup.sendsDocuments || kind == Metric.PERCENTILE;
        boolean countsDocuments = setup.sendsDocuments || (setup.metrics.isEmpty() && setup.values == null);
        documents = countsDocuments ? new DocumentCounter(null, bigArrays()) : null;
        matches = setup.filter == null ? null : new DocumentCounter(setup.filter, bigArrays());
        sketches = setup.values != null && kind == Metric.PERCENTILE
                ? new SketchCollector(setup.values, bigArrays(), this::addRequestCircuitBreakerBytes)
                : null;
        counters = setup.values != null && kind == Metric.RATE
                ? new CounterCollector(setup.values, rounding, this::addRequestCircuitBreakerBytes)
                : null;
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
        LeafReaderContext leaf = segment.getLeafReaderContext();
        // The type of these values differs between releases; their methods do not.
        var times = time.longValues(leaf);
        LeafBucketCollector value = valueCollector(segment);
        LeafBucketCollector count = metrics.size() < 2
                ? LeafBucketCollector.NO_OP_COLLECTOR
                : metrics.get(1).getLeafCollector(segment);
        LeafBucketCollector all = documents == null ? LeafBucketCollector.NO_OP_COLLECTOR : documents.leaf(leaf);
        CounterCollector.Leaf readings = counters == null ? null : counters.leaf(leaf);
        return new LeafBucketCollector() {
            @Override
            public void collect(int doc, long series) throws IOException {
                if (!times.advanceExact(doc)) {
                    return;
                }
                int previous = -1;
                for (int i = times.docValueCount(); i > 0; i--) {
                    long millis = times.nextValue();
                    int bucket = bucket(series, millis);
                    // Times ascend, and a document counts once in each bucket that it has a time in.
                    if (bucket != previous) {
                        value.collect(doc, bucket);
                        count.collect(doc, bucket);
                        all.collect(doc, bucket);
                        if (readings != null) {
                            readings.collect(doc, series, millis);
                        }
                        previous = bucket;
                    }
                }
            }
        };
    }

    private LeafBucketCollector valueCollector(AggregationExecutionContext segment) throws IOException {
        if (sketches != null) {
            return sketches.leaf(segment.getLeafReaderContext());
        } else if (matches != null) {
            return matches.leaf(segment.getLeafReaderContext());
        }
        return metrics.isEmpty()
                ? LeafBucketCollector.NO_OP_COLLECTOR
                : metrics.get(0).getLeafCollector(segment);
    }

    private int bucket(long series, long millis) {
        int bucket = index.add(series, rounding.round(millis));
        if (bucket >= limits.fleetBuckets()) {
            throw limits.tooManyFleetBuckets(Types.describe(Types.SERIES, name), index.size());
        }
        return bucket;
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
        PackedBuckets.Writer writer = new PackedBuckets.Writer(size, detailed, this::addRequestCircuitBreakerBytes);
        index.forEach(series, size, this::addRequestCircuitBreakerBytes, (key, bucket) -> write(key, bucket, writer));
        return empty.with(writer.finish(), counters == null ? List.of() : counters.of(series));
    }

    private void write(long key, int bucket, PackedBuckets.Writer writer) {
        long all = documents == null ? 0 : documents.count(bucket);
        double value = (double) all;
        long count = 0;
        if (matches != null) {
            value = (double) matches.count(bucket);
            count = all;
        } else if (!metrics.isEmpty()) {
            value = metrics.get(0).metric(bucket);
            count = metrics.size() < 2 ? 0 : (long) metrics.get(1).metric(bucket);
        }
        writer.add(key, value, count, all, sketches == null ? Sketch.EMPTY : sketches.sketch(bucket));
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
        Releasables.close(index, documents, matches, sketches);
    }
}
