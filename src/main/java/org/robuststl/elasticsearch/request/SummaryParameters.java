package org.robuststl.elasticsearch.request;

import java.util.Set;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Internal;

/** The parameters that only the summary takes. */
@Internal
public record SummaryParameters(Length recent, AlertOn alertOn, int size, IncidentParameters incidents) {
    public static final Set<String> NAMES = Set.of(
            "recent",
            "alert_on",
            "size",
            "buckets",
            Capacity.NAME,
            "min_severity",
            "min_change",
            "min_duration",
            "accept_after",
            "explain");

    private static final int DEFAULT_SIZE = 10;
    private static final int MAX_SIZE = 65_536;

    public static SummaryParameters read(Arguments arguments) {
        return new SummaryParameters(
                Length.parse(arguments.one("recent").orElse(new Argument(arguments.owner(), "recent", "1")), 1),
                arguments.choice("alert_on", AlertOn.UNUSUAL),
                size(arguments),
                IncidentParameters.read(arguments));
    }

    /** How many of the newest buckets to list. */
    public static int buckets(Arguments arguments) {
        return arguments.one("buckets").map(given -> given.whole(0, MAX_SIZE)).orElse(0);
    }

    /** The most entries in a list. */
    public static int size(Arguments arguments) {
        return arguments.one("size").map(given -> given.whole(0, MAX_SIZE)).orElse(DEFAULT_SIZE);
    }
}
