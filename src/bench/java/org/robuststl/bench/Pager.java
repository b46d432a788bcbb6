package org.robuststl.bench;

import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.detect.AlertOn;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/** The detectors that are compared. None sees a bucket later than the one that it is asked about. */
enum Pager {
    /** The summary's {@code recent.alert}, with default settings. */
    ROBUST_STL("robust-stl") {
        @Override
        IntPredicate watch(Readings readings, int recent, int history) {
            return summary(readings, recent, history, AlertOn.UNUSUAL);
        }
    },

    /** The same with {@code alert_on: any}. */
    ANY("alert_on: any") {
        @Override
        IntPredicate watch(Readings readings, int recent, int history) {
            return summary(readings, recent, history, AlertOn.ANY);
        }
    },

    /** OpenSearch's detector, with shingles of 8 and the library's other defaults. Any grade above 0 alerts. */
    RANDOM_CUT_FOREST("Random Cut Forest") {
        @Override
        IntPredicate watch(Readings readings, int recent, int history) {
            ThresholdedRandomCutForest forest = ThresholdedRandomCutForest.builder()
                    .dimensions(SHINGLE)
                    .shingleSize(SHINGLE)
                    .internalShinglingEnabled(true)
                    .randomSeed(0)
                    .build();
            double[] values = readings.averages();
            double[] grades = new double[values.length];
            for (int t = 0; t < values.length; t++) {
                grades[t] = Double.isNaN(values[t])
                        ? 0
                        : forest.process(new double[] {values[t]}, t).getAnomalyGrade();
            }
            return row -> peak(grades, readings.bucket(row) + 1, recent) > 0;
        }
    },

    /** A value leaves the median of the five before it by twice what nine in ten earlier runs stayed under. */
    PLAIN_RULE("plain rule") {
        @Override
        IntPredicate watch(Readings readings, int recent, int history) {
            double[] values = readings.averages();
            double[] jumps = new double[values.length];
            for (int t = 0; t < values.length; t++) {
                double[] before = Arrays.stream(values, Math.max(0, t - 5), t)
                        .filter(Double::isFinite)
                        .toArray();
                double jump = Math.abs(values[t] - Quantiles.median(before, before.length));
                jumps[t] = Double.isNaN(jump) ? 0 : jump;
            }
            return row -> {
                int end = readings.bucket(row) + 1;
                double[] earlier = IntStream.range(1, Math.min(history / recent + 1, end / recent))
                        .mapToDouble(run -> peak(jumps, end - run * recent, recent))
                        .toArray();
                return peak(jumps, end, recent) > 2 * Quantiles.quantile(earlier, earlier.length, 0.9);
            };
        }
    };

    /** Those on the scoreboard. */
    static final List<Pager> RIVALS = List.of(ROBUST_STL, RANDOM_CUT_FOREST, PLAIN_RULE);

    private static final int SHINGLE = 8;

    private final String title;

    Pager(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    /** Whether a run at the time of a row alerts, given its {@code recent} and its history in buckets. */
    abstract IntPredicate watch(Readings readings, int recent, int history);

    private static IntPredicate summary(Readings readings, int recent, int history, AlertOn alertOn) {
        return row -> Analysis.run(readings.histogram(row, history), Options.of(List.of()), Budget.UNLIMITED)
                .recent(recent, alertOn)
                .alert();
    }

    private static double peak(double[] values, int end, int length) {
        return Arrays.stream(values, Math.max(0, end - length), end).max().orElse(0);
    }
}
