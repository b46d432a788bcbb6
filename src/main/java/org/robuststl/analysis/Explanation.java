package org.robuststl.analysis;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.robuststl.detect.Fit;
import org.robuststl.support.Budget;
import org.robuststl.support.Wording;

/** Tells the host's log what an analysis came to. The summary's {@code explain} says why it paged. */
final class Explanation {
    /** No line lists more. */
    private static final int MOST = 20;

    private Explanation() {}

    static void offer(Findings findings, Budget budget) {
        Outcome outcome = findings.outcome();
        Fit fit = outcome.fit();
        int n = fit.values().length;
        budget.explain(() -> "fitted " + n + " buckets with periods of "
                + outcome.expected().periods().stream()
                        .map(Analysis.Period::slots)
                        .toList());
        budget.explain(() -> "steps kept in the trend, newest first: "
                + list(newestFirst(n, n).filter(t -> fit.steps()[t] != 0), n, t -> step(fit, outcome, t)));
        budget.explain(() -> "anomalies among the newest buckets: "
                + list(
                        newestFirst(n, Wording.NEWEST).filter(t -> outcome.anomaly(t) != 0),
                        n,
                        t -> anomaly(outcome, t)));
    }

    private static IntStream newestFirst(int buckets, int count) {
        return IntStream.range(0, Math.min(buckets, count)).map(back -> buckets - 1 - back);
    }

    private static List<String> list(IntStream chosen, int buckets, IntFunction<String> what) {
        return chosen.limit(MOST)
                .mapToObj(t -> Wording.bucket(t, buckets) + " " + what.apply(t))
                .toList();
    }

    private static String step(Fit fit, Outcome outcome, int t) {
        return "by " + Wording.number(outcome.expected().change(t, fit.steps()[t]))
                + (outcome.levelShift(t) == 0 ? " (no level shift)" : " (level shift)");
    }

    private static String anomaly(Outcome outcome, int t) {
        return "scores " + Wording.number(outcome.score(t));
    }
}
