package org.robuststl.elasticsearch.request;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/**
 * The parameters of {@code robust_stl_fleet}.
 *
 * @param retireAfter null if no group is ever retired
 */
@Internal
public record FleetParameters(
        int size, Order order, @Nullable Length retireAfter) {
    private static final String ORDER = "order";
    private static final String RETIRE_AFTER = "retire_after";

    public static final Set<String> NAMES = Set.of(Arguments.BUCKETS_PATH, "size", ORDER, RETIRE_AFTER);

    /** What {@code top} is ranked by. */
    public enum Order {
        SEVERITY,
        IMPACT,
        CAPACITY
    }

    public static FleetParameters read(Arguments arguments) {
        return new FleetParameters(
                SummaryParameters.size(arguments),
                arguments.choice(ORDER, Order.SEVERITY),
                arguments.one(RETIRE_AFTER).map(given -> Length.parse(given, 1)).orElse(null));
    }

    /** Refuses an order that the fleet's summary cannot give. */
    public static void checkOrder(Arguments fleet, Arguments summary) {
        if (read(fleet).order == Order.CAPACITY && !summary.has(Capacity.NAME)) {
            throw fleet.shown(ORDER)
                    .refusal("give " + summary.owner() + " a [capacity], or use [severity] or [impact]");
        }
    }
}
