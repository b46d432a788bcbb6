package org.robuststl.elasticsearch.response;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.DocValueFormat;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The response of {@code robust_stl_summary}. */
@Internal
public final class SummaryResult extends MapResult {
    private static final List<String> RECENT = List.of("alert", "anomalies", "level_shifts", "missing", "max_score");
    private static final String LATEST = "latest.";

    /** How many buckets {@code recent} covers. Only the reduce that made this result needs it, so it does not travel. */
    private final int recentBuckets;

    public SummaryResult(
            String name,
            @Nullable Map<String, Object> metadata,
            DocValueFormat format,
            Map<String, @Nullable Object> body,
            int recentBuckets) {
        super(name, metadata, format, body);
        this.recentBuckets = recentBuckets;
    }

    public SummaryResult(StreamInput in) throws IOException {
        super(in);
        recentBuckets = 0;
    }

    /** Whether no bucket of {@code recent} has a value. */
    boolean isSilent() {
        return recentBuckets > 0 && value("missing") == recentBuckets;
    }

    @Override
    public String getWriteableName() {
        return Types.SUMMARY;
    }

    @Override
    public Iterable<String> valueNames() {
        return RECENT;
    }

    /** Fields of {@code recent} need no prefix, since Elasticsearch reads the last dot of a path alone. */
    @Override
    public double value(String path) {
        String field = path.substring(path.indexOf('.') + 1);
        boolean latest = path.startsWith(LATEST);
        boolean known = latest
                ? field.equals("value") || AnalysedSeries.FIELDS.contains(field)
                : RECENT.contains(field) && (path.equals(field) || path.startsWith("recent."));
        if (!known) {
            throw new IllegalArgumentException("[buckets_path] asks " + Types.describe(getType(), name) + " for ["
                    + path + "]: name one of " + RECENT + ", as in [" + name + ".max_score], or a field of the latest"
                    + " bucket, as in [" + name + "[latest.score]]");
        }
        return number(body().get(latest ? "latest" : "recent") instanceof Map<?, ?> part ? part.get(field) : null);
    }
}
