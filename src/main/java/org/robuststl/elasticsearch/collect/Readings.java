package org.robuststl.elasticsearch.collect;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.InPlaceMergeSorter;

/**
 * Makes a {@link Counter} from readings that come in any order. A reading is dropped when it lies between two others
 * of its bucket in both time and value, so memory grows with buckets and restarts, not with readings.
 */
final class Readings {
    private static final int READING_BYTES = Long.BYTES + Double.BYTES;
    private static final int OVERHEAD_BYTES = 128;
    private static final int FIRST_LENGTH = 8;

    private final LongUnaryOperator keyOf;
    private final LongConsumer charge;
    private long[] times = new long[0];
    private double[] values = new double[0];
    private int size;
    private long seen;

    /** The bucket of the last reading, and how many at the end share it. */
    private long lastKey;

    private int inBucket;

    Readings(LongUnaryOperator keyOf, LongConsumer charge) {
        this.keyOf = keyOf;
        this.charge = charge;
        charge.accept(OVERHEAD_BYTES);
    }

    void add(long time, double value) {
        seen++;
        if (size == times.length) {
            compact();
            if (2L * size >= times.length) {
                int length = Math.max(FIRST_LENGTH, 2 * size + 1);
                charge.accept((long) READING_BYTES * (length - times.length));
                times = Arrays.copyOf(times, length);
                values = Arrays.copyOf(values, length);
            }
        }
        append(time, value);
    }

    private void append(long time, double value) {
        if (size > 0 && time == times[size - 1] && value == values[size - 1]) {
            return;
        }
        long key = keyOf.applyAsLong(time);
        inBucket = key == lastKey ? inBucket : 0;
        lastKey = key;
        if (inBucket >= 2 && continuesRun(time, value)) {
            size--;
        } else {
            inBucket++;
        }
        times[size] = time;
        values[size++] = value;
    }

    /** A time-series index yields the newest first. */
    private boolean continuesRun(long time, double value) {
        int a = size - 2;
        int b = size - 1;
        return (times[a] < times[b] && times[b] < time && values[a] <= values[b] && values[b] <= value)
                || (times[a] > times[b] && times[b] > time && values[a] >= values[b] && values[b] >= value);
    }

    private void compact() {
        new InPlaceMergeSorter() {
            @Override
            protected int compare(int i, int j) {
                return times[i] == times[j] ? Double.compare(values[i], values[j]) : Long.compare(times[i], times[j]);
            }

            @Override
            protected void swap(int i, int j) {
                long time = times[i];
                times[i] = times[j];
                times[j] = time;
                double value = values[i];
                values[i] = values[j];
                values[j] = value;
            }
        }.sort(0, size);
        int sorted = size;
        size = 0;
        inBucket = 0;
        for (int i = 0; i < sorted; i++) {
            append(times[i], values[i]);
        }
    }

    Counter finish(BytesRef id) {
        compact();
        PackedBuckets.Writer writer = new PackedBuckets.Writer(size, false, charge);
        for (int i = 0; i < size; i++) {
            writer.add(times[i], values[i], 0);
        }
        return new Counter(id, seen, writer.finish());
    }
}
