package org.robuststl.elasticsearch.response;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.search.DocValueFormat;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Types;
import org.robuststl.support.Internal;

/** The response of {@code robust_stl_fleet}. */
@Internal
public final class FleetResult extends MapResult {
    private static final List<String> NUMBERS = List.of(
            "alert",
            "groups",
            "alerting",
            "open",
            "recovered",
            "silent",
            "retired",
            "unjudged",
            "near_capacity",
            "omitted",
            "partial");

    public FleetResult(String name, @Nullable Map<String, Object> metadata, Map<String, @Nullable Object> body) {
        super(name, metadata, DocValueFormat.RAW, body);
    }

    public FleetResult(StreamInput in) throws IOException {
        super(in);
    }

    /** For a search that turned out to have one shard. Call it before the response is handed on. */
    public void clearPartial() {
        body().put("partial", false);
    }

    @Override
    public String getWriteableName() {
        return Types.FLEET;
    }

    @Override
    public Iterable<String> valueNames() {
        return NUMBERS;
    }

    @Override
    public double value(String field) {
        if (!NUMBERS.contains(field)) {
            throw new IllegalArgumentException("[buckets_path] asks " + Types.describe(getType(), name) + " for ["
                    + field + "]: name one of " + NUMBERS + ", as in [" + name + ".alerting]");
        }
        return number(body().get(field));
    }
}
