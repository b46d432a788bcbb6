package org.robuststl.bench;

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

    /** The runs from {@code first} to {@code last}, and the periods that the last one finds. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
    private record Window(int first, int last, int[] periods) {}

    /** Is told what one run saw. */
    private interface Visitor {
        /** Its {@code recent} is {@code [from, to)} of the window's buckets. */
        void visit(int run, int from, int to, Candidates all, List<Incidents> byPolicy);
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
            windows.add(new Window(first, last, periods(series(last))));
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

    private void replay(Weights weights, List<Integer> severities, Visitor visitor) {
        for (Window window : windows) {
            Series series = series(window.last());
            double[] values = series.values();
            if (Arrays.stream(values).filter(Double::isFinite).count() < 4) {
                continue;
            }
            int[][] clocks = new int[window.periods().length][];
            Arrays.fill(clocks, IntStream.range(0, values.length).toArray());
            Metric.Scale scale =
                    new Metric.Scale(0x1p-45 * largest(values, 0), 0, Metric.isWhole(values) ? 1 : Double.NaN, null);
            int origin = bucket(window.last()) + 1 - values.length;
            Metric metric = new Metric(values, values.length, window.periods(), clocks, series.start(), scale);
            Candidates candidates = new Candidates(metric, candidate -> true, Budget.UNLIMITED);
            List<Incidents> byPolicy = severities.stream()
                    .map(least -> new Policy(least, Policy.Change.ANY, 1, Policy.defaultAcceptAfter(series.day()), 0))
                    .map(policy -> new Incidents(candidates, policy, weights, Budget.UNLIMITED))
                    .toList();
            for (int run = window.first(); run <= window.last(); run++) {
                int to = bucket(run) + 1 - origin;
                visitor.visit(run, to - trial.recent(), to, candidates, byPolicy);
            }
        }
    }

    /** For each run, the forecast errors in its {@code recent}; none if an earlier incident accounts for them all. */
    List<List<Candidate>> candidates(Weights weights) {
        List<List<Candidate>> byRun = new ArrayList<>();
        Arrays.stream(trial.runs()).forEach(row -> byRun.add(new ArrayList<>()));
        replay(weights, List.of(Policy.MINOR), (run, from, to, all, byPolicy) -> {
            Predicate<Candidate> recent = candidate -> candidate.bucket() >= from
                    && candidate.bucket() < to
                    && candidate.cause() == Candidate.Cause.FORECAST_ERROR;
            // Leaving out what follows the first page would teach that no incident is more than just severe enough.
            boolean pages = byPolicy.get(0).list().stream().anyMatch(incident -> incident.pagesIn(from, to));
            (pages || trial.labelled().get(run) ? all.list() : byPolicy.get(0).eligible())
                    .stream().filter(recent).forEach(byRun.get(run)::add);
        });
        return byRun;
    }

    /** For each {@code min_severity}, how the watch did. */
    List<Trial.Tally> tallies(Weights weights, List<Integer> severities) {
        return watches(weights, severities).stream().map(trial::replay).toList();
    }

    /** Adds up the {@link #tallies} of at least one replay. */
    static List<Trial.Tally> total(List<List<Trial.Tally>> tallies) {
        return IntStream.range(0, tallies.get(0).size())
                .mapToObj(k -> tallies.stream().map(each -> each.get(k)).reduce(Trial.Tally.NONE, Trial.Tally::plus))
                .toList();
    }

    /** For each {@code min_severity}, whether the run at a row alerts. */
    List<IntPredicate> watches(Weights weights, List<Integer> severities) {
        List<BitSet> alerts = severities.stream().map(least -> new BitSet()).toList();
        replay(weights, severities, (run, from, to, all, byPolicy) -> {
            for (int k = 0; k < alerts.size(); k++) {
                boolean pages = byPolicy.get(k).list().stream().anyMatch(incident -> incident.pagesIn(from, to));
                alerts.get(k).set(trial.runs()[run], pages);
            }
        });
        return alerts.stream().<IntPredicate>map(rows -> rows::get).toList();
    }
}
