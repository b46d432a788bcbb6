package org.robuststl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Runs a default watch through the Numenta Anomaly Benchmark and scores its notifications by NAB's standard profile.
 * The arguments are the path of a NAB checkout and, to replay only some files, parts of their names.
 */
public final class NabReplay {
    static final String SOURCE = "nab";

    /** The rows between two runs of the watch, and its {@code recent}. */
    private static final int EVERY = 12;

    /** The buckets that each run queries. */
    private static final int HISTORY = 4032;

    /** NAB scores nothing in this share of a file, or in this many rows if that is less. */
    private static final double PROBATION_SHARE = 0.15;

    private static final int PROBATION_ROWS = 750;

    /** The cost of a false notification, where a missed window costs 1 and the earliest detection earns 1. */
    static final double FALSE_COST = 0.11;

    private static final Pattern LABELS = Pattern.compile("\"([^\"]+\\.csv)\"\\s*:([^a-zA-Z]*\\])");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d");

    record Tally(int windows, int caught, int notifications, int outside, double points) {
        static final Tally NONE = new Tally(0, 0, 0, 0, 0);

        Tally plus(Tally other) {
            return new Tally(
                    windows + other.windows,
                    caught + other.caught,
                    notifications + other.notifications,
                    outside + other.outside,
                    points + other.points);
        }

        /** 0 for a watch that never fires, 100 for a perfect one. */
        double score() {
            return 100 * (points + windows) / (2 * windows);
        }

        String describe() {
            return String.format(Locale.ROOT, "score %5.1f, %s", score(), counts());
        }

        String counts() {
            return String.format(
                    Locale.ROOT,
                    "%2d of %2d windows, %4d notifications, %4d outside a window",
                    caught,
                    windows,
                    notifications,
                    outside);
        }
    }

    private final String name;
    private final Readings readings;
    private final int probation;

    /** The first and the last row of each window in turn. */
    private final int[] edges;

    private NabReplay(Path folder, String name, String windows) throws IOException {
        this.name = name;
        List<String> rows =
                Files.readAllLines(folder.resolve(name)).stream().skip(1).toList();
        long[] seconds = rows.stream().mapToLong(NabReplay::parseTime).toArray();
        double[] values = rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.substring(row.indexOf(',') + 1)))
                .toArray();
        long step = IntStream.range(1, seconds.length)
                .mapToLong(row -> seconds[row] - seconds[row - 1])
                .sorted()
                .toArray()[seconds.length / 2];
        readings = new Readings(step, seconds, values);
        probation = Math.min(PROBATION_ROWS, (int) (PROBATION_SHARE * seconds.length));
        edges = TIME.matcher(windows)
                .results()
                .mapToLong(time -> parseTime(time.group()))
                .mapToInt(time -> (int)
                        Arrays.stream(seconds).filter(second -> second < time).count())
                .toArray();
    }

    /** Prints a line for each file, then the total under each {@code alert_on}. */
    public static void main(String[] args) throws IOException {
        if (args.length == 0) {
            throw new IllegalArgumentException("give the path of a NAB checkout");
        }
        List<NabReplay> files = readAll(Path.of(args[0])).stream()
                .filter(file -> args.length == 1 || Arrays.stream(args).skip(1).anyMatch(file.name::contains))
                .toList();
        Tally total = Tally.NONE;
        for (NabReplay file : files) {
            Tally tally = file.replay(Pager.ROBUST_STL);
            total = total.plus(tally);
            System.out.println(tally.counts() + "  " + file.name);
        }
        System.out.println("unusual: " + total.describe());
        System.out.println("any:     " + total(files, Pager.ANY).describe());
    }

    /** Reads a NAB checkout, or a folder with some of its data and their labels in {@code windows.json}. */
    static List<NabReplay> readAll(Path folder) throws IOException {
        boolean checkout = Files.isDirectory(folder.resolve("labels"));
        Path windows = folder.resolve(checkout ? "labels/combined_windows.json" : "windows.json");
        if (!Files.isRegularFile(windows)) {
            throw new IllegalArgumentException(folder + " has neither labels/combined_windows.json nor windows.json");
        }
        List<NabReplay> files = new ArrayList<>();
        Matcher labels = LABELS.matcher(Files.readString(windows));
        while (labels.find()) {
            files.add(new NabReplay(checkout ? folder.resolve("data") : folder, labels.group(1), labels.group(2)));
        }
        return files;
    }

    static Tally total(List<NabReplay> files, Pager pager) {
        return files.parallelStream().map(file -> file.replay(pager)).toList().stream()
                .reduce(Tally.NONE, Tally::plus);
    }

    private static long parseTime(String text) {
        return LocalDateTime.parse(text.substring(0, 19).replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC);
    }

    /** Each run within a window is labelled. */
    Trial trial() {
        int[] runs = IntStream.iterate(probation, row -> row < readings.seconds().length, row -> row + EVERY)
                .toArray();
        BitSet labelled = new BitSet();
        for (int run = 0; run < runs.length; run++) {
            for (int edge = 0; edge < edges.length; edge += 2) {
                labelled.set(run, labelled.get(run) || (runs[run] >= edges[edge] && runs[run] <= edges[edge + 1]));
            }
        }
        return new Trial(SOURCE, SOURCE, name, readings, EVERY, HISTORY, runs, labelled);
    }

    private Tally replay(Pager pager) {
        return replay(pager.watch(readings, EVERY, HISTORY));
    }

    /** A watch notifies when it starts to fire. */
    Tally replay(IntPredicate watch) {
        List<Integer> notified = new ArrayList<>();
        boolean firing = false;
        for (int row = probation; row < readings.seconds().length; row += EVERY) {
            boolean alert = watch.test(row);
            if (alert && !firing) {
                notified.add(row);
            }
            firing = alert;
        }
        return tally(notified);
    }

    private Tally tally(List<Integer> rows) {
        boolean[] caught = new boolean[edges.length / 2];
        int outside = 0;
        double points = 0;
        int window = -1;
        for (int row : rows) {
            while (window + 1 < caught.length && edges[2 * window + 2] <= row) {
                window++;
            }
            int end = window < 0 ? 0 : edges[2 * window + 1];
            double width = window < 0 ? 0 : end - edges[2 * window];
            if (window < 0 || row > end) {
                outside++;
                points += FALSE_COST * (window < 0 ? -1 : worth((row - end) / width));
            } else if (!caught[window]) {
                caught[window] = true;
                points += worth((row - end - 1) / (width + 1)) / worth(-1);
            }
        }
        int windows = 0;
        int found = 0;
        for (int i = 0; i < caught.length; i++) {
            windows += edges[2 * i + 1] >= probation ? 1 : 0;
            found += caught[i] ? 1 : 0;
        }
        return new Tally(windows, found, rows.size(), outside, points - (windows - found));
    }

    /** NAB's sigmoid: near 1 a window's length before its end, 0 at the end, and near -1 a length after it. */
    private static double worth(double lengthsPastEnd) {
        return -Math.tanh(2.5 * lengthsPastEnd);
    }
}
