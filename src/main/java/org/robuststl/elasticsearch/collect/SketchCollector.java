package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.RamUsageEstimator;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.common.util.ObjectArray;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.index.fielddata.SortedNumericDoubleValues;
import org.elasticsearch.search.aggregations.LeafBucketCollector;
import org.elasticsearch.search.aggregations.support.ValuesSource;

/**
 * The {@link Sketch} of each bucket on a shard. Sketches stay encoded, and values wait in a batch so that one is
 * encoded again only once for all its values in that batch.
 */
final class SketchCollector implements Releasable {
    private static final int BATCH = 1 << 15;

    /** What one value can add: a new array, or a few bytes and their padding. */
    private static final int MOST_GROWTH = 32;

    private final ValuesSource.Numeric field;
    private final BigArrays arrays;
    private final LongConsumer charge;
    private final Sketch sketch;
    private ObjectArray<byte[]> sketches;

    /** A bucket in the high bits and a bin in the low ones. */
    private long[] waiting = new long[0];

    private int size;

    SketchCollector(ValuesSource.Numeric field, BigArrays arrays, LongConsumer charge) {
        this.field = field;
        this.arrays = arrays;
        this.charge = charge;
        sketch = new Sketch(charge);
        sketches = arrays.newObjectArray(1);
    }

    LeafBucketCollector leaf(LeafReaderContext segment) throws IOException {
        SortedNumericDoubleValues values = field.doubleValues(segment);
        return new LeafBucketCollector() {
            @Override
            public void collect(int doc, long bucket) throws IOException {
                for (int i = values.advanceExact(doc) ? values.docValueCount() : 0; i > 0; i--) {
                    add(bucket, values.nextValue());
                }
            }
        };
    }

    private void add(long bucket, double value) {
        if (!Double.isFinite(value)) {
            return;
        }
        if (size == BATCH) {
            flush();
        } else if (size == waiting.length) {
            int more = Math.max(size, Long.SIZE);
            charge.accept((long) Long.BYTES * more);
            waiting = Arrays.copyOf(waiting, size + more);
        }
        waiting[size++] = (bucket << Sketch.BIN_BITS) | Sketch.bin(value);
    }

    private void flush() {
        long unused = (long) MOST_GROWTH * size;
        charge.accept(unused);
        Arrays.sort(waiting, 0, size);
        sketches = arrays.grow(sketches, (waiting[size - 1] >>> Sketch.BIN_BITS) + 1);
        for (int i = 0; i < size; ) {
            long bucket = waiting[i] >>> Sketch.BIN_BITS;
            byte[] before = sketches.get(bucket);
            if (before != null) {
                sketch.add(new BytesRef(before));
                unused += RamUsageEstimator.sizeOf(before);
            }
            while (i < size && waiting[i] >>> Sketch.BIN_BITS == bucket) {
                sketch.add(waiting[i++] & ((1 << Sketch.BIN_BITS) - 1), 1);
            }
            byte[] after = BytesRef.deepCopyOf(sketch.encode()).bytes;
            sketches.set(bucket, after);
            unused -= RamUsageEstimator.sizeOf(after);
        }
        size = 0;
        charge.accept(-unused);
    }

    /** Empty where no document had the field. */
    BytesRef sketch(int bucket) {
        if (size > 0) {
            flush();
        }
        byte[] bytes = bucket < sketches.size() ? sketches.get(bucket) : null;
        return bytes == null ? Sketch.EMPTY : new BytesRef(bytes);
    }

    @Override
    public void close() {
        sketches.close();
    }
}
