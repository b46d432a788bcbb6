package org.robuststl.elasticsearch.collect;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteArrayDataOutput;
import org.apache.lucene.util.BytesRef;

/**
 * A histogram of values for percentiles. A bin is a double rounded to six bits of fraction, so it is within 0.8% of its
 * values, and adding counts merges sketches with no further error.
 *
 * <p>HdrHistogram, which Elasticsearch ships, has such bins too, but holds kilobytes of them however few are used. Here
 * a used bin takes one to three bytes: its distance from the one before, and its count if that is not 1.
 *
 * <p>An instance builds one sketch at a time.
 */
final class Sketch {
    static final int BIN_BITS = 18;
    static final BytesRef EMPTY = new BytesRef();

    private static final int DROPPED_BITS = 52 - 6;
    private static final int ZERO = 1 << (BIN_BITS - 1);
    private static final long LARGEST = Double.doubleToLongBits(Double.MAX_VALUE) >>> DROPPED_BITS;
    private static final int COUNT_BITS = Long.SIZE - 1 - BIN_BITS;
    private static final int MOST_BYTES = 10;

    /** Keeps 0.07 × 100 from having the rank 8. */
    private static final double ROUNDING = 1e-12;

    private final LongConsumer charge;
    private final ByteArrayDataInput in = new ByteArrayDataInput();
    private final ByteArrayDataOutput out = new ByteArrayDataOutput();
    private final BytesRef encoded = new BytesRef();

    /** A bin in the high bits and a count in the low ones. A bin may repeat. */
    private long[] entries = new long[0];

    private int size;

    Sketch(LongConsumer charge) {
        this.charge = charge;
    }

    /** Bins are in the order of their values. */
    static int bin(double value) {
        long rounded = (Double.doubleToLongBits(Math.abs(value)) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS;
        int magnitude = (int) Math.min(rounded, LARGEST);
        return value < 0 ? ZERO - magnitude : ZERO + magnitude;
    }

    private static double value(long bin) {
        double magnitude = Double.longBitsToDouble(Math.abs(bin - ZERO) << DROPPED_BITS);
        return bin < ZERO ? -magnitude : magnitude;
    }

    private static long count(long entry) {
        return entry & ((1L << COUNT_BITS) - 1);
    }

    void add(long bin, long count) {
        if (size == entries.length) {
            int more = Math.max(size, Long.SIZE);
            charge.accept((long) (Long.BYTES + MOST_BYTES) * more);
            entries = Arrays.copyOf(entries, size + more);
            encoded.bytes = new byte[Math.multiplyExact(entries.length, MOST_BYTES)];
        }
        entries[size++] = (bin << COUNT_BITS) | count;
    }

    void add(BytesRef sketch) {
        in.reset(sketch.bytes, sketch.offset, sketch.length);
        for (long bin = 0; !in.eof(); ) {
            int code = in.readVInt();
            bin += code >>> 1;
            add(bin, (code & 1) == 0 ? 1 : in.readVLong());
        }
    }

    /** Ends this sketch. The bytes last until the next call. */
    BytesRef encode() {
        Arrays.sort(entries, 0, size);
        out.reset(encoded.bytes);
        try {
            long previous = 0;
            for (int i = 0; i < size; ) {
                long bin = entries[i] >>> COUNT_BITS;
                long count = 0;
                while (i < size && entries[i] >>> COUNT_BITS == bin) {
                    count += count(entries[i++]);
                }
                out.writeVLong(((bin - previous) << 1) | (count == 1 ? 0 : 1));
                if (count != 1) {
                    out.writeVLong(count);
                }
                previous = bin;
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        size = 0;
        encoded.length = out.getPosition();
        return encoded;
    }

    /** The lowest value that at least this percentage of the values do not exceed; NaN if there are none. */
    double percentile(BytesRef sketch, double percent) {
        add(sketch);
        int bins = size;
        size = 0;
        long total = 0;
        for (int i = 0; i < bins; i++) {
            total += count(entries[i]);
        }
        double rank = percent / 100 * (double) total * (1 - ROUNDING);
        long seen = 0;
        for (int i = 0; i < bins; i++) {
            seen += count(entries[i]);
            if ((double) seen >= rank) {
                return value(entries[i] >>> COUNT_BITS);
            }
        }
        return Double.NaN;
    }

    /** Gives back its working memory. */
    void release() {
        charge.accept((long) -(Long.BYTES + MOST_BYTES) * entries.length);
        entries = new long[0];
        encoded.bytes = BytesRef.EMPTY_BYTES;
    }
}
