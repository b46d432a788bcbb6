package org.robuststl.elasticsearch.response;

import java.util.Comparator;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.request.FleetParameters.Order;

/**
 * What a fleet counts and ranks one group by, read from its summary. No number is NaN.
 *
 * @param silentSince the key of the last value if the group ranks as silent, else 0
 * @param openSince the key of the open incident, or infinity
 * @param impact without its sign: that of the current incident, or else of the latest bucket alone
 * @param limitKey when the forecast reaches the limit of {@code capacity}, or infinity
 * @param earliestLimitKey the same for the band's edge
 */
record Standing(
        boolean alerts,
        boolean open,
        boolean recovered,
        boolean silent,
        boolean nearCapacity,
        double silentSince,
        double openSince,
        double severity,
        double impact,
        double maxScore,
        double limitKey,
        double earliestLimitKey) {
    private static final double NEVER = Double.POSITIVE_INFINITY;

    /** Those that have just recovered precede the quiet ones, so that a watch can send their all-clear. */
    private static final Comparator<Standing> BY_STATE = first(Standing::inTrouble)
            .thenComparing(first(group -> group.silent && !group.inTrouble()))
            .thenComparing(highest(Standing::silentSince))
            .thenComparing(first(group -> group.recovered && !group.inTrouble()));

    /** Scores come last, since the fit follows a lasting outage and its score falls back to 0. */
    private static final Comparator<Standing> BY_SEVERITY = highest(Standing::severity)
            .thenComparingDouble(Standing::openSince)
            .thenComparing(highest(Standing::maxScore));

    static Standing of(SummaryResult summary) {
        Map<String, @Nullable Object> body = summary.body();
        boolean alerts = number(body, "recent", "alert", 0) > 0;
        boolean open = summary.hasOpenIncident();
        boolean recovered = number(body, "recent", "recovered", 0) > 0;
        boolean silent = summary.isSilent();
        double deviation = number(body, "latest", "value", Double.NaN) - number(body, "latest", "baseline", Double.NaN);
        double impact = open || recovered ? number(body, "incident", "impact", 0) : deviation;
        return new Standing(
                alerts,
                open,
                recovered,
                silent,
                number(body, "capacity", "alert", 0) > 0,
                silent && !alerts && !open ? summary.silence().lastKey() : 0,
                open ? number(body, "incident", "key", NEVER) : NEVER,
                Math.max(number(body, "recent", "severity", 0), open ? number(body, "incident", "severity", 0) : 0),
                Double.isNaN(impact) ? 0 : Math.abs(impact),
                number(body, "recent", "max_score", -1),
                number(body, "capacity", "key", NEVER),
                number(body, "capacity", "earliest_key", NEVER));
    }

    private static double number(Map<String, @Nullable Object> body, String object, String field, double absent) {
        double number = MapResult.number(body.get(object) instanceof Map<?, ?> fields ? fields.get(field) : null);
        return Double.isNaN(number) ? absent : number;
    }

    private boolean inTrouble() {
        return alerts || open;
    }

    /** The most urgent first. */
    static Comparator<Standing> ranking(Order order) {
        return switch (order) {
            case SEVERITY -> BY_STATE.thenComparing(BY_SEVERITY);
            case IMPACT -> BY_STATE.thenComparing(highest(Standing::impact)).thenComparing(BY_SEVERITY);
            // A capacity watch must find the groups that it counts at the top, and live ones before dead ones.
            case CAPACITY ->
                first(Standing::nearCapacity)
                        .thenComparing(first(group -> group.nearCapacity && !group.silent))
                        .thenComparingDouble(Standing::limitKey)
                        .thenComparing(BY_STATE)
                        .thenComparingDouble(Standing::earliestLimitKey)
                        .thenComparing(BY_SEVERITY);
        };
    }

    private static Comparator<Standing> first(Predicate<Standing> which) {
        return Comparator.comparing(group -> !which.test(group));
    }

    private static Comparator<Standing> highest(ToDoubleFunction<Standing> number) {
        return Comparator.comparingDouble(number).reversed();
    }
}
