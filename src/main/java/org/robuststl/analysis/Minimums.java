package org.robuststl.analysis;

import org.robuststl.alert.Policy;
import org.robuststl.support.Internal;

/**
 * What the user calls an incident.
 *
 * @param change in the metric's units
 * @param share of what was expected
 * @param duration in buckets
 * @param acceptAfter in buckets; 0 for the default
 */
@Internal
public record Minimums(double severity, double change, double share, int duration, int acceptAfter) {
    public static final Minimums DEFAULT = new Minimums(Policy.MINOR, 0, 0, 1, 0);

    boolean allow(double value, double expected) {
        return Math.abs(value - expected) >= Math.max(change, share * Math.abs(expected));
    }
}
