package org.robuststl.alert;

import java.util.Arrays;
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

    /** A fit may place a step this many buckets from the change that made it. */
    public static final int NEAR = 2;

    /** A part of a fit shows a deviation if it holds this share of it. */
    private static final double SHOWN = 0.5;

    private static final double SHOWN_IF_SUDDEN = 0.2;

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

    /** Whether a trend with these steps shows how it began. The stairs that a fit makes of a drift do not. */
    public boolean isShownBySteps(double[] steps, double[] values) {
        int page = pages.get(0);
        double stepped = Arrays.stream(steps, Math.max(0, start - NEAR), Math.min(steps.length, page + NEAR + 1))
                .sum();
        return kind != Kind.DRIFT && stepped / (values[page] - expected.applyAsDouble(page)) > SHOWN;
    }

    /** Whether a remainder holds a fair share of a bucket's deviation. The values around it may lie off the baseline too. */
    public boolean isShownBy(double remainder, int bucket, double[] values) {
        return remainder / (values[bucket] - expected.applyAsDouble(bucket))
                > (kind == Kind.DRIFT ? SHOWN : SHOWN_IF_SUDDEN);
    }

    /** Whether it paged in {@code [from, to)}. */
    public boolean pagesIn(int from, int to) {
        return pages.stream().anyMatch(page -> page >= from && page < to);
    }
}
