package org.robuststl.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.robuststl.demo.NodeLauncher;
import org.robuststl.demo.Rest;
import org.robuststl.demo.RunningNode;

/**
 * Repeats the searches of two shipped watches over 14 days of daily indices with a reading every ten seconds, beside a
 * node with a released plugin. Each node runs the watch from its own zip, they take turns, and a new document reaches
 * the newest index before each run. Each watch is timed twice: at once, while the JIT compilers of both nodes take much of
 * the processor, and after they have had three times as long to settle.
 *
 * <p>Arguments: the plugin's zip, the distribution's zip, the released plugin's zip, and optionally the hosts of the
 * fleet and the seconds for each timing.
 */
public final class WatchBenchmark {
    private static final long DAY = Duration.ofDays(1).toMillis();
    private static final long STEP = Duration.ofSeconds(10).toMillis();

    /** A little more than the watches read, so that their range cuts the oldest index. */
    private static final long HISTORY = Duration.ofDays(14).plusHours(2).toMillis();

    private static final int FEWEST_RUNS = 10;
    private static final int WARM_UP_TIMINGS = 3;
    private static final String HITS = "/_all/total/request_cache/hit_count";

    private final List<RunningNode> nodes;
    private final long now = System.currentTimeMillis();

    private WatchBenchmark(List<RunningNode> nodes) {
        this.nodes = nodes;
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 3 && args.length != 5) {
            throw new IllegalArgumentException("give PLUGIN_ZIP DISTRIBUTION_ZIP RELEASED_PLUGIN_ZIP [HOSTS SECONDS]");
        }
        System.setProperty("plugin.zip", args[0]);
        System.setProperty("distribution.zip", args[1]);
        int hosts = args.length > 3 ? Integer.parseInt(args[3]) : 4;
        Duration each = Duration.ofSeconds(args.length > 3 ? Long.parseLong(args[4]) : 35);
        try (RunningNode current = new NodeLauncher().heap("1g").start();
                RunningNode released =
                        new NodeLauncher().heap("1g").plugin(Path.of(args[2])).start()) {
            WatchBenchmark benchmark = new WatchBenchmark(List.of(current, released));
            benchmark.load("one", 1);
            benchmark.load("fleet", hosts);
            System.out.println(
                    "| Watch | Hosts | Nodes | Runs | ms | Released build | Ratio | Shards from the cache, a run |");
            System.out.println("|---|--:|---|--:|--:|--:|--:|--:|");
            benchmark.measure("anomaly.json", "one", 1, each);
            benchmark.measure("hosts.json", "fleet", hosts, each);
        }
    }

    private static Map<String, Object> reading(long time, int host, double noise) {
        double value = 40 + 15 * Math.sin(2 * Math.PI * (double) (time % DAY) / (double) DAY + host) + 5 * noise;
        return Map.of("@timestamp", time, "host.name", "host-" + host, "my_field", (float) value);
    }

    private void load(String prefix, int hosts) {
        nodes.stream()
                .map(node -> CompletableFuture.runAsync(
                        () -> load(node.rest(), prefix, hosts), task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private void load(Rest node, String prefix, int hosts) {
        Random noise = new Random(1);
        for (long day = (now - HISTORY) / DAY; day <= now / DAY; day++) {
            List<Map<String, Object>> documents = new ArrayList<>();
            for (long time = day * DAY; time < Math.min(now, (day + 1) * DAY); time += STEP) {
                for (int host = 0; host < hosts; host++) {
                    documents.add(reading(time, host, noise.nextGaussian()));
                }
            }
            String index = prefix + "-" + day;
            node.createIndex(index, 1, Map.of("@timestamp", "date", "host.name", "keyword", "my_field", "float"));
            node.index(index, documents);
        }
    }

    private void measure(String watch, String prefix, int hosts, Duration duration) throws IOException {
        List<String> searches = new ArrayList<>();
        for (RunningNode node : nodes) {
            JsonNode file = Rest.json(
                    Files.readString(node.pluginFolder().resolve("watcher").resolve(watch)));
            searches.add(file.get("input").findValue("body").toString());
        }
        time("| " + watch + " | " + hosts + " | Warming up", prefix, searches, duration);
        long end = System.nanoTime() + duration.multipliedBy(WARM_UP_TIMINGS).toNanos();
        while (System.nanoTime() < end) {
            for (int build = 0; build < nodes.size(); build++) {
                search(nodes.get(build).rest(), prefix, searches.get(build));
            }
        }
        time("| " + watch + " | " + hosts + " | Warm", prefix, searches, duration);
    }

    private void time(String row, String prefix, List<String> searches, Duration duration) {
        long hits = cacheStats(prefix).at(HITS).asLong();
        List<List<Long>> nanos = List.of(new ArrayList<>(), new ArrayList<>());
        long end = System.nanoTime() + duration.toNanos();
        int runs = 0;
        for (; runs < FEWEST_RUNS || System.nanoTime() < end; runs++) {
            for (int turn = 0; turn < 2; turn++) {
                int build = (turn + runs) % 2;
                Rest node = nodes.get(build).rest();
                node.index(prefix + "-" + now / DAY, List.of(reading(System.currentTimeMillis(), 0, 0)));
                nanos.get(build).add(search(node, prefix, searches.get(build)));
            }
        }
        JsonNode stats = cacheStats(prefix);
        System.out.printf(
                Locale.ROOT,
                "%s | %d | %.1f | %.1f | %.2f | %.1f of %d |%n",
                row,
                runs,
                laterMillis(nanos.get(0)),
                laterMillis(nanos.get(1)),
                laterMillis(nanos.get(0)) / laterMillis(nanos.get(1)),
                (double) (stats.at(HITS).asLong() - hits) / runs,
                stats.at("/_shards/total").asInt());
    }

    private JsonNode cacheStats(String prefix) {
        return nodes.get(0).rest().call("GET", "/" + prefix + "-*/_stats/request_cache", "");
    }

    /** Returns its nanoseconds. */
    private static long search(Rest node, String prefix, String search) {
        String path = "/" + prefix + "-*/_search?allow_partial_search_results=false&filter_path=aggregations.**.status";
        long start = System.nanoTime();
        JsonNode answer = node.call("POST", path, search);
        long nanos = System.nanoTime() - start;
        List<String> statuses = answer.findValuesAsText("status");
        if (statuses.isEmpty() || !statuses.stream().allMatch("ok"::equals)) {
            throw new IllegalStateException("a series was not judged: " + answer);
        }
        return nanos;
    }

    /** The median of the second half. */
    private static double laterMillis(List<Long> nanos) {
        List<Long> later = new ArrayList<>(nanos.subList(nanos.size() / 2, nanos.size()));
        Collections.sort(later);
        return (double) later.get(later.size() / 2) / 1e6;
    }
}
