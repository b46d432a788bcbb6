package org.robuststl.bench;

import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * {@code mvn -Pbench}: runs every JMH benchmark and prints a Markdown table. JMH's own arguments go in
 * {@code -Dbench.args}, such as {@code "Series -p size=7x1440 -f 3"}; {@code -Dbench.args=highs} runs
 * {@link HighsComparison} instead.
 */
public final class Benchmarks {
    /** A benchmark method with one of these names is what the others of its class and size are compared with. */
    private static final Set<String> PEERS = Set.of("stlDecomp4j", "ojAlgo");

    private record Row(String group, String size, String method, double millis, double spread, double bytes) {
        static Row of(RunResult run) {
            String[] name = run.getParams().getBenchmark().split("\\.", -1);
            Result<?> time = run.getPrimaryResult();
            Result<?> allocated = run.getSecondaryResults().get("gc.alloc.rate.norm");
            return new Row(
                    name[name.length - 2].replace("Benchmark", ""),
                    run.getParams().getParam("size"),
                    name[name.length - 1],
                    time.getScore(),
                    time.getStatistics().getStandardDeviation(),
                    allocated == null ? Double.NaN : allocated.getScore());
        }

        boolean isPeerOf(Row other) {
            return PEERS.contains(method) && group.equals(other.group) && size.equals(other.size);
        }
    }

    private Benchmarks() {}

    public static void main(String[] args)
            throws CommandLineOptionException, RunnerException, IOException, InterruptedException {
        if (List.of(args).equals(List.of("highs"))) {
            HighsComparison.run();
        } else {
            print(new Runner(options(new CommandLineOptions(args))).run());
        }
    }

    /** The defaults keep the whole run to about six minutes. */
    private static Options options(CommandLineOptions given) {
        return new OptionsBuilder()
                .parent(given)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(given.getForkCount().orElse(1))
                .warmupIterations(given.getWarmupIterations().orElse(2))
                .warmupTime(given.getWarmupTime().orElse(TimeValue.seconds(2)))
                .measurementIterations(given.getMeasurementIterations().orElse(3))
                .measurementTime(given.getMeasurementTime().orElse(TimeValue.milliseconds(500)))
                // A fresh heap would be timed for its page faults, which a running node has long paid.
                .jvmArgsPrepend("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .build();
    }

    private static void print(Collection<RunResult> results) {
        List<Row> rows = results.stream()
                .map(Row::of)
                .sorted(Comparator.comparing(Row::group)
                        .thenComparingLong(row -> Size.buckets(row.size()))
                        .thenComparing(Row::size)
                        .thenComparing(row -> PEERS.contains(row.method()))
                        .thenComparing(Row::method))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%nJava %s, %s, %d processors%n%n",
                Runtime.version(),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors());
        System.out.println(
                "| Benchmark | Size | Method | ms | Standard deviation | Bytes allocated a bucket | Ratio to the"
                        + " peer |");
        System.out.println("|---|---|---|--:|--:|--:|--:|");
        for (Row row : rows) {
            String ratio = rows.stream()
                    .filter(peer -> peer.isPeerOf(row))
                    .map(peer -> peer.equals(row)
                            ? "peer"
                            : String.format(Locale.ROOT, "%.2f", row.millis() / peer.millis()))
                    .findFirst()
                    .orElse("");
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %s | %.2f | %.2f | %.0f | %s |%n",
                    row.group(),
                    row.size(),
                    row.method(),
                    row.millis(),
                    row.spread(),
                    row.bytes() / Size.buckets(row.size()),
                    ratio);
        }
    }
}
