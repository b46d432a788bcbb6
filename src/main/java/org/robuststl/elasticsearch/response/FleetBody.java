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
import org.robuststl.elasticsearch.request.FleetParameters;
import org.robuststl.elasticsearch.request.Length;
import org.robuststl.support.Internal;

/** Counts and ranks the summaries of a fleet, and lays the answer out as ordered maps and lists. */
@Internal
public final class FleetBody {
    private final FleetParameters parameters;
    private final Comparator<Group> mostUrgentFirst;
    private final PriorityQueue<Group> top;
    private int groups;
    private int alerting;
    private int open;
    private int recovered;
    private int silent;
    private int retired;
    private int unjudged;
    private int nearCapacity;

    private record Group(Bucket bucket, SummaryResult summary, Standing standing, int index) {}

    public FleetBody(FleetParameters parameters) {
        this.parameters = parameters;
        mostUrgentFirst = Comparator.comparing(Group::standing, Standing.ranking(parameters.order()))
                .thenComparingInt(Group::index);
        top = new PriorityQueue<>(mostUrgentFirst.reversed());
    }

    /** The summary is null where the path names a bucket that this group lacks: it has no value, and is not listed. */
    public void add(Bucket bucket, @Nullable SummaryResult summary) {
        groups++;
        if (summary == null) {
            silent++;
            unjudged++;
            return;
        }
        Standing standing = Standing.of(summary);
        Length retireAfter = parameters.retireAfter();
        // A retire_after that is shorter than recent must not swallow a page.
        if (retireAfter != null && !standing.alerts() && summary.silence().hasLasted(retireAfter)) {
            retired++;
            return;
        }
        alerting += standing.alerts() ? 1 : 0;
        open += standing.open() ? 1 : 0;
        recovered += standing.recovered() ? 1 : 0;
        silent += standing.silent() ? 1 : 0;
        unjudged += AnalysedSeries.OK.equals(summary.body().get("status")) ? 0 : 1;
        nearCapacity += standing.nearCapacity() ? 1 : 0;
        top.add(new Group(bucket, summary, standing, groups));
        if (top.size() > parameters.size()) {
            top.remove();
        }
    }

    public Map<String, @Nullable Object> build(boolean omitted, boolean partial) {
        Map<String, @Nullable Object> body = new LinkedHashMap<>();
        body.put("alert", alerting > 0);
        body.put("groups", groups);
        body.put("alerting", alerting);
        body.put("open", open);
        body.put("recovered", recovered);
        body.put("silent", silent);
        body.put("retired", retired);
        body.put("unjudged", unjudged);
        body.put("near_capacity", nearCapacity);
        body.put("omitted", omitted);
        body.put("partial", partial);
        body.put(
                "top",
                top.stream().sorted(mostUrgentFirst).map(FleetBody::entry).toList());
        return body;
    }

    private static Map<String, @Nullable Object> entry(Group group) {
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        Object key = plainKey(group.bucket);
        entry.put("key", key);
        if (key instanceof Number && !key.toString().equals(group.bucket.getKeyAsString())) {
            entry.put("key_as_string", group.bucket.getKeyAsString());
        }
        for (String field : List.of("status", "reason", "recent", "incident", "capacity")) {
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
