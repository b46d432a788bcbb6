package org.robuststl.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Shape;

/** Series and questions that the tests of this package share. */
final class Cases {
    static final double SIGMA = 0.3;

    private Cases() {}

    static double[] values(int length, IntToDoubleFunction value) {
        return IntStream.range(0, length).mapToDouble(value).toArray();
    }

    static double cycle(int t, int period) {
        return 20 + 2 * Shape.TWO_PEAKS.at((double) Math.floorMod(t, period) / period);
    }

    /** Noise that stays within 2.5 sigmas, so that any flag is the detector's doing. */
    static double[] tame(long seed, int length, IntToDoubleFunction level) {
        Random random = new Random(seed * 7919);
        return values(
                length, t -> level.applyAsDouble(t) + SIGMA * Math.max(-2.5, Math.min(2.5, random.nextGaussian())));
    }

    static double[] seasonal(long seed, int period, int cycles) {
        return tame(seed, period * cycles, t -> cycle(t, period));
    }

    static double[] add(double[] y, int from, int to, double size) {
        return values(y.length, t -> y[t] + (t >= from && t < to ? size : 0));
    }

    static Options options(int period, Options.Method method, Options.Model model, int holdout) {
        List<Integer> periods = period == 0 ? List.of() : List.of(period);
        return new Options(periods, method, model, holdout, null, Direction.BOTH, Tuning.AUTO);
    }

    static Analysis run(double[] y, Options options) {
        return Analysis.run(Series.of(y), options, Budget.UNLIMITED);
    }

    static Analysis run(double[] y, Integer... periods) {
        return run(y, Options.of(List.of(periods)));
    }

    /** What a watch says when {@code newest} is the last bucket there is. */
    static boolean alerts(double[] y, int period, int newest, int recent) {
        return run(Arrays.copyOf(y, newest + 1), period)
                .recent(recent, AlertOn.UNUSUAL)
                .alert();
    }

    static List<Integer> flagged(Analysis analysis, int length) {
        return IntStream.range(0, length)
                .filter(t -> analysis.anomaly(t) != 0 || analysis.levelShift(t) != 0)
                .boxed()
                .toList();
    }

    static List<Integer> shifts(Analysis analysis, int length) {
        return flagged(analysis, length).stream()
                .filter(t -> analysis.levelShift(t) != 0)
                .toList();
    }

    static List<Integer> periods(Analysis analysis) {
        return analysis.periods().stream().map(Analysis.Period::slots).toList();
    }
}
