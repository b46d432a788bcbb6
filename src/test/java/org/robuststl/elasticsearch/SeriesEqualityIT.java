package org.robuststl.elasticsearch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.robuststl.demo.Rest;
import org.robuststl.demo.SharedNode;

/** A summary of {@code robust_stl_series} equals, to the last digit, that of the histogram which it stands in for. */
@ExtendWith(SharedNode.class)
class SeriesEqualityIT {
    private static final int SEARCHES = 12;

    /** Each with the hours between readings, so that a series has from 60 to 400 buckets. */
    private static final Map<Integer, List<String>> INTERVALS = Map.of(
            1,
                    List.of(
                            "'fixed_interval': '1h'",
                            "'fixed_interval': '90m'",
                            "'fixed_interval': '2h'",
                            "'fixed_interval': '3h'",
                            "'calendar_interval': 'hour'"),
            24, List.of("'fixed_interval': '1d'", "'calendar_interval': 'day'", "'fixed_interval': '36h'"),
            168, List.of("'calendar_interval': 'week'", "'calendar_interval': '1M'", "'fixed_interval': '7d'"));

    private static final List<String> ZONES =
            List.of("UTC", "+05:45", "Europe/Berlin", "America/Havana", "Australia/Lord_Howe", "America/New_York");
    private static final int READINGS = 400;

    private SplittableRandom random;
    private long start;
    private int hours;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("equality.seeds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void summariesAreEqual(int seed, Rest node) {
        random = new SplittableRandom(seed);
        hours = pick(List.of(1, 1, 24, 168));
        // Hourly readings span the clock changes of several zones; weekly ones end in the future.
        start = Instant.parse(pick(List.of("2024-03-26T00:00:00Z", "2024-10-22T00:00:00Z")))
                .toEpochMilli();
        String index = "equality-" + seed;
        load(node, index);
        try {
            int judged = 0;
            for (int i = 0; i < SEARCHES; i++) {
                String request = request();
                JsonNode found = node.call(
                                "POST",
                                "/" + index + "-*/_search?batched_reduce_size=2&allow_partial_search_results=false",
                                request)
                        .get("aggregations");
                List<JsonNode> expected = found.findValues("of_histogram");
                assertEquals(expected.toString(), found.findValues("of_series").toString(), request);
                judged += expected.toString().contains("\"ok\"") ? 1 : 0;
            }
            assertTrue(judged > SEARCHES / 3, "only " + judged + " searches judged a series");
            Nodes.awaitIdle(node);
        } finally {
            node.call("DELETE", "/" + index + "-a," + index + "-b," + index + "-bare", "");
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private long time(double reading) {
        return start + (long) (reading * hours * Requests.HOUR);
    }

    /** Two indices with their own types and shards, and one that maps neither the time nor the value. */
    private void load(Rest node, String index) {
        for (String part : List.of("-a", "-b")) {
            node.createIndex(
                    index + part,
                    random.nextInt(1, 4),
                    Map.of(
                            "t",
                            pick(List.of("date", "date_nanos")),
                            "v",
                            pick(List.of("double", "float", "long")),
                            "host",
                            "keyword"));
            List<Map<String, Object>> documents = new ArrayList<>();
            for (int host = 0; host < 3; host++) {
                int end = READINGS - 40 * host;
                for (int reading = 10 * host; reading < end; reading++) {
                    for (int n = reading % 97 < 3 ? 0 : random.nextInt(3); n > 0; n--) {
                        documents.add(document(host, reading));
                    }
                }
            }
            node.index(index + part, documents);
        }
        node.createIndex(index + "-bare", 1, Map.of("host", "keyword"));
        node.index(index + "-bare", List.of(Map.of("host", "h0"), Map.of("host", "timeless")));
    }

    /** Values are multiples of 1/8, so that the order in which shards add them does not matter. */
    private Map<String, Object> document(int host, int reading) {
        double value = Math.rint(8 * (50 + 20 * StrictMath.sin(reading * Math.PI / 12) + random.nextDouble(4))) / 8;
        String time = Instant.ofEpochMilli(time(reading + random.nextDouble()))
                .plusNanos(random.nextInt(1_000_000))
                .toString();
        Map<String, Object> document = new HashMap<>(Map.of("host", "h" + host, "t", time, "v", value));
        switch (random.nextInt(30)) {
            case 0, 1, 2 -> document.remove("v");
            case 3 -> document.remove("t");
            case 4 -> document.put("v", List.of(value, value - 30, value));
            case 5 ->
                document.put(
                        "t",
                        List.of(
                                time,
                                time,
                                Instant.ofEpochMilli(time(reading + 2.5)).toString()));
            case 6 -> document.put("_doc_count", 7);
            case 7 -> document.put("host", List.of("h0", "h2"));
            default -> document.put("other", 1);
        }
        return document;
    }

    private String request() {
        String keys = pick(INTERVALS.get(hours)) + ", 'time_zone': '" + pick(ZONES) + "'"
                + pick(List.of("", "", ", 'offset': '+6h'", ", 'offset': '-20m'", ", 'offset': 900000"))
                + pick(List.of(
                        "",
                        ", 'extended_bounds': {'max': " + time(READINGS + 5) + "}",
                        ", 'extended_bounds': {'min': " + time(100) + ", 'max': null}",
                        ", 'extended_bounds': {'min': '" + Instant.ofEpochMilli(time(-9)) + "', 'max': '"
                                + Instant.ofEpochMilli(time(READINGS)) + "||+1d/d'}"));
        String metric = pick(List.of("avg", "avg", "sum", "min", "max", "count", "count"));
        String field = random.nextInt(12) == 0 ? "nowhere" : "v";
        boolean documents = metric.equals("count") && random.nextBoolean();
        // A series counts no values in an empty bucket, where a histogram leaves that to the policy.
        String policy = metric.equals("count") && !documents
                ? "keep_values"
                : pick(List.of("skip", "insert_zeros", "keep_values"));
        String parameters = "'gap_policy': '" + policy + "', 'recent': 5, 'size': 50, 'partial_buckets': '"
                + pick(List.of("auto", "both", "none")) + "'"
                + pick(List.of("", ", 'period': 24", ", 'period': 12, 'holdout': 6, 'format': '0.0'"));
        String both = "'h': {'date_histogram': {'field': 't', " + keys + "}, 'aggs': {'v': {'"
                + metric.replace("count", "value_count") + "': {'field': '" + field + "'}}}},"
                + "'series': {'robust_stl_series': {'time_field': 't', 'metric': '" + metric + "', "
                + (documents ? "" : "'field': '" + field + "', ") + keys + "}},"
                + "'of_histogram': {'robust_stl_summary': {'buckets_path': '" + (documents ? "h>_count" : "h>v") + "', "
                + parameters + "}},"
                + "'of_series': {'robust_stl_summary': {'buckets_path': 'series', " + parameters + "}}";
        String parent = pick(List.of(
                "",
                "'terms': {'field': 'host'}",
                "'terms': {'field': 'host', 'collect_mode': 'breadth_first', 'min_doc_count': 0}",
                "'composite': {'sources': [{'host': {'terms': {'field': 'host'}}}]}",
                "'filters': {'filters': {'a': {'term': {'host': 'h1'}}, 'b': {'term': {'host': 'none'}}}}",
                "'filter': {'term': {'host': 'h2'}}",
                "'global': {}"));
        return Requests.json("{'size': 0, 'profile': " + (random.nextInt(8) == 0) + ", 'query': "
                + (random.nextBoolean()
                        ? "{'match_all': {}}"
                        : "{'range': {'t': {'gte': '" + Instant.ofEpochMilli(time(30.5)) + "'}}}")
                + ", 'aggs': {" + (parent.isEmpty() ? both : "'g': {" + parent + ", 'aggs': {" + both + "}}") + "}}");
    }
}
