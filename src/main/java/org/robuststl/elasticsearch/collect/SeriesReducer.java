package org.robuststl.elasticsearch.collect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.search.aggregations.AggregationReduceContext;
import org.elasticsearch.search.aggregations.AggregatorReducer;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.CompensatedSum;
import org.elasticsearch.tasks.TaskCancelledException;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;
import org.robuststl.elasticsearch.wire.Types;

/**
 * Merges the parts of one series. What a partial reduce makes is charged until this closes, and from then on by
 * Elasticsearch; what the final reduce makes is charged until the search answers.
 */
final class SeriesReducer implements AggregatorReducer {
    private static final int CHECK_EVERY = 1 << 14;

    private final AggregationReduceContext context;
    private final String aggregation;
    private final CircuitBreaker breaker;
    private final List<SeriesResult> parts = new ArrayList<>();
    private long charged;

    /** Equal keys are taken in the order of their parts, so that a sum does not depend on the queue. */
    private record Head(PackedBuckets.Cursor cursor, int part) {}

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
        List<SeriesResult> filled =
                parts.stream().filter(part -> part.buckets().size() > 0).toList();
        // A shard with documents has the field, and so knows the format of its keys.
        SeriesResult merged = filled.isEmpty() ? parts.get(0) : filled.get(0);
        if (filled.size() > 1) {
            merged = merged.with(merge(filled, merged.metric()));
        }
        if (!context.isFinalReduce()) {
            return merged;
        }
        SeriesBuilder.Search search = context.builder() instanceof SeriesBuilder builder ? builder.search() : null;
        if (search != null) {
            // Every series is merged before the first is analysed, so too many are refused before that work.
            try (SeriesBudget budget = SeriesBudget.of(aggregation, search.scope(), context, true)) {
                budget.admitToFleet(merged.span(search.width()), search.readers());
                budget.retainCharged(charged);
                charged = 0;
            }
        }
        return merged.completed();
    }

    private PackedBuckets merge(List<SeriesResult> filled, Metric metric) {
        PriorityQueue<Head> heads = new PriorityQueue<>(
                Comparator.<Head>comparingLong(head -> head.cursor.key).thenComparingInt(Head::part));
        int longest = 0;
        for (SeriesResult part : filled) {
            advance(new Head(part.buckets().cursor(), heads.size()), heads);
            longest = Math.max(longest, part.buckets().size());
        }
        PackedBuckets.Writer writer = new PackedBuckets.Writer(longest, this::charge);
        CompensatedSum sum = new CompensatedSum(0, 0);
        for (long taken = 1; !heads.isEmpty(); ) {
            long key = heads.element().cursor.key;
            double value = heads.element().cursor.value;
            long count = 0;
            sum.reset(0, 0);
            while (!heads.isEmpty() && heads.element().cursor.key == key) {
                Head head = heads.remove();
                value = switch (metric) {
                    case MIN -> Math.min(value, head.cursor.value);
                    case MAX -> Math.max(value, head.cursor.value);
                    case AVG, SUM, COUNT -> sum.add(head.cursor.value).value();
                };
                count += head.cursor.count;
                advance(head, heads);
                if (taken++ % CHECK_EVERY == 0) {
                    checkCancelled();
                }
            }
            writer.add(key, value, count);
        }
        return writer.finish();
    }

    private static void advance(Head head, PriorityQueue<Head> heads) {
        if (head.cursor.next()) {
            heads.add(head);
        }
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
