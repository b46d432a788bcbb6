package org.robuststl.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** A production metric with a row for each bucket, and the buckets that its operators labelled as incidents. */
record LabelledMetric(String name, Readings readings, BitSet labels) {
    private static final String SUFFIX = ".csv.gz";
    private static final Duration WEEK = Duration.ofDays(7);

    /** Constants are fitted on this first share of each metric's runs; the rest is also reported apart. */
    private static final double TUNING_SHARE = 2.0 / 3;

    /** How a watch did. An alert counts for an incident when it is within one run of it. */
    record Tally(int incidents, int caught, int falsePages, double weeks) {
        static final Tally NONE = new Tally(0, 0, 0, 0);

        Tally plus(Tally other) {
            return new Tally(
                    incidents + other.incidents,
                    caught + other.caught,
                    falsePages + other.falsePages,
                    weeks + other.weeks);
        }

        double f1() {
            return 2.0 * caught / (incidents + caught + falsePages);
        }
    }

    /** The tallies of all runs, and of those after the tuning share. */
    record Replay(Tally all, Tally heldOut) {}

    /** Reads each {@code <source>-<name>.csv.gz}: a header, then {@code epoch_second,value,label}. */
    static List<LabelledMetric> readAll(Path folder) throws IOException {
        List<LabelledMetric> metrics = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(SUFFIX))
                    .sorted()
                    .toList()) {
                metrics.add(read(file));
            }
        }
        return metrics;
    }

    private static LabelledMetric read(Path file) throws IOException {
        List<String[]> rows;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            rows = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .toList();
        }
        long[] seconds = rows.stream().mapToLong(row -> Long.parseLong(row[0])).toArray();
        double[] values =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[1])).toArray();
        BitSet labels = new BitSet();
        IntStream.range(0, rows.size())
                .filter(row -> Double.parseDouble(rows.get(row)[2]) > 0)
                .forEach(labels::set);
        String name = file.getFileName().toString().replace(SUFFIX, "");
        return new LabelledMetric(name, new Readings(seconds[1] - seconds[0], seconds, values), labels);
    }

    String source() {
        return name.split("-", -1)[0];
    }

    boolean hourly() {
        return readings.step() >= Duration.ofHours(1).toSeconds();
    }

    /** The buckets between two runs of the watch, which are also its {@code recent}. */
    int recent() {
        return hourly() ? 3 : 12;
    }

    int history() {
        return (hourly() ? 6 : 2) * readings.buckets(WEEK);
    }

    /** The newest row of each run. The first week, or the first third if that is less, is only history. */
    int[] runs() {
        int rows = readings.values().length;
        int first = Math.min(readings.buckets(WEEK), rows / 3) + recent() - 1;
        return IntStream.iterate(first, row -> row < rows, row -> row + recent())
                .toArray();
    }

    Replay replay(Pager pager) {
        IntPredicate watch = pager.watch(readings, recent(), history());
        int[] runs = runs();
        BitSet alerts = new BitSet();
        BitSet incidents = new BitSet();
        for (int run = 0; run < runs.length; run++) {
            alerts.set(run, watch.test(runs[run]));
            incidents.set(run, anyIn(labels, runs[run] + 1 - recent(), runs[run] + 1));
        }
        return new Replay(
                tally(alerts, incidents, 0, runs.length),
                tally(alerts, incidents, (int) (TUNING_SHARE * runs.length), runs.length));
    }

    private Tally tally(BitSet alerts, BitSet incidents, int from, int to) {
        int count = stretches(incidents, new BitSet(), from);
        double weeks = (double) (to - from) * recent() / readings.buckets(WEEK);
        return new Tally(count, count - stretches(incidents, alerts, from), stretches(alerts, incidents, from), weeks);
    }

    /** Counts the stretches of {@code flags} that start at {@code from} or later and have no {@code other} near. */
    private static int stretches(BitSet flags, BitSet other, int from) {
        int count = 0;
        for (int start = flags.nextSetBit(0); start >= 0; start = flags.nextSetBit(flags.nextClearBit(start))) {
            count += start < from || anyIn(other, Math.max(0, start - 1), flags.nextClearBit(start) + 1) ? 0 : 1;
        }
        return count;
    }

    private static boolean anyIn(BitSet flags, int from, int to) {
        return !flags.get(from, to).isEmpty();
    }
}
