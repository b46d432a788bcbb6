package org.robuststl.elasticsearch.collect;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.robuststl.elasticsearch.timeline.Interval;

/**
 * The increase a second of a group's counters, in each bucket that holds a document.
 *
 * <p>The step from one reading to the next belongs to the bucket of the later one, so the newest bucket is measured as
 * all others are. A counter counts for the part of a bucket in which it lives, so a pod and its successor are not added
 * up twice.
 */
final class Rates {
    static final int BUCKET_BYTES = 5 * Long.BYTES + 1;

    /** Restarts are rare. A gauge, or counters that are mixed up, fall at about every second reading. */
    private static final int READINGS_PER_FALL = 5;

    private static final int FEWEST_FALLS = 10;
    private static final int STEP_WORK = 30;

    private final long[] starts;
    private final long[] ends;

    /** The sum of rate × time lived, and the stretch of the bucket in which any counter lived. */
    private final double[] increase;

    private final double[] from;
    private final double[] to;

    /** Documents without the field make buckets too. */
    private final boolean[] hasReading;

    private long readings;
    private long falls;

    /** Some steps of one counter. */
    private static final class Steps {
        double increase;
        double millis;

        void add(double more, long longer) {
            increase += more;
            millis += (double) longer;
        }

        void clear() {
            increase = 0;
            millis = 0;
        }

        /** For each millisecond; NaN without a step. */
        double rate() {
            return increase / millis;
        }
    }

    Rates(PackedBuckets buckets, LongUnaryOperator nextKey) {
        int size = buckets.size();
        starts = new long[size];
        ends = new long[size];
        PackedBuckets.Cursor cursor = buckets.cursor();
        for (int i = 0; cursor.next(); i++) {
            starts[i] = cursor.key;
            ends[i] = nextKey.applyAsLong(cursor.key);
            if (i > 0) {
                ends[i - 1] = Math.min(ends[i - 1], cursor.key);
            }
        }
        increase = new double[size];
        from = new double[size];
        to = new double[size];
        hasReading = new boolean[size];
        Arrays.fill(from, Double.POSITIVE_INFINITY);
        Arrays.fill(to, Double.NEGATIVE_INFINITY);
    }

    /** Announces its work to {@code spend}. */
    void add(Counter counter, LongConsumer spend) {
        PackedBuckets kept = counter.readings();
        if (kept.size() < 2) {
            return;
        }
        int first = bucketOf(kept.firstKey());
        // It lives until its next reading is due, and was there before the search's range began.
        double born = first == 0 ? (double) starts[0] : (double) kept.firstKey();
        double died =
                (double) kept.lastKey() + (double) (kept.lastKey() - kept.firstKey()) / (double) (counter.seen() - 1);
        int last = bucketOf((long) died);
        spend.accept(STEP_WORK * ((long) kept.size() + last - first));
        readings += counter.seen();

        hasReading[first] = true;
        Walk walk = new Walk(kept.cursor());
        double rate = Double.NaN;
        for (int bucket = first; bucket <= last; bucket++) {
            hasReading[bucket] |= walk.hasStepBefore(ends[bucket]);
            double measured = walk.rateIn(starts[bucket], ends[bucket]);
            rate = Double.isNaN(measured) ? rate : measured;
            double start = Math.max(born, (double) starts[bucket]);
            double end = Math.min(died, (double) ends[bucket]);
            if (end > start && !Double.isNaN(rate)) {
                increase[bucket] += rate * (end - start);
                from[bucket] = Math.min(from[bucket], start);
                to[bucket] = Math.max(to[bucket], end);
            }
        }
    }

    private int bucketOf(long time) {
        int found = Arrays.binarySearch(starts, time);
        return found >= 0 ? found : Math.max(0, -2 - found);
    }

    /** Takes the steps of one counter, bucket by bucket. */
    private final class Walk {
        private final PackedBuckets.Cursor next;
        private final Steps rising = new Steps();
        private final Steps all = new Steps();
        private final Steps overGap = new Steps();
        private long time;
        private double value;
        private boolean more;

        Walk(PackedBuckets.Cursor cursor) {
            next = cursor;
            next.next();
            advance();
        }

        private void advance() {
            time = next.key;
            value = next.value;
            more = next.next();
        }

        /** After a restart, all that the counter shows is new. */
        private double gain() {
            return next.value < value ? Math.max(0, next.value) : next.value - value;
        }

        boolean hasStepBefore(long end) {
            return more && next.key < end;
        }

        /** NaN after the last reading. */
        double rateIn(long start, long end) {
            rising.clear();
            all.clear();
            overGap.clear();
            for (; hasStepBefore(end); advance()) {
                long millis = next.key - time;
                falls += next.value < value || (millis == 0 && next.value != value) ? 1 : 0;
                if (millis > 2 * (end - start)) {
                    overGap.add(gain(), millis);
                } else if (millis > 0) {
                    all.add(gain(), millis);
                    if (next.value >= value) {
                        rising.add(gain(), millis);
                    }
                }
            }
            if (all.millis > 0) {
                // A restart loses what was counted since the reading before it, so its step may only raise the rate.
                return rising.millis > 0 ? Math.max(all.rate(), rising.rate()) : all.rate();
            }
            // The mean over a gap, or over a step that passes this bucket by, says little of it and is the last resort.
            if (overGap.millis == 0 && more) {
                overGap.add(gain(), next.key - time);
            }
            return overGap.rate();
        }
    }

    /** Whether the values behave as counters do. */
    boolean areCounters() {
        return falls < FEWEST_FALLS || falls * READINGS_PER_FALL <= readings;
    }

    /** NaN where no counter was read, or none has a rate. */
    double perSecond(int bucket) {
        return hasReading[bucket] && to[bucket] > from[bucket]
                ? (double) Interval.SECOND * increase[bucket] / (to[bucket] - from[bucket])
                : Double.NaN;
    }
}
