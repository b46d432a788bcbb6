package org.robuststl.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;

/**
 * Whether one node's heap holds the percentiles of 1,000 hosts, over 14 days in buckets of five minutes. One document
 * holds a bucket's latencies and names every host, so a small index costs a search the memory of a large one.
 *
 * <p>Arguments: the plugin's zip, the distribution's zip, the heap, the number of indices that share the days, and one
 * or more numbers of values in a bucket.
 */
public final class HeapBenchmark {
    private static final int HOSTS = 1_000;
    private static final int BUCKETS = 14 * 288;
    private static final long STEP = 300_000;
    private static final long START = 1_704_067_200_000L;
    private static final long SAMPLE_MILLIS = 100;

    private static final String SEARCH = """
            {"size": 0, "aggs": {
               "hosts": {"terms": {"field": "host", "size": %d}, "aggs": {
                 "p99": {"robust_stl_series":
                   {"field": "latency", "metric": "percentile", "percent": 99, "fixed_interval": "5m"}},
                 "health": {"robust_stl_summary": {"buckets_path": "p99", "recent": "30m", "size": 0}}}},
               "fleet": {"robust_stl_fleet": {"buckets_path": "hosts>health", "size": 0}}}}""".formatted(HOSTS);

    private HeapBenchmark() {}

    public static void main(String[] args) throws InterruptedException {
        if (args.length < 5) {
            throw new IllegalArgumentException("give PLUGIN_ZIP DISTRIBUTION_ZIP HEAP INDICES VALUES...");
        }
        System.setProperty("plugin.zip", args[0]);
        System.setProperty("distribution.zip", args[1]);
        try (RunningNode node = new NodeLauncher().heap(args[2]).start()) {
            System.out.println("| Heap | Indices | Values a bucket | Request breaker at its peak, MB | Answer |");
            System.out.println("|--:|--:|--:|--:|---|");
            for (String values : List.of(args).subList(4, args.length)) {
                load(node.rest(), Integer.parseInt(args[3]), Integer.parseInt(values));
                System.out.printf("| %s | %s | %s | %s |%n", args[2], args[3], values, search(node.rest(), values));
            }
        }
    }

    /** Latencies are log-normal, and the 99th percentile is ten times the median. */
    private static void load(Rest node, int indices, int values) {
        Random noise = new Random(1);
        List<String> hosts =
                IntStream.range(0, HOSTS).mapToObj(Integer::toString).toList();
        for (int index = 0; index < indices; index++) {
            String name = "latency-" + values + "-" + index;
            node.createIndex(name, 1, Map.of("@timestamp", "date", "host", "keyword", "latency", "float"));
            List<Map<String, Object>> documents = new ArrayList<>();
            for (int t = index * BUCKETS / indices; t < (index + 1) * BUCKETS / indices; t++) {
                double median = 100 + 30 * Math.sin(2 * Math.PI * t / 288);
                double[] latencies = DoubleStream.generate(() -> median * Math.exp(noise.nextGaussian()))
                        .limit(values)
                        .toArray();
                documents.add(Map.of("@timestamp", START + t * STEP, "host", hosts, "latency", latencies));
            }
            node.index(name, documents);
        }
    }

    private static String search(Rest node, String values) throws InterruptedException {
        String path = "/latency-" + values + "-*/_search?allow_partial_search_results=false"
                + "&filter_path=aggregations.fleet";
        CompletableFuture<Rest.Response> answer = CompletableFuture.supplyAsync(() -> node.send("POST", path, SEARCH));
        long peak = 0;
        while (!answer.isDone()) {
            JsonNode breaker =
                    node.send("GET", "/_nodes/stats/breaker", "").json().findPath("request");
            peak = Math.max(peak, breaker.path("estimated_size_in_bytes").asLong());
            Thread.sleep(SAMPLE_MILLIS);
        }
        JsonNode fleet = answer.join().json().at("/aggregations/fleet");
        return String.format(
                Locale.ROOT,
                "%d | HTTP %d, %d hosts judged",
                peak >> 20,
                answer.join().status(),
                fleet.path("groups").asInt() - fleet.path("unjudged").asInt());
    }
}
