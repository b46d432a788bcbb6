package org.robuststl.elasticsearch.collect;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.tasks.TaskCancelledException;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SeriesParameters;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.timeline.BucketKeys;
import org.robuststl.elasticsearch.wire.Types;

/**
 * Makes one series of its parts, and in the final reduce gives each bucket its value. What a partial reduce makes is
 * charged until this closes, and from then on by Elasticsearch; a final series is charged until the search answers.
 */
final class SeriesReducer implements AggregatorReducer {
    private static final String NOT_A_COUNTER =
            "the field falls too often to be one counter; for a gauge or a delta use"
                    + " [metric] [avg] or [sum], and for several counters group by all the fields that tell them apart, or use"
                    + " a time-series index";

    private final AggregationReduceContext context;
    private final String aggregation;
    private final CircuitBreaker breaker;
    private final List<SeriesResult> parts = new ArrayList<>();
    private long charged;

    SeriesReducer(AggregationReduceContext context, String aggregation) {
        this.context = context;
        this.aggregation = aggregation;
        breaker = SeriesBudget.requestBreaker(context);
    }

    @Override
    public void accept(InternalAggregation part) {
        parts.add((SeriesResult) part);
    }

    @Override
    public InternalAggregation get() {
        checkCancelled();
        SeriesResult merged = merged();
        if (!context.isFinalReduce()) {
            return merged;
        }
        if (!(context.builder() instanceof SeriesBuilder builder)) {
            throw new IllegalStateException(aggregation + " is reduced without its request");
        }
        SeriesBuilder.Search search = builder.search();
        if (search == null) {
            return complete(merged, builder, work -> checkCancelled());
        }
        try (SeriesBudget budget = SeriesBudget.of(aggregation, search.scope(), context, true)) {
            SeriesResult series = complete(merged, builder, budget::spend);
            // Of all that was charged, only the series stays. It may be a shard's own, which was not charged here.
            long held = series.buckets().bytesUsed();
            charge(held - charged);
            budget.retainCharged(held);
            charged = 0;
            return series;
        }
    }

    private SeriesResult merged() {
        List<SeriesResult> filled =
                parts.stream().filter(part -> part.buckets().size() > 0).toList();
        if (filled.size() < 2) {
            // A shard with documents has the field, and so knows the format of its keys.
            return filled.isEmpty() ? parts.get(0) : filled.get(0);
        }
        SeriesResult leader = leader(filled);
        SeriesMerger merger = new SeriesMerger(this::charge, this::checkCancelled);
        return leader.with(
                merger.buckets(filled.stream().map(SeriesResult::buckets).toList(), leader.metric()),
                merger.counters(filled.stream()
                        .flatMap(part -> part.counters().stream())
                        .toList()));
    }

    /** With no metric stated, each shard goes by its own mapping. One whose documents lack the field has no say. */
    private SeriesResult leader(List<SeriesResult> filled) {
        SeriesResult rate = filled.stream()
                .filter(part -> part.metric() == Metric.RATE)
                .findFirst()
                .orElse(null);
        if (rate == null) {
            return filled.get(0);
        }
        if (filled.stream().anyMatch(part -> part.buckets().countsValues())) {
            throw new IllegalArgumentException(
                    "[metric] of " + aggregation + " is missing, and [field] is a counter on"
                            + " some shards only, or some are on a node with an older robust-stl plugin: state [rate] or [avg]");
        }
        return rate;
    }

    private SeriesResult complete(SeriesResult merged, SeriesBuilder builder, LongConsumer spend) {
        SeriesParameters parameters = builder.parameters();
        SeriesBuilder.Search search = builder.search();
        long now = search == null ? System.currentTimeMillis() : search.scope().now();
        ExtendedBounds bounds = merged.bounds().equals(ExtendedBounds.NONE)
                ? ExtendedBounds.resolve(
                        parameters,
                        merged.format(),
                        () -> now,
                        parameters.keys().offset())
                : merged.bounds();
        if (merged.metric().isInFirstRelease() && parameters.minDocCount() == 0) {
            return merged.completed(merged.metric(), merged.buckets(), bounds, new SeriesResult.Final(search, null));
        }
        Rates rates = merged.metric() == Metric.RATE ? rates(merged, parameters, spend) : null;
        String fault = rates == null || rates.areCounters() ? null : NOT_A_COUNTER;
        return merged.completed(
                Metric.AVG, values(merged, parameters, rates), bounds, new SeriesResult.Final(search, fault));
    }

    private Rates rates(SeriesResult merged, SeriesParameters parameters, LongConsumer spend) {
        charge((long) Rates.BUCKET_BYTES * merged.buckets().size());
        BucketKeys.Walk keys = parameters.keys().walk((double) merged.buckets().firstKey());
        Rates rates = new Rates(merged.buckets(), key -> (long) keys.next((double) key));
        merged.counters().forEach(counter -> rates.add(counter, spend));
        return rates;
    }

    /** Each as the average of one value, which is NaN for a gap. */
    private PackedBuckets values(SeriesResult merged, SeriesParameters parameters, @Nullable Rates rates) {
        PackedBuckets buckets = merged.buckets();
        PackedBuckets.Writer writer = new PackedBuckets.Writer(buckets.size(), false, this::charge);
        Sketch sketch = new Sketch(this::charge);
        PackedBuckets.Cursor cursor = buckets.cursor();
        for (int bucket = 0; cursor.next(); bucket++) {
            double value;
            if (buckets.detailed() && cursor.documents < parameters.minDocCount()) {
                value = Double.NaN;
            } else if (rates != null) {
                value = rates.areCounters() ? rates.perSecond(bucket) : Double.NaN;
            } else if (merged.metric() == Metric.PERCENTILE) {
                value = sketch.percentile(cursor.sketch(), parameters.percent());
            } else {
                value = merged.valueAt(cursor);
            }
            writer.add(cursor.key, value, 1);
        }
        return writer.finish();
    }

    private void checkCancelled() {
        if (context.isCanceled().get()) {
            throw new TaskCancelledException("cancelled during " + aggregation);
        }
    }

    private void charge(long bytes) {
        if (bytes > 0) {
            breaker.addEstimateBytesAndMaybeBreak(bytes, Types.SERIES);
        } else {
            breaker.addWithoutBreaking(bytes);
        }
        charged += bytes;
    }

    @Override
    public void close() {
        charge(-charged);
    }
}
