package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteArrayDataOutput;
import org.apache.lucene.util.ArrayUtil;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.jspecify.annotations.Nullable;

/**
 * The buckets of one series that hold a document, in order of key, in about ten bytes each. They take the same bytes on
 * the heap and on the wire, so Elasticsearch, which charges a shard's result by its size on the wire, charges it right.
 *
 * <p>A bucket is the change in the distance between keys (0 in a regular series), a value, and a count of values.
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by content below, and never changed.
record PackedBuckets(int size, long firstKey, long lastKey, byte[] bytes) {
    static final PackedBuckets EMPTY = new PackedBuckets(0, 0, 0, new byte[0]);

    /** This record, its array's header and the result that holds them. */
    private static final int OVERHEAD_BYTES = 160;

    static PackedBuckets read(StreamInput in) throws IOException {
        return new PackedBuckets(in.readVInt(), in.readLong(), in.readLong(), in.readByteArray());
    }

    void writeTo(StreamOutput out) throws IOException {
        out.writeVInt(size);
        out.writeLong(firstKey);
        out.writeLong(lastKey);
        out.writeByteArray(bytes);
    }

    /** What may be told of them once the search has no use for the values. */
    PackedBuckets withoutValues() {
        return new PackedBuckets(size, firstKey, lastKey, EMPTY.bytes);
    }

    Cursor cursor() {
        return new Cursor(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackedBuckets packed
                && size == packed.size
                && firstKey == packed.firstKey
                && lastKey == packed.lastKey
                && Arrays.equals(bytes, packed.bytes);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(firstKey) + Arrays.hashCode(bytes);
    }

    /** Starts before the first bucket. */
    static final class Cursor {
        private final ByteArrayDataInput in;
        private long distance;

        long key;
        double value;
        long count;

        private Cursor(PackedBuckets packed) {
            in = new ByteArrayDataInput(packed.bytes);
            key = packed.firstKey;
        }

        boolean next() {
            if (in.eof()) {
                return false;
            }
            try {
                distance += in.readZLong();
                key += distance;
                value = Double.longBitsToDouble(in.readLong());
                count = in.readVLong();
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            return true;
        }
    }

    /** Takes buckets in ascending order of key. */
    static final class Writer {
        private static final int USUAL_BYTES = 12;
        private static final int MOST_BYTES = 27;

        private final LongConsumer charge;
        private final ByteArrayDataOutput out = new ByteArrayDataOutput();
        private byte[] buffer = EMPTY.bytes;
        private int size;
        private long firstKey;
        private long lastKey;
        private long distance;

        /** Bytes are charged before they are allocated, and given back as a negative charge. The result's stay. */
        Writer(int expected, LongConsumer charge) {
            this.charge = charge;
            grow((long) expected * USUAL_BYTES + MOST_BYTES);
        }

        private void grow(long length) {
            int used = out.getPosition();
            charge.accept(length);
            int old = buffer.length;
            buffer = Arrays.copyOf(buffer, Math.toIntExact(length));
            charge.accept(-old);
            out.reset(buffer, used, buffer.length - used);
        }

        void add(long key, double value, long count) {
            if (out.getPosition() + MOST_BYTES > buffer.length) {
                grow(ArrayUtil.oversize(buffer.length + buffer.length / 2 + MOST_BYTES, 1));
            }
            if (size++ == 0) {
                firstKey = key;
                lastKey = key;
            }
            try {
                out.writeZLong(key - lastKey - distance);
                out.writeLong(Double.doubleToLongBits(value));
                out.writeVLong(count);
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            distance = key - lastKey;
            lastKey = key;
        }

        PackedBuckets finish() {
            charge.accept((long) out.getPosition() + OVERHEAD_BYTES);
            byte[] bytes = Arrays.copyOf(buffer, out.getPosition());
            charge.accept(-buffer.length);
            return new PackedBuckets(size, firstKey, lastKey, bytes);
        }
    }
}
