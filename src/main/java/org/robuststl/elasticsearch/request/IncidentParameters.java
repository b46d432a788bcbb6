package org.robuststl.elasticsearch.request;

import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.robuststl.alert.Policy;
import org.robuststl.analysis.Minimums;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.support.Internal;

/**
 * The summary's parameters that say what an incident is, before the histogram's interval is known.
 *
 * @param minShare {@code min_change} if it is a percentage, from 0 to 1 and beyond
 */
@Internal
public record IncidentParameters(
        double minSeverity,
        double minChange,
        double minShare,
        @Nullable Length minDuration,
        @Nullable Length acceptAfter,
        boolean explain) {

    private static final String CHANGE_FIX =
            "use a size of 0 or more in the metric's units, such as [5], or a share of the baseline, such as [10%]";

    private enum Flag {
        TRUE,
        FALSE
    }

    static IncidentParameters read(Arguments arguments) {
        Argument change = arguments.one("min_change").orElse(new Argument(arguments.owner(), "min_change", "0"));
        boolean share = change.hasPercentSign();
        double size = change.numberIgnoringPercentSign();
        if (!(size >= 0 && Double.isFinite(size))) {
            throw change.refusal(change.withCommaHint(CHANGE_FIX));
        }
        return new IncidentParameters(
                arguments.one("min_severity").map(given -> given.upTo(100)).orElse((double) Policy.MINOR),
                share ? 0 : size,
                share ? size / 100 : 0,
                arguments
                        .one("min_duration")
                        .map(given -> Length.parse(given, 1))
                        .orElse(null),
                arguments
                        .one("accept_after")
                        .map(given -> Length.parse(given, 1))
                        .orElse(null),
                arguments.choice("explain", Flag.FALSE) == Flag.TRUE);
    }

    /** With each length counted in buckets of that interval. */
    public Minimums minimums(Interval interval, ToIntFunction<Length> count) {
        int day = interval.equals(Interval.TIMELESS) ? 0 : (int) Math.ceil(Interval.DAY / interval.millis());
        int duration = minDuration == null ? 1 : count.applyAsInt(minDuration);
        // By default an incident is not accepted before it could be reported.
        int accept = acceptAfter == null
                ? Math.max(duration, Policy.defaultAcceptAfter(day))
                : count.applyAsInt(acceptAfter);
        if (acceptAfter != null && accept < duration) {
            throw acceptAfter
                    .argument()
                    .refusal("a change would be accepted before it had lasted [min_duration], and never page;"
                            + " make it at least as long");
        }
        return new Minimums(minSeverity, minChange, minShare, duration, accept);
    }
}
