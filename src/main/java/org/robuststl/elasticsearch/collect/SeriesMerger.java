package org.robuststl.elasticsearch.collect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.search.aggregations.metrics.CompensatedSum;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.SeriesParameters.Metric;

/** Merges what several shards have collected for one series. */
final class SeriesMerger {
    private static final int CHECK_EVERY = 1 << 14;

    private final LongConsumer charge;
    private final Runnable checkCancelled;
    private final PriorityQueue<Head> heads = new PriorityQueue<>();
    private long taken;

    /** Equal keys are taken in the order of their parts, so that a sum does not depend on the queue. */
    private record Head(PackedBuckets.Cursor cursor, int part) implements Comparable<Head> {
        @Override
        public int compareTo(Head other) {
            int byKey = Long.compare(cursor.key, other.cursor.key);
            return byKey == 0 ? Integer.compare(part, other.part) : byKey;
        }
    }

    SeriesMerger(LongConsumer charge, Runnable checkCancelled) {
        this.charge = charge;
        this.checkCancelled = checkCancelled;
    }

    PackedBuckets buckets(List<PackedBuckets> parts, Metric metric) {
        PackedBuckets.Writer writer = start(parts);
        CompensatedSum sum = new CompensatedSum(0, 0);
        Sketch sketch = new Sketch(charge);
        Head head = heads.poll();
        while (head != null) {
            long key = head.cursor.key;
            double value = head.cursor.value;
            long count = 0;
            long documents = 0;
            sum.reset(0, 0);
            for (; head != null && head.cursor.key == key; head = after(head)) {
                value = switch (metric) {
                    case MIN -> Math.min(value, head.cursor.value);
                    case MAX -> Math.max(value, head.cursor.value);
                    default -> sum.add(head.cursor.value).value();
                };
                count += head.cursor.count;
                documents += head.cursor.documents;
                sketch.add(head.cursor.sketch());
            }
            writer.add(key, value, count, documents, sketch.encode());
        }
        sketch.release();
        return writer.finish();
    }

    /** In order of id. */
    List<Counter> counters(List<Counter> parts) {
        SortedMap<BytesRef, List<Counter>> byId = new TreeMap<>(Comparator.naturalOrder());
        parts.forEach(
                part -> byId.computeIfAbsent(part.id(), id -> new ArrayList<>()).add(part));
        return byId.values().stream().map(this::counter).toList();
    }

    private Counter counter(List<Counter> parts) {
        PackedBuckets.Writer writer =
                start(parts.stream().map(Counter::readings).toList());
        for (Head head = heads.poll(); head != null; head = after(head)) {
            writer.add(head.cursor.key, head.cursor.value, 0);
        }
        return new Counter(
                parts.get(0).id(), parts.stream().mapToLong(Counter::seen).sum(), writer.finish());
    }

    private PackedBuckets.Writer start(List<PackedBuckets> parts) {
        int longest = 0;
        for (PackedBuckets part : parts) {
            Head head = new Head(part.cursor(), heads.size());
            if (head.cursor.next()) {
                heads.add(head);
            }
            longest = Math.max(longest, part.size());
        }
        return new PackedBuckets.Writer(longest, parts.get(0).detailed(), charge);
    }

    /** Moves on from the head that was taken last. Indices seldom overlap in time, so it mostly stays out of the queue. */
    private @Nullable Head after(Head head) {
        if (++taken % CHECK_EVERY == 0) {
            checkCancelled.run();
        }
        if (head.cursor.next()) {
            if (heads.isEmpty() || head.compareTo(heads.element()) < 0) {
                return head;
            }
            heads.add(head);
        }
        return heads.poll();
    }
}
