package org.robuststl.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.decompose.Decomposition;
import org.robuststl.detect.Detection;
import org.robuststl.support.Budget;

/** Prints how far the past moves when the window slides by one bucket, beside classic STL on the same windows. */
public final class Steadiness {
    private static final int SLIDES = 4;

    /** A level shift that moves by up to so many buckets is the same one. */
    private static final int SAME_SHIFT = 3;

    private Steadiness() {}

    /** Sums over slides. Moves are in sigmas of the plugin's band, and leave out a tenth of the window at either end. */
    private record Tally(
            int slides,
            double moved,
            double peerMoved,
            int flags,
            int lostFlags,
            int shifts,
            int lostShifts,
            int changedPeriods) {
        static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0, 0);

        Tally plus(Tally other) {
            return new Tally(
                    slides + other.slides,
                    moved + other.moved,
                    peerMoved + other.peerMoved,
                    flags + other.flags,
                    lostFlags + other.lostFlags,
                    shifts + other.shifts,
                    lostShifts + other.lostShifts,
                    changedPeriods + other.changedPeriods);
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
    private record Run(Analysis analysis, double[] peerBaseline) {
        List<Integer> periods() {
            return analysis.periods().stream().map(Analysis.Period::slots).toList();
        }
    }

    /** The argument is the folder of the labelled metrics. */
    public static void main(String[] args) throws IOException {
        if (args.length != 1) {
            throw new IllegalArgumentException("give the folder of the labelled metrics");
        }
        print(LabelledMetric.readAll(Path.of(args[0])));
    }

    /** One line for each source. */
    static void print(List<LabelledMetric> metrics) {
        for (String source :
                metrics.stream().map(LabelledMetric::source).distinct().toList()) {
            Tally all = metrics.parallelStream()
                    .filter(metric -> metric.source().equals(source))
                    .map(Steadiness::slide)
                    .reduce(Tally.NONE, Tally::plus);
            Scoreboard.print(
                    "%-10s baseline moves %.3f sigmas (classic STL %.3f); gone in the next run: %d of %d anomalies, %d of %d level shifts;"
                            + " other periods in %d of %d slides",
                    source,
                    all.moved / all.slides,
                    all.peerMoved / all.slides,
                    all.lostFlags,
                    all.flags,
                    all.lostShifts,
                    all.shifts,
                    all.changedPeriods,
                    all.slides);
        }
    }

    /** Over the first window of a metric. */
    private static Tally slide(LabelledMetric metric) {
        double[] values = metric.readings().averages();
        int length = Math.min(metric.history(), values.length - SLIDES);
        Tally tally = Tally.NONE;
        Run older = run(metric.readings(), values, 0, length);
        for (int from = 1; from <= SLIDES; from++) {
            Run newer = run(metric.readings(), values, from, length);
            tally = tally.plus(compare(older, newer, length));
            older = newer;
        }
        return tally;
    }

    /** The plugin finds its periods. Classic STL is told the day. */
    private static Run run(Readings readings, double[] values, int from, int length) {
        double[] y = Arrays.copyOfRange(values, from, from + length);
        int day = readings.buckets(Duration.ofDays(1));
        long start = readings.seconds()[0] / readings.step() + from;
        Analysis analysis = Analysis.run(readings.series(y, start), Options.of(List.of()), Budget.UNLIMITED);
        Decomposition peer = ClassicStl.ROBUST.decompose(withEnds(y), new int[] {day});
        double[] baseline = peer.trend();
        Arrays.setAll(baseline, t -> baseline[t] + peer.seasons()[0][t]);
        return new Run(analysis, baseline);
    }

    /** Classic STL's gaps are interpolated, so each end takes the nearest value. */
    private static double[] withEnds(double[] values) {
        double[] seen = Arrays.stream(values).filter(Double::isFinite).toArray();
        double[] y = values.clone();
        y[0] = seen[0];
        y[y.length - 1] = seen[seen.length - 1];
        return y;
    }

    /** Bucket {@code t} of the newer run is bucket {@code t + 1} of the older. */
    private static Tally compare(Run older, Run newer, int length) {
        int from = length / 10;
        int to = length - from;
        Analysis before = older.analysis;
        Analysis after = newer.analysis;
        double moved = 0;
        double peerMoved = 0;
        for (int t = from; t < to; t++) {
            double sigma = (before.upper(t + 1) - before.baseline(t + 1)) / Detection.DEFAULT_THRESHOLD;
            moved += Math.abs(before.baseline(t + 1) - after.baseline(t)) / sigma;
            peerMoved += Math.abs(older.peerBaseline[t + 1] - newer.peerBaseline[t]) / sigma;
        }
        IntPredicate flagged = t -> before.anomaly(t + 1) != 0;
        IntPredicate shifted = t -> before.levelShift(t + 1) != 0;
        IntPredicate stillShifted =
                t -> count(t - SAME_SHIFT, t + SAME_SHIFT + 1, near -> after.levelShift(near) != 0) > 0;
        return new Tally(
                1,
                moved / (to - from),
                peerMoved / (to - from),
                count(from, to, flagged),
                count(from, to, flagged.and(t -> after.anomaly(t) == 0)),
                count(from, to, shifted),
                count(from, to, shifted.and(stillShifted.negate())),
                older.periods().equals(newer.periods()) ? 0 : 1);
    }

    private static int count(int from, int to, IntPredicate test) {
        return (int) IntStream.range(from, to).filter(test).count();
    }
}
