package org.robuststl.alert;

import java.util.stream.IntStream;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.robuststl.support.Internal;

/**
 * A stretch in which a metric is away from what was expected before it began. Times are buckets.
 *
 * @param side 1 above, -1 below, and 0 for a frozen value
 * @param end the bucket after the last that was away, or at which it was accepted
 * @param settled the bucket at which its recovery was established, or it was accepted; -1 while it is open
 * @param worst the bucket that was furthest away
 * @param strongest the candidate that speaks most for it
 * @param durationFactor what its length adds to that candidate's log odds
 * @param pages the buckets at which it was recognised or grew plainly worse; empty if it is below the user's minimums
 * @param held why it does not page at other buckets
 * @param expected for each of its buckets, what was expected had there been no incident; in a gap, that of the value before
 */
@Internal
public record Incident(
        State state,
        Kind kind,
        int side,
        int start,
        int end,
        int settled,
        int worst,
        double severity,
        Candidate strongest,
        double durationFactor,
        List<Integer> pages,
        Verdict.Held held,
        IntToDoubleFunction expected) {

    /** An accepted incident has lasted so long that it is the new normal. */
    public enum State {
        OPEN,
        RECOVERED,
        ACCEPTED
    }

    /** Whether it meets the user's minimums. */
    public boolean isReported() {
        return !pages.isEmpty();
    }

    /** The buckets that a reader should find flagged: those that paged, and the worst. */
    public int[] marked() {
        return IntStream.concat(pages.stream().mapToInt(Integer::intValue), IntStream.of(worst)).toArray();
    }

    /** Whether a remainder holds a fair share of a bucket's deviation. The values around it may lie off the baseline too. */
    public boolean isShownBy(double remainder, int bucket, double[] values) {
        return remainder / (values[bucket] - expected.applyAsDouble(bucket)) > (kind == Kind.DRIFT ? 0.5 : 0.2);
    }

    /** Whether it paged in {@code [from, to)}. */
    public boolean pagesIn(int from, int to) {
        return pages.stream().anyMatch(page -> page >= from && page < to);
    }
}
