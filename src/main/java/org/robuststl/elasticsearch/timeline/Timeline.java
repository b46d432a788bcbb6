package org.robuststl.elasticsearch.timeline;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.support.Internal;

/** The buckets of one series in order of key, with those that the histogram left out between them. */
@Internal
public final class Timeline {
    /** For each bucket: the keys as they grow, the clock, and the values as read and as judged. */
    private static final long BYTES = 48;

    /** For each bucket, by sums and through the calendar. */
    private static final long WORK = 30;

    private static final long CALENDAR_WORK = 1_500;
    private static final int CHECK_EVERY = 1 << 12;

    /** Days of 23 and 25 hours are regular steps. */
    private static final double UNEVEN = 0.05;

    private static final double KEY_ROUNDING = 1e-9;

    private final BucketKeys grid;
    private final BucketKeys.Walk walk;

    /** The start of each bucket, and then the end of the last. */
    private double[] keys;

    private int size;
    private boolean aligned = true;

    /** From ascending keys. Far-apart keys are counted, and perhaps refused, before anything is laid out. */
    public Timeline(BucketKeys grid, double[] bucketKeys, int readers, SeriesBudget budget) {
        this.grid = grid;
        int count = bucketKeys.length;
        double first = count == 0 ? 0 : bucketKeys[0];
        double spanned = count < 2 ? count : Math.rint((bucketKeys[count - 1] - first) / grid.width()) + 1;
        double wanted = Math.max(count, spanned);
        budget.admit(wanted, readers);
        int buckets = (int) wanted;
        boolean calendar = grid.interval().millis() >= Interval.DAY;
        budget.spend(buckets * (calendar ? CALENDAR_WORK : WORK));
        budget.reserve(buckets * BYTES);
        walk = grid.walk(first);
        keys = new double[buckets + 2];
        for (double key : bucketKeys) {
            if (size == 0 || key > keys[size - 1]) {
                fillUpTo(key, budget);
                add(key);
            }
        }
        keys[size] = size == 0 ? first : walk.next(keys[size - 1]);
    }

    private Timeline(Timeline shorter, int size, SeriesBudget budget) {
        grid = shorter.grid;
        walk = shorter.walk;
        aligned = shorter.aligned;
        this.size = size;
        budget.admit(size - shorter.size, 1);
        budget.spend(size * (grid.interval().millis() >= Interval.DAY ? CALENDAR_WORK : WORK));
        budget.reserve(size * BYTES);
        keys = Arrays.copyOf(shorter.keys, size + 1);
        for (int t = shorter.size; t < size; t++) {
            if (t % CHECK_EVERY == 0) {
                budget.checkCancelled();
            }
            keys[t + 1] = walk.next(keys[t]);
        }
    }

    /** With the keys that the histogram would go on to, until there are at least that many. */
    public Timeline extendedTo(int buckets, SeriesBudget budget) {
        return buckets <= size ? this : new Timeline(this, buckets, budget);
    }

    private void fillUpTo(double key, SeriesBudget budget) {
        double end = key - walk.tolerance();
        while (size > 0) {
            double next = walk.next(keys[size - 1]);
            if (size % CHECK_EVERY == 0) {
                budget.checkCancelled();
            }
            // A step too small for keys this large does not advance them.
            if (!(next < end && next > keys[size - 1])) {
                aligned = aligned && (next == key || walk.isKey(key));
                return;
            }
            add(next);
        }
    }

    private void add(double key) {
        if (size + 1 == keys.length) {
            keys = Arrays.copyOf(keys, size + size / 16 + 16);
        }
        keys[size++] = key;
    }

    public Interval interval() {
        return grid.interval();
    }

    /** Whether all keys lie on one grid. Those of a downsampled index and a raw one may not. */
    public boolean isAligned() {
        return aligned;
    }

    public int size() {
        return size;
    }

    public double key(int index) {
        return keys[index];
    }

    /** The index of a bucket's key, found at once if it is next to {@code near}. */
    public int indexOf(double key, int near) {
        if (near + 1 < size && keys[near + 1] == key) {
            return near + 1;
        }
        if (near > 0 && keys[near - 1] == key) {
            return near - 1;
        }
        return Arrays.binarySearch(keys, 0, size, key);
    }

    /** How many buckets have ended by then. */
    int endedBy(long now) {
        if (interval().equals(Interval.TIMELESS)) {
            return size;
        }
        int found = Arrays.binarySearch(keys, 1, size + 1, (double) now);
        return found >= 0 ? found : -found - 2;
    }

    /** The buckets that overlap any of the ranges. */
    BitSet overlapping(List<KeyRange> ranges) {
        // Keys such as 3 × 0.1 are a little off the numbers that a user types for them.
        double slack = interval().equals(Interval.TIMELESS) ? KEY_ROUNDING * grid.width() : 0;
        BitSet buckets = new BitSet();
        for (KeyRange range : ranges) {
            int from = Arrays.binarySearch(keys, 1, size + 1, range.from() + slack);
            int to = Arrays.binarySearch(keys, 0, size, range.to() - slack + 0.0);
            int first = from >= 0 ? from : -from - 2;
            buckets.set(first, Math.max(first, to >= 0 ? to : -to - 1));
        }
        return buckets;
    }

    /** The middle of the first bucket on the wall clock; null unless buckets divide the day and lie within the calendar. */
    public @Nullable LocalDateTime start(ZoneId zone) {
        if (size == 0 || interval().day() == 0 || Math.abs(keys[0]) + Math.abs(keys[size]) > DateKeys.LATEST) {
            return null;
        }
        return LocalDateTime.ofInstant(Instant.ofEpochMilli((long) ((keys[0] + keys[1]) / 2)), zone);
    }

    /** Whether a clock change made this bucket much shorter or longer than the rest. */
    boolean isUneven(int index) {
        return interval().unit() == Interval.Unit.MILLIS
                && Math.abs(keys[index + 1] - keys[index] - grid.width()) > UNEVEN * grid.width();
    }

    /** See {@link org.robuststl.analysis.Series#clock}. */
    public int @Nullable [] clock() {
        double origin = walk.wallClockIndex(keys[0]);
        if (Double.isNaN(origin) || Math.abs(keys[0]) + Math.abs(keys[size]) > DateKeys.LATEST) {
            return null;
        }
        int[] clock = new int[size];
        int lowest = 0;
        boolean changes = false;
        for (int t = 0; t < size; t++) {
            clock[t] = (int) (walk.wallClockIndex(keys[t]) - origin);
            lowest = Math.min(lowest, clock[t]);
            changes |= clock[t] != t;
        }
        for (int t = 0; t < size && lowest < 0; t++) {
            clock[t] -= lowest;
        }
        return changes ? clock : null;
    }
}
