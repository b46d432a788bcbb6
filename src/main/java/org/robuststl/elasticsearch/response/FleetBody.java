package org.robuststl.elasticsearch.response;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation.Bucket;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Internal;

/** Counts and ranks the summaries of a fleet, and lays the answer out as ordered maps and lists. */
@Internal
public final class FleetBody {
    private static final Comparator<Group> MOST_URGENT_FIRST = Comparator.comparing(Group::state)
            .thenComparing(Comparator.comparingDouble(Group::score).reversed())
            .thenComparingInt(Group::place);

    private final int size;
    private final PriorityQueue<Group> top = new PriorityQueue<>(MOST_URGENT_FIRST.reversed());
    private int groups;
    private int alerting;
    private int silent;
    private int unjudged;

    private enum State {
        ALERTING,
        SILENT,
        OTHER
    }

    private record Group(Bucket bucket, SummaryResult summary, State state, double score, int place) {}

    /** Lists at most {@code size} groups. */
    public FleetBody(int size) {
        this.size = size;
    }

    /** The summary is null where the path names a bucket that this group lacks: it has no value, and is not listed. */
    public void add(Bucket bucket, @Nullable SummaryResult summary) {
        groups++;
        boolean alerts = summary != null && summary.value("alert") > 0;
        boolean isSilent = summary == null || summary.isSilent();
        alerting += alerts ? 1 : 0;
        silent += isSilent ? 1 : 0;
        unjudged += summary != null && AnalysedSeries.OK.equals(summary.body().get("status")) ? 0 : 1;
        if (summary != null) {
            double score = summary.value("max_score");
            State state = alerts ? State.ALERTING : isSilent ? State.SILENT : State.OTHER;
            top.add(new Group(bucket, summary, state, Double.isNaN(score) ? -1 : score, groups));
            if (top.size() > size) {
                top.remove();
            }
        }
    }

    public Map<String, @Nullable Object> build(boolean omitted) {
        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put("alert", alerting > 0);
        body.put("groups", groups);
        body.put("alerting", alerting);
        body.put("silent", silent);
        body.put("unjudged", unjudged);
        body.put("omitted", omitted);
        body.put(
                "top",
                top.stream().sorted(MOST_URGENT_FIRST).map(FleetBody::entry).toList());
        return body;
    }

    private static Map<String, @Nullable Object> entry(Group group) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        Object key = plainKey(group.bucket);
        entry.put("key", key);
        if (key instanceof Number && !key.toString().equals(group.bucket.getKeyAsString())) {
            entry.put("key_as_string", group.bucket.getKeyAsString());
        }
        for (String field : List.of("status", "reason", "recent")) {
            if (group.summary.body().containsKey(field)) {
                entry.put(field, group.summary.body().get(field));
            }
        }
        return entry;
    }

    /** As the bucket's own JSON has it, in types that can travel between nodes. */
    private static @Nullable Object plainKey(Bucket bucket) {
        Object key = bucket.getKey();
        if (key instanceof Map<?, ?> composite) {
            return new LinkedHashMap<>(composite);
        } else if (key instanceof List<?> terms) {
            return new ArrayList<>(terms);
        } else if (key instanceof ZonedDateTime time) {
            return time.toInstant().toEpochMilli();
        }
        return key instanceof Number ? key : bucket.getKeyAsString();
    }
}
