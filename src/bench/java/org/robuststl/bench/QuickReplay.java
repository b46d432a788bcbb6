package org.robuststl.bench;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.robuststl.alert.Candidate;
import org.robuststl.alert.Candidates;
import org.robuststl.alert.Incidents;
import org.robuststl.alert.Metric;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.analysis.Series;
import org.robuststl.period.PeriodFinder;
import org.robuststl.support.Budget;

/**
 * Replays a trial through the alert's stages alone, with its periods found once. What they decide about the newest
 * fourteenth of a series hardly depends on later values, so one analysis can stand in for all the runs of that stretch.
 */
final class QuickReplay {
    private static final int NEWEST_PART = 14;
    private static final int FEWEST_VALUES = 4;

    /** Each bucket's index on a clock that never changes, for any history. */
    private static final int[] CLOCK = IntStream.range(0, 1 << 16).toArray();

    /** The runs from {@code first} to {@code last}, by the analysis of the last one. */
    private final class Window {
        private final int first;
        private final int last;
        private final int length;
        private final int day;
        private final int[] periods;

        /** No weights change them, so they are kept as far as the heap allows. */
        private SoftReference<Candidates> cached = new SoftReference<>(null);

        Window(int first, int last, Series series) {
            this.first = first;
            this.last = last;
            length = series.values().length;
            day = series.day();
            periods = periods(series);
        }

        Candidates candidates() {
            Candidates candidates = cached.get();
            if (candidates == null) {
                candidates = new Candidates(metric(series(last), periods), candidate -> true, Budget.UNLIMITED);
                cached = new SoftReference<>(candidates);
            }
            return candidates;
        }
    }

    /** Is told what one run saw. */
    private interface Visitor {
        /** Its {@code recent} is {@code [from, to)} of the window's buckets. */
        void visit(int run, int from, int to, Candidates all, Incidents incidents);
    }

    final Trial trial;
    private final List<Window> windows = new ArrayList<>();

    /** With {@code exact}, each run has an analysis of its own. */
    QuickReplay(Trial trial, boolean exact) {
        this.trial = trial;
        int[] runs = trial.runs();
        for (int first = 0, last; first < runs.length; first = last + 1) {
            int reach = Math.min(trial.history(), bucket(first)) / NEWEST_PART - trial.recent();
            last = first;
            while (!exact && last + 1 < runs.length && bucket(last + 1) - bucket(first) <= reach) {
                last++;
            }
            Series series = series(last);
            if (Arrays.stream(series.values()).filter(Double::isFinite).count() >= FEWEST_VALUES) {
                windows.add(new Window(first, last, series));
            }
        }
    }

    private int bucket(int run) {
        return trial.readings().bucket(trial.runs()[run]);
    }

    private Series series(int run) {
        return trial.readings().histogram(trial.runs()[run], trial.history());
    }

    static int[] periods(Series series) {
        double[] values = series.values();
        double middle = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
        double reach = largest(values, middle);
        double[] scaled =
                Arrays.stream(values).map(value -> (value - middle) / reach).toArray();
        return PeriodFinder.find(scaled, series.calendarPeriods(), Budget.UNLIMITED);
    }

    private static double largest(double[] values, double from) {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> Math.abs(value - from))
                .reduce(Double.MIN_NORMAL, Math::max);
    }

    private static Metric metric(Series series, int[] periods) {
        double[] values = series.values();
        int[][] clocks = new int[periods.length][];
        Arrays.fill(clocks, CLOCK);
        Metric.Scale scale =
                new Metric.Scale(0x1p-45 * largest(values, 0), 0, Metric.isWhole(values) ? 1 : Double.NaN, null);
        return new Metric(values, values.length, periods, clocks, series.start(), scale);
    }

    private void replay(Weights weights, int minSeverity, Visitor visitor) {
        for (Window window : windows) {
            Candidates candidates = window.candidates();
            int origin = bucket(window.last) + 1 - window.length;
            Policy policy = new Policy(minSeverity, Policy.Change.ANY, 1, Policy.defaultAcceptAfter(window.day), 0);
            Incidents incidents = new Incidents(candidates, policy, weights, Budget.UNLIMITED);
            for (int run = window.first; run <= window.last; run++) {
                int to = bucket(run) + 1 - origin;
                visitor.visit(run, to - trial.recent(), to, candidates, incidents);
            }
        }
    }

    /** For each run, the forecast errors in its {@code recent}; none if an earlier incident accounts for them all. */
    List<List<Candidate>> candidates(Weights weights) {
        List<List<Candidate>> byRun = new ArrayList<>();
        Arrays.stream(trial.runs()).forEach(row -> byRun.add(new ArrayList<>()));
        replay(weights, Policy.MINOR, (run, from, to, all, incidents) -> {
            Predicate<Candidate> recent = candidate -> candidate.bucket() >= from
                    && candidate.bucket() < to
                    && candidate.cause() == Candidate.Cause.FORECAST_ERROR;
            // Leaving out what follows the first page would teach that no incident is more than just severe enough.
            (pages(incidents, from, to) || trial.labelled().get(run) ? all.list() : incidents.eligible())
                    .stream().filter(recent).forEach(byRun.get(run)::add);
        });
        return byRun;
    }

    private static boolean pages(Incidents incidents, int from, int to) {
        return incidents.list().stream().anyMatch(incident -> incident.pagesIn(from, to));
    }

    /** Whether the run at a row alerts. */
    IntPredicate watch(Weights weights, int minSeverity) {
        BitSet alerts = new BitSet();
        replay(
                weights,
                minSeverity,
                (run, from, to, all, incidents) -> alerts.set(trial.runs()[run], pages(incidents, from, to)));
        return alerts::get;
    }

    /** How the watch did on each. */
    static List<Trial.Tally> tallies(List<QuickReplay> replays, Weights weights, int minSeverity) {
        return replays.parallelStream()
                .map(replay -> replay.trial.replay(replay.watch(weights, minSeverity)))
                .toList();
    }

    static Trial.Tally total(List<Trial.Tally> tallies) {
        return tallies.stream().reduce(Trial.Tally.NONE, Trial.Tally::plus);
    }
}
