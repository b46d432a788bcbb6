package org.robuststl.elasticsearch.timeline;

import org.robuststl.support.Internal;

/** Where a histogram puts its keys. Keys are doubles, which hold any date of the next 280,000 years exactly. */
@Internal
public interface BucketKeys {
    Interval interval();

    /** The usual distance between two keys. */
    double width();

    /** A walk along the keys of one series, which starts at {@code first}. */
    Walk walk(double first);

    /** Fastest when asked in ascending order. */
    interface Walk {
        /** The key after this one, which is where its bucket ends. */
        double next(double key);

        /** How far {@link #next} may be from the true key. */
        double tolerance();

        /** Whether a bucket may start here. Asked only of a key that {@link #next} steps over. */
        default boolean isKey(double key) {
            return true;
        }

        /** The key's index on the local wall clock, in steps from any origin, or NaN if it needs none. */
        double wallClockIndex(double key);
    }
}
