package org.robuststl.elasticsearch.timeline;

import java.util.ArrayList;
import java.util.List;
import org.robuststl.elasticsearch.limits.SeriesBudget;
import org.robuststl.support.Internal;

/** The ranges of {@code exclude} as keys, for all the series of a search. */
@Internal
public record ExcludedRanges(List<KeyRange> once, List<RepeatingRange> repeating) {
    /** At least those that overlap this timeline. */
    public List<KeyRange> over(Timeline timeline, SeriesBudget budget) {
        if (repeating.isEmpty() || timeline.size() == 0) {
            return once;
        }
        List<KeyRange> ranges = new ArrayList<>(once);
        for (RepeatingRange range : repeating) {
            range.addOccurrences(timeline, ranges, budget);
        }
        return ranges;
    }
}
