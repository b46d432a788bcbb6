package org.robuststl.alert;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/**
 * What the alert made of a few buckets.
 *
 * @param incident the one that they belong to, if any. It may be below the user's minimums.
 * @param factors the terms of the log odds behind the severity, by name; empty if no error stood out
 * @param held why they do not page, unless that incident pages
 */
@Internal
public record Verdict(@Nullable Incident incident, double severity, Map<String, Double> factors, Held held) {
    /** Why something that looks odd pages nobody. */
    public enum Held {
        /** Its forecast errors are like those that the metric makes every day. */
        ROUTINE,
        /** It is only the way back from an incident. */
        RECOVERY,
        BELOW_MIN_SEVERITY,
        BELOW_MIN_CHANGE,
        BELOW_MIN_DURATION,
        /** Its incident paged at another time. */
        ALREADY_PAGED
    }
}
