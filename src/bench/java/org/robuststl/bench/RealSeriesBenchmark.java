package org.robuststl.bench;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;

/**
 * Times the analysis of real metrics, with {@code period: auto}, beside that of a released build. Each build has a class
 * loader of its own, they take turns on each series, and the time is that of the thread on the processor.
 *
 * <p>Arguments: the released plugin's zip, a folder that {@link LabelledMetric} reads, and optionally the seconds to
 * run for and the most metrics to take.
 */
public final class RealSeriesBenchmark {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** Analyses values whose day has so many buckets. It may use only the released API, since both builds run it. */
    public static final class Workload implements BiConsumer<double[], Integer> {
        @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the work.
        private static volatile boolean alert;

        @Override
        public void accept(double[] values, Integer day) {
            int[] calendar = day > 24 ? new int[] {day / 24, day, 7 * day} : new int[] {day, 7 * day};
            Series series = new Series(values, values.length, null, day, calendar);
            alert = Analysis.run(series, Options.of(List.of()), Budget.UNLIMITED)
                    .recent(6, AlertOn.UNUSUAL)
                    .alert();
        }
    }

    /** What a watch reads of one metric, and each round's nanoseconds for this build and the released one. */
    private record Window(Series series, List<long[]> rounds) {
        /** The median of the later rounds; the first third warms the compiler up. */
        double millis(int build) {
            long[] sorted = rounds.stream()
                    .skip((rounds.size() + 2) / 3)
                    .mapToLong(round -> round[build])
                    .sorted()
                    .toArray();
            return (double) sorted[sorted.length / 2] / 1e6;
        }
    }

    private RealSeriesBenchmark() {}

    public static void main(String[] args) throws IOException, ReflectiveOperationException {
        if (args.length < 2 || args.length > 4) {
            throw new IllegalArgumentException("give RELEASED_PLUGIN_ZIP DATA_FOLDER [SECONDS [METRICS]]");
        }
        List<Window> windows =
                windows(Path.of(args[1]), args.length > 3 ? Integer.parseInt(args[3]) : Integer.MAX_VALUE);
        List<BiConsumer<double[], Integer>> builds = List.of(workload(List.of()), workload(jarsIn(Path.of(args[0]))));
        long end = System.nanoTime()
                + Duration.ofSeconds(args.length > 2 ? Long.parseLong(args[2]) : 160)
                        .toNanos();
        for (int round = 0; round < 2 || System.nanoTime() < end; round++) {
            for (Window window : windows) {
                long[] nanos = new long[2];
                for (int turn = 0; turn < 2; turn++) {
                    int build = (turn + round) % 2;
                    long start = THREADS.getCurrentThreadCpuTime();
                    builds.get(build).accept(window.series.values().clone(), window.series.day());
                    nanos[build] = THREADS.getCurrentThreadCpuTime() - start;
                }
                window.rounds.add(nanos);
            }
        }
        print(windows);
    }

    /** The history at two thirds of each metric, and at its end. */
    private static List<Window> windows(Path folder, int most) throws IOException {
        List<LabelledMetric> metrics = LabelledMetric.readAll(folder);
        if (metrics.isEmpty()) {
            throw new IllegalArgumentException("no .csv.gz file in [" + folder + "]");
        }
        List<Window> windows = new ArrayList<>();
        int count = Math.min(most, metrics.size());
        for (int i = 0; i < count; i++) {
            LabelledMetric metric = metrics.get(i * metrics.size() / count);
            int last = metric.readings().values().length - 1;
            for (int row : new int[] {2 * last / 3, last}) {
                windows.add(new Window(metric.readings().histogram(row, metric.history()), new ArrayList<>()));
            }
        }
        return windows;
    }

    private static List<Path> jarsIn(Path zip) throws IOException {
        List<Path> jars = new ArrayList<>();
        try (FileSystem plugin = FileSystems.newFileSystem(zip);
                Stream<Path> entries = Files.list(plugin.getPath("/"))) {
            for (Path entry :
                    entries.filter(path -> path.toString().endsWith(".jar")).toList()) {
                Path copy = Files.write(Files.createTempFile("robust-stl-", ".jar"), Files.readAllBytes(entry));
                copy.toFile().deleteOnExit();
                jars.add(copy);
            }
        }
        if (jars.isEmpty()) {
            throw new IllegalArgumentException("no jar in [" + zip + "]: name the plugin's zip");
        }
        return jars;
    }

    /** With these jars ahead of the class path. */
    @SuppressWarnings("unchecked")
    private static BiConsumer<double[], Integer> workload(List<Path> jars)
            throws IOException, ReflectiveOperationException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        return (BiConsumer<double[], Integer>)
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())
                        .loadClass(Workload.class.getName())
                        .getConstructor()
                        .newInstance();
    }

    private static void print(List<Window> windows) {
        double current =
                windows.stream().mapToDouble(window -> window.millis(0)).sum();
        double released =
                windows.stream().mapToDouble(window -> window.millis(1)).sum();
        double[] ratios = windows.stream()
                .mapToDouble(window -> window.millis(0) / window.millis(1))
                .toArray();
        Arrays.sort(ratios);
        System.out.printf(
                Locale.ROOT,
                """
                | Series | Mean buckets | Rounds | ms a series | Released build | Ratio | Ratio of the median series | Highest ratio |
                |--:|--:|--:|--:|--:|--:|--:|--:|
                | %d | %.0f | %d | %.1f | %.1f | %.2f | %.2f | %.2f |
                """,
                windows.size(),
                windows.stream()
                        .mapToInt(window -> window.series.values().length)
                        .average()
                        .orElseThrow(),
                windows.get(0).rounds.size(),
                current / windows.size(),
                released / windows.size(),
                current / released,
                ratios[ratios.length / 2],
                ratios[ratios.length - 1]);
    }
}
