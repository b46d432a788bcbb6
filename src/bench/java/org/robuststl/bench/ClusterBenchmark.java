package org.robuststl.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;

/**
 * Judges a fleet on a real cluster of two nodes, by pages of {@code composite} that both coordinate. One block of hosts
 * is indexed and then cloned, and a series is one host of one clone.
 *
 * <p>Arguments: the plugin's zip, the distribution's zip, and optionally the hosts and the number of copies.
 */
public final class ClusterBenchmark {
    private static final int BUCKETS = 14 * 288;
    private static final long STEP = 300_000;
    private static final long START = 1_704_067_200_000L;
    private static final int PAGE = 1_000;

    /** One host in so many ends in an incident. */
    private static final int BROKEN = 50;

    private static final long SAMPLE_MILLIS = 250;
    private static final double MEGABYTE = 1 << 20;

    private static final String SEARCH = """
            {"size": 0,
             "query": {"bool": {"filter": [
               {"range": {"@timestamp": {"gte": %d}}}, {"range": {"host": {"gte": "%s", "lte": "%s"}}}]}},
             "aggs": {
               "groups": {
                 "composite": {"size": %d, "sources": [
                   {"host": {"terms": {"field": "host"}}}, {"copy": {"terms": {"field": "_index"}}}]},
                 "aggs": {
                   "cpu": {"robust_stl_series": {"field": "cpu", "fixed_interval": "5m"}},
                   "health": {"robust_stl_summary": {"buckets_path": "cpu", "recent": "30m", "size": 0}}}},
               "fleet": {"robust_stl_fleet": {"buckets_path": "groups>health"}}}}""";

    private final List<Rest> nodes;
    private final int hosts;
    private final int copies;
    private final AtomicInteger judged = new AtomicInteger();
    private final AtomicInteger alerting = new AtomicInteger();

    private ClusterBenchmark(List<Rest> nodes, int hosts, int copies) {
        this.nodes = nodes;
        this.hosts = hosts;
        this.copies = copies;
    }

    public static void main(String[] args) throws InterruptedException {
        if (args.length != 2 && args.length != 4) {
            throw new IllegalArgumentException("give PLUGIN_ZIP DISTRIBUTION_ZIP [HOSTS COPIES]");
        }
        System.setProperty("plugin.zip", args[0]);
        System.setProperty("distribution.zip", args[1]);
        try (RunningNode first = node().founding("first").start();
                RunningNode second = node().joining("second", first).start()) {
            first.rest().call("GET", "/_cluster/health?wait_for_nodes=2&timeout=100s", "");
            ClusterBenchmark benchmark = new ClusterBenchmark(
                    List.of(first.rest(), second.rest()),
                    args.length > 2 ? Integer.parseInt(args[2]) : 500,
                    args.length > 2 ? Integer.parseInt(args[3]) : 20);
            benchmark.load();
            benchmark.measure();
        }
    }

    private static NodeLauncher node() {
        return new NodeLauncher().heap("1g").setting("cluster.routing.rebalance.enable", "none");
    }

    private static String host(int number) {
        return String.format(Locale.ROOT, "host-%06d", number);
    }

    /** A day at a time, as metrics arrive, and with each host's readings spread over both shards. */
    private void load() {
        Rest rest = nodes.get(0);
        rest.createIndex("fleet-0", 2, Map.of("@timestamp", "date", "host", "keyword", "cpu", "float"));
        Random noise = new Random(1);
        List<String> names =
                IntStream.range(0, hosts).mapToObj(ClusterBenchmark::host).toList();
        for (int day = 0; day < BUCKETS; day += 288) {
            List<Map<String, Object>> documents = new ArrayList<>();
            for (int t = day; t < day + 288; t++) {
                for (int host = 0; host < hosts; host++) {
                    double incident = host % BROKEN == 0 && t >= BUCKETS - 2 ? 25 : 0;
                    double cpu = 40 + 15 * Math.sin(2 * Math.PI * t / 288 + host) + noise.nextGaussian() + incident;
                    documents.add(Map.of("@timestamp", START + t * STEP, "host", names.get(host), "cpu", (float) cpu));
                }
            }
            rest.index("fleet-0", documents);
        }
        rest.call("PUT", "/fleet-0/_block/write", "");
        rest.call("POST", "/fleet-0/_forcemerge?max_num_segments=5", "");
        for (int copy = 1; copy < copies; copy++) {
            rest.call("POST", "/fleet-0/_clone/fleet-" + copy, "{\"settings\": {\"index.number_of_replicas\": 0}}");
        }
        rest.call("GET", "/_cluster/health?wait_for_status=green&timeout=100s", "");
    }

    private void measure() throws InterruptedException {
        // A page for each node warms it up.
        scan(pages().stream().limit(nodes.size()).toList()).join();
        judged.set(0);
        alerting.set(0);
        long collecting = gcMillis();
        long start = System.nanoTime();
        List<String> pages = pages();
        CompletableFuture<Long> end = scan(pages).thenApply(done -> System.nanoTime());
        long breaker = 0;
        long heap = 0;
        while (!end.isDone()) {
            for (JsonNode node : stats()) {
                breaker = Math.max(
                        breaker,
                        node.at("/breakers/request/estimated_size_in_bytes").asLong());
                heap = Math.max(heap, node.at("/jvm/mem/heap_used_in_bytes").asLong());
            }
            Thread.sleep(SAMPLE_MILLIS);
        }
        double seconds = (double) (end.join() - start) / 1e9;
        int broken = (hosts + BROKEN - 1) / BROKEN * copies;
        if (judged.get() != hosts * copies || alerting.get() < broken) {
            throw new IllegalStateException(judged + " of " + hosts * copies + " series were judged, and " + alerting
                    + " alert where " + broken + " are broken");
        }
        System.out.printf(
                Locale.ROOT,
                """
                | Series | Pages | Seconds | Core-ms a series | Request breaker at its peak, MB | Heap in use at its peak, MB | Seconds collecting garbage | Alerting (broken) |
                |--:|--:|--:|--:|--:|--:|--:|--:|
                | %,d | %d | %.1f | %.1f | %.0f | %.0f | %.1f | %d (%d) |
                """,
                judged.get(),
                pages.size(),
                seconds,
                1e3 * seconds * Math.min(nodes.size(), Runtime.getRuntime().availableProcessors()) / judged.get(),
                (double) breaker / MEGABYTE,
                (double) heap / MEGABYTE,
                (double) (gcMillis() - collecting) / 1e3,
                alerting.get(),
                broken);
    }

    /** Lists the hosts first, so that pages need not wait for each other's {@code after_key}. */
    private List<String> pages() {
        List<String> names = nodes.get(0)
                .search("fleet-*", """
                        {"size": 0, "aggs": {"hosts": {"composite": {"size": %d, "sources": [
                          {"host": {"terms": {"field": "host"}}}]}}}}""".formatted(hosts))
                .at("/aggregations/hosts/buckets")
                .findValuesAsText("host");
        int each = Math.max(1, Math.min(PAGE / copies, hosts / nodes.size()));
        return IntStream.iterate(0, from -> from < names.size(), from -> from + each)
                .mapToObj(from -> SEARCH.formatted(
                        START, names.get(from), names.get(Math.min(from + each, names.size()) - 1), each * copies))
                .toList();
    }

    /** Each node coordinates one page at a time. */
    private CompletableFuture<Void> scan(List<String> pages) {
        Queue<String> waiting = new ConcurrentLinkedQueue<>(pages);
        return CompletableFuture.allOf(nodes.stream()
                .map(node -> CompletableFuture.runAsync(() -> drain(waiting, node), task -> new Thread(task).start()))
                .toArray(CompletableFuture<?>[]::new));
    }

    private void drain(Queue<String> pages, Rest node) {
        String path = "/fleet-*/_search?request_cache=false&allow_partial_search_results=false"
                + "&filter_path=aggregations.fleet";
        for (String page = pages.poll(); page != null; page = pages.poll()) {
            JsonNode fleet = node.call("POST", path, page).at("/aggregations/fleet");
            judged.addAndGet(
                    fleet.path("groups").asInt() - fleet.path("unjudged").asInt());
            alerting.addAndGet(fleet.path("alerting").asInt());
        }
    }

    private JsonNode stats() {
        return nodes.get(0).call("GET", "/_nodes/stats/breaker,jvm", "").path("nodes");
    }

    private long gcMillis() {
        return stats().findValues("collection_time_in_millis").stream()
                .mapToLong(JsonNode::asLong)
                .sum();
    }
}
