package org.robuststl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;

/**
 * Runs a default watch through the Numenta Anomaly Benchmark and scores its notifications by NAB's standard profile.
 * The arguments are the path of a NAB checkout and, to replay only some files, parts of their names.
 */
public final class NabReplay {
    /** The rows between two runs of the watch, and its {@code recent}. */
    private static final int EVERY = 12;

    /** The buckets that each run queries. */
    private static final int HISTORY = 4032;

    /** NAB scores nothing in this share of a file, or in this many rows if that is less. */
    private static final double PROBATION_SHARE = 0.15;

    private static final int PROBATION_ROWS = 750;

    /** The cost of a false notification, where a missed window costs 1 and the earliest detection earns 1. */
    private static final double FALSE_COST = 0.11;

    private static final Pattern LABELS = Pattern.compile("\"([^\"]+\\.csv)\"\\s*:([^a-zA-Z]*\\])");
    private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d");

    private record Tally(int windows, int caught, int notifications, int outside, double points) {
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

    private final long[] seconds;
    private final double[] values;
    private final long step;
    private final int probation;

    private NabReplay(Path csv) throws IOException {
        List<String> rows = Files.readAllLines(csv).stream().skip(1).toList();
        seconds = rows.stream().mapToLong(NabReplay::parseTime).toArray();
        values = rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.substring(row.indexOf(',') + 1)))
                .toArray();
        step = IntStream.range(1, seconds.length)
                .mapToLong(row -> seconds[row] - seconds[row - 1])
                .sorted()
                .toArray()[seconds.length / 2];
        probation = Math.min(PROBATION_ROWS, (int) (PROBATION_SHARE * seconds.length));
    }

    /** Prints a line for each file, then the score under each {@code alert_on}. */
    public static void main(String[] args) throws IOException {
        if (args.length == 0 || !Files.isRegularFile(Path.of(args[0], "labels", "combined_windows.json"))) {
            throw new IllegalArgumentException("give the path of a NAB checkout, with labels/combined_windows.json");
        }
        Tally[] totals = {Tally.NONE, Tally.NONE};
        Matcher labels = LABELS.matcher(Files.readString(Path.of(args[0], "labels", "combined_windows.json")));
        while (labels.find()) {
            String name = labels.group(1);
            if (args.length == 1 || Arrays.stream(args).skip(1).anyMatch(name::contains)) {
                long[] bounds = TIME.matcher(labels.group(2))
                        .results()
                        .mapToLong(time -> parseTime(time.group()))
                        .toArray();
                Tally[] tallies = new NabReplay(Path.of(args[0], "data", name)).replay(bounds);
                Arrays.setAll(totals, i -> totals[i].plus(tallies[i]));
                System.out.println(tallies[0].counts() + "  " + name);
            }
        }
        System.out.printf(Locale.ROOT, "unusual: score %.1f, %s%n", totals[0].score(), totals[0].counts());
        System.out.printf(Locale.ROOT, "any:     score %.1f, %s%n", totals[1].score(), totals[1].counts());
    }

    private static long parseTime(String text) {
        return LocalDateTime.parse(text.substring(0, 19).replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC);
    }

    /** The tallies for {@code unusual} and for {@code any}. A watch notifies when it starts to fire. */
    private Tally[] replay(long[] bounds) {
        List<AlertOn> rules = List.of(AlertOn.UNUSUAL, AlertOn.ANY);
        List<List<Integer>> notified = List.of(new ArrayList<>(), new ArrayList<>());
        boolean[] firing = new boolean[rules.size()];
        for (int row = probation; row < seconds.length; row += EVERY) {
            Analysis analysis = Analysis.run(histogram(seconds[row]), Options.of(List.of()), Budget.UNLIMITED);
            for (int i = 0; i < rules.size(); i++) {
                boolean alert = analysis.recent(EVERY, rules.get(i)).alert();
                if (alert && !firing[i]) {
                    notified.get(i).add(row);
                }
                firing[i] = alert;
            }
        }
        int[] edges = Arrays.stream(bounds).mapToInt(this::firstRowFrom).toArray();
        return notified.stream().map(rows -> tally(rows, edges)).toArray(Tally[]::new);
    }

    private int firstRowFrom(long time) {
        return (int) Arrays.stream(seconds).filter(second -> second < time).count();
    }

    /** The averages that a date histogram over the history up to {@code now} would return. */
    private Series histogram(long now) {
        int[] rows = IntStream.range(0, seconds.length)
                .filter(row -> seconds[row] > now - HISTORY * step && seconds[row] <= now)
                .toArray();
        long first =
                Arrays.stream(rows).mapToLong(row -> seconds[row] / step).min().orElseThrow();
        double[] means = new double[(int) (now / step - first + 1)];
        int[] counts = new int[means.length];
        for (int row : rows) {
            int slot = (int) (seconds[row] / step - first);
            means[slot] += values[row];
            counts[slot]++;
        }
        Arrays.setAll(means, slot -> counts[slot] == 0 ? Double.NaN : means[slot] / counts[slot]);
        int[] calendar = Stream.of(Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(7))
                .mapToInt(this::slots)
                .filter(slots -> slots >= 2)
                .toArray();
        return new Series(means, means.length, null, slots(Duration.ofDays(1)), calendar);
    }

    private int slots(Duration duration) {
        return duration.toSeconds() % step == 0 ? (int) (duration.toSeconds() / step) : 0;
    }

    /** {@code edges} holds the first and the last row of each window in turn. */
    private Tally tally(List<Integer> rows, int[] edges) {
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
