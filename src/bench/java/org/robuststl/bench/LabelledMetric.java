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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** A production metric with a row for each bucket, and the buckets that its operators labelled as incidents. */
record LabelledMetric(String name, Readings readings, BitSet labels) {
    private static final String SUFFIX = ".csv.gz";
    private static final Duration WEEK = Duration.ofDays(7);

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

    Trial trial() {
        int[] runs = runs();
        BitSet incidents = new BitSet();
        for (int run = 0; run < runs.length; run++) {
            incidents.set(run, Trial.anyIn(labels, runs[run] + 1 - recent(), runs[run] + 1));
        }
        return new Trial(source(), source(), name, readings, recent(), history(), runs, incidents);
    }
}
