package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteArrayDataOutput;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.jspecify.annotations.Nullable;

/**
 * The buckets of one series that hold a document, in order of key, in about ten bytes each. They take the same bytes on
 * the heap and on the wire, since Elasticsearch charges a shard's result by its size on the wire.
 *
 * <p>A bucket is the change in the distance between keys (0 in a regular series), a value, and a count of values.
 *
 * @param detailed whether the key is followed by a count of documents and a {@link Sketch}, which stands in for the value
 *     and its count unless it is empty
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by content below, and never changed.
record PackedBuckets(int size, long firstKey, long lastKey, boolean detailed, byte[] bytes) {
    static final PackedBuckets EMPTY = new PackedBuckets(0, 0, 0, false, new byte[0]);

    /** This record, its array's header and the result that holds them. */
    private static final int OVERHEAD_BYTES = 160;

    /** {@code probe} is told of memory before it is allocated. */
    static PackedBuckets read(StreamInput in, boolean detailed, LongConsumer probe) throws IOException {
        int size = in.readVInt();
        long firstKey = in.readLong();
        long lastKey = in.readLong();
        int length = in.readVInt();
        probe.accept((long) length + OVERHEAD_BYTES);
        byte[] bytes = new byte[length];
        in.readBytes(bytes, 0, length);
        return new PackedBuckets(size, firstKey, lastKey, detailed, bytes);
    }

    void writeTo(StreamOutput out) throws IOException {
        out.writeVInt(size);
        out.writeLong(firstKey);
        out.writeLong(lastKey);
        out.writeByteArray(bytes);
    }

    /** What may be told of them once the search has no use for the values. */
    PackedBuckets withoutValues() {
        return new PackedBuckets(size, firstKey, lastKey, false, EMPTY.bytes);
    }

    long bytesUsed() {
        return (long) bytes.length + OVERHEAD_BYTES;
    }

    /** Whether any bucket has a count of values, as that of an average has if its documents have the field. */
    boolean countsValues() {
        for (Cursor cursor = cursor(); cursor.next(); ) {
            if (cursor.count > 0) {
                return true;
            }
        }
        return false;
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
                && detailed == packed.detailed
                && Arrays.equals(bytes, packed.bytes);
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(firstKey) + Arrays.hashCode(bytes);
    }

    /** Starts before the first bucket. */
    static final class Cursor {
        private final ByteArrayDataInput in;
        private final boolean detailed;
        private final byte[] bytes;
        private long distance;

        /** Not a BytesRef: JDK 17.0.15 crashed while it rebuilt one here that its compiler had optimised away. */
        private int sketchOffset;

        private int sketchLength;

        long documents;
        long key;
        double value;
        long count;

        private Cursor(PackedBuckets packed) {
            in = new ByteArrayDataInput(packed.bytes);
            detailed = packed.detailed;
            bytes = packed.bytes;
            key = packed.firstKey;
        }

        BytesRef sketch() {
            return new BytesRef(bytes, sketchOffset, sketchLength);
        }

        boolean next() {
            if (in.eof()) {
                return false;
            }
            try {
                distance += in.readZLong();
                key += distance;
                if (detailed) {
                    documents = in.readVLong();
                    sketchLength = in.readVInt();
                    sketchOffset = in.getPosition();
                    in.skipBytes(sketchLength);
                }
                value = sketchLength == 0 ? Double.longBitsToDouble(in.readLong()) : 0;
                count = sketchLength == 0 ? in.readVLong() : 0;
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            return true;
        }
    }

    /** Takes buckets in ascending order of key. */
    static final class Writer {
        private static final int USUAL_BYTES = 12;
        private static final int MOST_BYTES = 41;

        private final boolean detailed;
        private final LongConsumer charge;
        private final ByteArrayDataOutput out = new ByteArrayDataOutput();
        private byte[] buffer = EMPTY.bytes;
        private int size;
        private long firstKey;
        private long lastKey;
        private long distance;

        /** Bytes are charged before they are allocated, and given back as a negative charge. The result's stay. */
        Writer(int expected, boolean detailed, LongConsumer charge) {
            this.detailed = detailed;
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
            add(key, value, count, 0, Sketch.EMPTY);
        }

        void add(long key, double value, long count, long documents, BytesRef sketch) {
            int most = MOST_BYTES + sketch.length;
            if (out.getPosition() + most > buffer.length) {
                grow(ArrayUtil.oversize(buffer.length + buffer.length / 2 + most, 1));
            }
            if (size++ == 0) {
                firstKey = key;
                lastKey = key;
            }
            try {
                out.writeZLong(key - lastKey - distance);
                if (detailed) {
                    out.writeVLong(documents);
                    out.writeVInt(sketch.length);
                    out.writeBytes(sketch.bytes, sketch.offset, sketch.length);
                }
                if (sketch.length == 0) {
                    out.writeLong(Double.doubleToLongBits(value));
                    out.writeVLong(count);
                }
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
            return new PackedBuckets(size, firstKey, lastKey, detailed, bytes);
        }
    }
}
