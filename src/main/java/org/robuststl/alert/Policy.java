package org.robuststl.alert;

import org.robuststl.support.Internal;

/**
 * What the user calls an incident.
 *
 * @param minDuration in buckets
 * @param acceptAfter in buckets
 * @param side 1 or -1 if only that side counts, else 0
 */
@Internal
public record Policy(double minSeverity, Change minChange, int minDuration, int acceptAfter, int side) {
    /** The default {@code minSeverity}. */
    public static final int MINOR = 25;

    /** Tells whether a bucket's value is far enough from what was expected to matter. */
    public interface Change {
        Change ANY = (bucket, expected) -> true;

        boolean matters(int bucket, double expected);
    }

    /** The defaults, for a series with so many buckets in a day, or 0. */
    public static Policy of(int day, int side) {
        return new Policy(MINOR, Change.ANY, 1, defaultAcceptAfter(day), side);
    }

    /** A day, but a week of longer buckets. Without a day, as many as it has hours. */
    public static int defaultAcceptAfter(int day) {
        return day == 0 ? 24 : Math.max(day, Observed.DAYS_IN_A_WEEK);
    }
}
