package org.robuststl.bench;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.support.Quantiles;

/** Plants a fault in one day of real five-minute traffic, and times the page. */
final class Drill {
    private static final int HOUR = 12;
    private static final int DAY = 24 * HOUR;
    private static final int HISTORY = 14 * DAY;

    /** The watch runs every quarter of an hour, and looks at the last half hour. */
    private static final int EVERY = 3;

    private static final int RECENT = 6;
    private static final int BACKGROUNDS = 20;

    enum Fault {
        HALVED("halves when busy", "15 min"),
        DIP("dips by a quarter for 10 minutes", "15 min"),
        DEAD("falls to 0 at night", "1 h"),
        ASLEEP("stays at its night level", "busy time"),
        FROZEN("freezes in the morning", "4 h"),
        DRAINS("drains by 10% an hour", "3 h"),
        SWELLS("swells by 17% an hour", "3 h"),
        NONE("is left alone", "6 h");

        final String title;
        final String deadline;

        Fault(String title, String deadline) {
            this.title = title;
            this.deadline = deadline;
        }
    }

    /** Readings with a fault from {@code start}, which must page before the row {@code deadline}. */
    record Planted(Readings readings, int start, int deadline) {}

    private final Readings readings;
    private final double[] values;

    /** The fault day's quietest bucket, the first at half height after it, and the first at three quarters. */
    private final int night;

    private final int morning;
    private final int busy;

    private Drill(Readings readings, double[] usual, int day) {
        this.readings = readings;
        values = readings.values();
        double[] hourly = new double[DAY];
        Arrays.setAll(
                hourly,
                at -> IntStream.rangeClosed(-HOUR / 2, HOUR / 2)
                        .mapToDouble(k -> usual[Math.floorMod(at + k, DAY)])
                        .sum());
        night = day * DAY
                + IntStream.range(0, DAY)
                        .reduce((a, b) -> hourly[b] < hourly[a] ? b : a)
                        .orElseThrow();
        morning = reaches(usual, 0.5);
        busy = reaches(usual, 0.75);
    }

    /** The fifteenth day of the first twenty metrics that suit. */
    static List<Drill> backgrounds(List<LabelledMetric> metrics) {
        return metrics.stream()
                .flatMap(metric -> on(metric, HISTORY / DAY).stream())
                .limit(BACKGROUNDS)
                .toList();
    }

    /** Every other day of a metric that suits, from its sixteenth. So none is among the {@link #backgrounds}. */
    static List<Drill> laterDays(LabelledMetric metric) {
        return IntStream.iterate(
                        HISTORY / DAY + 1, day -> day * DAY < metric.readings().values().length, day -> day + 2)
                .boxed()
                .flatMap(day -> on(metric, day).stream())
                .toList();
    }

    /** A metric suits if its day at least doubles and dwarfs its noise, and it has few gaps. */
    private static Optional<Drill> on(LabelledMetric metric, int faultDay) {
        Readings readings = metric.readings();
        if (metric.hourly() || readings.values().length < (faultDay + 2) * DAY) {
            return Optional.empty();
        }
        double[] y = Arrays.copyOfRange(readings.values(), faultDay * DAY - HISTORY, (faultDay + 2) * DAY);
        double[] usual = new double[DAY];
        Arrays.setAll(usual, at -> quantile(y.length / DAY, day -> y[day * DAY + at], 0.5));
        double low = Arrays.stream(usual).min().orElseThrow();
        double high = Arrays.stream(usual).max().orElseThrow();
        double noise = quantile(y.length, t -> Math.abs(y[t] - usual[t % DAY]), 0.9);
        boolean strong = low > 0 && high > 2 * low && high - low > 6 * noise;
        boolean whole = Arrays.stream(y).filter(Double::isNaN).count() < 0.02 * y.length
                && Arrays.stream(y, HISTORY, y.length).noneMatch(Double::isNaN);
        return strong && whole ? Optional.of(new Drill(readings, usual, faultDay)) : Optional.empty();
    }

    private static double quantile(int count, IntToDoubleFunction value, double share) {
        double[] seen = IntStream.range(0, count)
                .mapToDouble(value)
                .filter(Double::isFinite)
                .toArray();
        return Quantiles.quantile(seen, seen.length, share);
    }

    private int reaches(double[] usual, double height) {
        double low = Arrays.stream(usual).min().orElseThrow();
        double level = low + height * (quantile(DAY, at -> usual[at], 0.9) - low);
        return IntStream.range(night, night + DAY)
                .filter(t -> usual[t % DAY] > level)
                .findFirst()
                .orElse(night);
    }

    Planted plant(Fault fault) {
        Random random = new Random(0);
        int dip = busy + HOUR;
        return switch (fault) {
            case HALVED -> plant(busy, busy + EVERY, t -> values[t] / 2);
            case DIP -> plant(dip, dip + EVERY, t -> values[t] * (t < dip + 2 ? 0.75 : 1));
            case DEAD -> plant(night, night + HOUR, t -> 0);
            case ASLEEP -> plant(night, busy, t -> values[night - 3 + random.nextInt(6)]);
            case FROZEN -> plant(morning, morning + 4 * HOUR, t -> values[morning]);
            case DRAINS -> plant(busy, busy + 3 * HOUR, t -> values[t] * (1 - 0.1 * (t - busy) / HOUR));
            case SWELLS -> plant(busy, busy + 3 * HOUR, t -> values[t] * (1 + (t - busy) / (6.0 * HOUR)));
            case NONE -> plant(busy, busy + 6 * HOUR, t -> values[t]);
        };
    }

    private Planted plant(int start, int deadline, IntToDoubleFunction faulty) {
        double[] y = new double[deadline];
        Arrays.setAll(y, t -> t < start ? values[t] : faulty.applyAsDouble(t));
        return new Planted(
                new Readings(readings.step(), Arrays.copyOf(readings.seconds(), y.length), y), start, deadline);
    }

    /** The runs up to the deadline, of which one must page. */
    Trial trial(Fault fault, String source) {
        Planted planted = plant(fault);
        int[] runs = IntStream.range(planted.start(), planted.deadline())
                .filter(row -> (planted.deadline() - 1 - row) % EVERY == 0)
                .toArray();
        BitSet labelled = new BitSet();
        labelled.set(0, runs.length);
        return new Trial(Training.PLANTED, source, fault.title, planted.readings(), EVERY, HISTORY, runs, labelled);
    }

    /** The minutes from the start of the fault's first bucket to the end of the one that pages, if in time. */
    OptionalInt minutesToPage(Fault fault, Pager pager) {
        Planted planted = plant(fault);
        return IntStream.range(planted.start(), planted.deadline())
                .filter(row -> (planted.deadline() - 1 - row) % EVERY == 0)
                .filter(pager.watch(planted.readings(), RECENT, HISTORY))
                .map(row -> (row + 1 - planted.start()) * 60 / HOUR)
                .findFirst();
    }
}
