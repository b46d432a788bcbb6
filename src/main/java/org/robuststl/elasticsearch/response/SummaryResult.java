package org.robuststl.elasticsearch.response;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.DocValueFormat;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The response of {@code robust_stl_summary}. */
@Internal
public final class SummaryResult extends MapResult {
    private static final List<String> RECENT =
            List.of("alert", "anomalies", "level_shifts", "missing", "max_score", "severity", "recovered");
    private static final String OPEN = "open";
    private static final List<String> NUMBERS =
            Stream.concat(RECENT.stream(), Stream.of(OPEN)).toList();
    private static final List<String> CAPACITY = List.of("capacity.alert", "capacity.key", "capacity.earliest_key");
    private static final String LATEST = "latest.";

    /** How many buckets {@code recent} covers. Only the reduce that made this result needs it, so it does not travel. */
    private final int recentBuckets;

    private final Silence silence;

    public SummaryResult(
            String name,
            @Nullable Map<String, Object> metadata,
            DocValueFormat format,
            Map<String, @Nullable Object> body,
            int recentBuckets) {
        this(name, metadata, format, body, recentBuckets, Silence.UNKNOWN);
    }

    public SummaryResult(
            String name,
            @Nullable Map<String, Object> metadata,
            DocValueFormat format,
            Map<String, @Nullable Object> body,
            int recentBuckets,
            Silence silence) {
        super(name, metadata, format, body);
        this.recentBuckets = recentBuckets;
        this.silence = silence;
    }

    public SummaryResult(StreamInput in) throws IOException {
        super(in);
        recentBuckets = 0;
        silence = Silence.UNKNOWN;
    }

    Silence silence() {
        return silence;
    }

    boolean hasOpenIncident() {
        return body().get("incident") instanceof Map<?, ?> incident && OPEN.equals(incident.get("state"));
    }

    /** Whether no bucket of {@code recent} has a value, though the series had begun. */
    boolean isSilent() {
        return recentBuckets > 0 && value("missing") == recentBuckets && !silence.justStarted();
    }

    @Override
    public String getWriteableName() {
        return Types.SUMMARY;
    }

    @Override
    public Iterable<String> valueNames() {
        return NUMBERS;
    }

    /** Fields of {@code recent} need no prefix, since Elasticsearch reads the last dot of a path alone. */
    @Override
    public double value(String path) {
        String field = path.substring(path.indexOf('.') + 1);
        if (CAPACITY.contains(path) && body().get("capacity") instanceof Map<?, ?> capacity) {
            return number(capacity.get(field));
        }
        if (path.equals(OPEN)) {
            return hasOpenIncident() ? 1 : 0;
        }
        boolean latest = path.startsWith(LATEST);
        boolean known = latest
                ? field.equals("value") || AnalysedSeries.FIELDS.contains(field)
                : RECENT.contains(field) && (path.equals(field) || path.startsWith("recent."));
        if (!known) {
            throw new IllegalArgumentException("[buckets_path] asks " + Types.describe(getType(), name) + " for ["
                    + path + "]: name one of " + NUMBERS + ", as in [" + name + ".max_score], or a field of the latest"
                    + " bucket, as in [" + name + "[latest.score]]; with [capacity], also one of " + CAPACITY);
        }
        return number(body().get(latest ? "latest" : "recent") instanceof Map<?, ?> part ? part.get(field) : null);
    }
}
