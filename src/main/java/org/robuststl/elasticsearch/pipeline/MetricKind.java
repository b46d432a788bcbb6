package org.robuststl.elasticsearch.pipeline;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.jspecify.annotations.Nullable;
import org.robuststl.elasticsearch.wire.Json;

/**
 * How a metric depends on its bucket.
 *
 * @param total whether it is a count or sum, which is 0 in an empty bucket
 * @param unevenLags the buckets whose value is off when a clock change makes one shorter or longer, counted from that
 *     one
 */
record MetricKind(boolean total, List<Integer> unevenLags) {
    static final MetricKind GAUGE = new MetricKind(false, List.of());
    static final MetricKind TOTAL = new MetricKind(true, List.of(0));

    /** A {@code rate} divides by the nominal length of its bucket, not the true one. */
    private static final MetricKind RATE = new MetricKind(false, List.of(0));

    private static final Set<String> TOTALS = Set.of("sum", "value_count", "cardinality");

    /** In a longer moving window, half a bucket is under the 5% that makes a bucket uneven. */
    private static final int LONGEST_WINDOW = 10;

    /** Bounds the lags of a long chain of pipelines. */
    private static final int MOST_LAGS = 64;

    /** {@code value} is the one that the path picks from a metric with several. */
    static MetricKind ofMetric(String type, @Nullable String value) {
        if (TOTALS.contains(type) || "sum".equals(value) || "count".equals(value)) {
            return TOTAL;
        }
        return type.equals("rate") ? RATE : GAUGE;
    }

    /** A pipeline passes on the unevenness of what it reads, and a difference adds its own: it may be of a counter. */
    static MetricKind ofPipeline(PipelineAggregationBuilder pipeline, Function<String, MetricKind> input) {
        Stream<Integer> read =
                Stream.of(pipeline.getBucketsPaths()).flatMap(path -> input.apply(path).unevenLags.stream());
        Stream<Integer> lags = switch (pipeline.getType()) {
            case "derivative" -> differenced(read, 1);
            case "serial_diff" -> differenced(read, setting(pipeline, "lag", 1));
            case "moving_fn" -> {
                int window = setting(pipeline, "window", 1);
                int shift = setting(pipeline, "shift", 0);
                yield window > LONGEST_WINDOW
                        ? Stream.empty()
                        : read.flatMap(lag -> IntStream.rangeClosed(1, window).mapToObj(age -> lag + age - shift));
            }
            default -> read;
        };
        return new MetricKind(false, lags.distinct().sorted().limit(MOST_LAGS).toList());
    }

    private static Stream<Integer> differenced(Stream<Integer> read, int distance) {
        return Stream.concat(Stream.of(0), read).flatMap(lag -> Stream.of(lag, lag + distance));
    }

    /** From the request's JSON, since most of these builders belong to a module that a plugin cannot see. */
    private static int setting(PipelineAggregationBuilder pipeline, String name, int fallback) {
        return Json.of(pipeline).get(pipeline.getName()) instanceof Map<?, ?> named
                        && named.get(pipeline.getType()) instanceof Map<?, ?> settings
                        && settings.get(name) instanceof Number number
                ? number.intValue()
                : fallback;
    }
}
