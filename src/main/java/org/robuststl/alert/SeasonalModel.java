package org.robuststl.alert;

import java.util.Arrays;
import java.util.List;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Takes the season and a steady slope out of the values: {@code value = level * factor + term}. The season is a trimmed
 * mean of the <em>other</em> cycles at the same phase, so one that fails to arrive cannot be explained away.
 */
final class SeasonalModel {
    /** Cycles are compared in groups of this many, counted from the newest: two weeks of days. */
    private static final int CYCLES = 14;

    /**
     * This share of them is left out at each end: all weekends. A median would follow one day at a time when days differ
     * by more than their noise, and so have all of that day's noise.
     */
    private static final double TRIMMED = 0.3;

    /** The steady slope is the median over this many stretches. */
    private static final int STRETCHES = 7;

    private static final double WILDEST = 1e6;

    private final Observed series;
    private final boolean multiplicative;
    private final double[] factors;
    private final double[] terms;
    private final double[] unsorted = new double[CYCLES];
    private final int[] ranks = new int[CYCLES];

    /** The phase of each value, and each phase as a list from its newest value back, which ends in -1. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over, not shared or compared.
    private record Phases(int[] ofValue, int[] newest, int[] previous) {
        static Phases of(int[] phases, int period, Arena arena) {
            int[] newest = arena.ints(period);
            int[] previous = arena.ints(phases.length);
            Arrays.fill(newest, -1);
            for (int i = 0; i < phases.length; i++) {
                previous[i] = newest[phases[i]];
                newest[phases[i]] = i;
            }
            return new Phases(phases, newest, previous);
        }
    }

    private SeasonalModel(Observed series, boolean multiplicative, Arena kept) {
        this.series = series;
        this.multiplicative = multiplicative;
        factors = kept.doubles(multiplicative ? series.size() : 0);
        terms = kept.doubles(series.size());
        Arrays.fill(factors, 1);
        Arrays.fill(terms, multiplicative ? series.ratioOrigin : 0);
        double[] known = series.metric.known();
        for (int i = 0; i < terms.length && known.length > 0; i++) {
            terms[i] += known[series.buckets[i]];
        }
    }

    /** One whose season is added and, if that can be, one whose season scales with the level. */
    static List<SeasonalModel> of(Observed series, Arena kept) {
        SeasonalModel additive = new SeasonalModel(series, false, kept);
        List<SeasonalModel> models = series.seasons == 0 || Double.isNaN(series.ratioOrigin)
                ? List.of(additive)
                : List.of(additive, new SeasonalModel(series, true, kept));
        for (int which = 0; which < series.seasons; which++) {
            try (Arena passing = new Arena(kept)) {
                Phases phases =
                        Phases.of(series.phases(which, passing), series.metric.periods()[which], passing);
                models.forEach(model -> model.addSeason(phases, passing));
            }
        }
        models.forEach(model -> model.addSlope(kept));
        return models;
    }

    /** Empty if they are all 1. */
    double[] factors() {
        return factors;
    }

    /** The value that a level stands for. */
    double value(double level, int i) {
        return (multiplicative ? level * factors[i] : level) + terms[i];
    }

    /** A value, deseasonalised. */
    double level(int i) {
        double level = series.values[i] - terms[i];
        return multiplicative ? level / factors[i] : level;
    }

    /** All values, deseasonalised. */
    double[] levels(Arena arena) {
        double[] levels = arena.doubles(terms.length);
        for (int i = 0; i < levels.length; i++) {
            levels[i] = level(i);
        }
        return levels;
    }

    private void addSeason(Phases phases, Budget budget) {
        try (Arena arena = new Arena(budget)) {
            double[] seasonal = levels(arena);
            detrend(seasonal, phases.ofValue, phases.newest.length, arena);
            double[] sorted = new double[CYCLES];
            for (int first : phases.newest) {
                addPhase(first, phases.previous, seasonal, sorted);
            }
        }
    }

    /** Takes out the mean of the cycle around each value. The mean cycle is left out of that, or gaps would bias it. */
    private void detrend(double[] levels, int[] phases, int period, Arena arena) {
        double[] means = arena.doubles(period);
        int[] counts = arena.ints(period);
        int fitted = series.fitted;
        double mean = 0;
        // A running sum would never forget a wild value.
        double most = WILDEST
                * (Math.abs(series.low)
                        + Math.abs(series.high)
                        + series.metric.scale().rounding());
        for (int i = 0; i < fitted; i++) {
            levels[i] = Quantiles.clamp(levels[i], -most, most);
            means[phases[i]] += levels[i];
            counts[phases[i]]++;
            mean += levels[i];
        }
        for (int phase = 0; phase < period; phase++) {
            means[phase] = means[phase] / Math.max(1, counts[phase]) - mean / fitted;
        }
        double[] sums = arena.doubles(fitted + 1L);
        double sum = 0;
        for (int i = 0; i < fitted; i++) {
            sum = sum + levels[i] - means[phases[i]];
            sums[i + 1] = sum;
        }
        long span = series.buckets[fitted - 1] - series.buckets[0] + 1L;
        int width = (int) Math.max(1, Math.min(fitted, Math.round((double) period * fitted / span)));
        double least = series.metric.scale().zero() - series.ratioOrigin;
        double perValue = 1.0 / width;
        for (int i = 0; i < fitted; i++) {
            int from = Math.max(0, Math.min(fitted - width, i - width / 2));
            double trend = (sums[from + width] - sums[from]) * perValue;
            levels[i] = multiplicative ? Math.max(least, levels[i]) / Math.max(least, trend) : levels[i] - trend;
        }
    }

    private void addPhase(int first, int[] previous, double[] seasonal, double[] sorted) {
        int count = 0;
        for (int from = first, to; from >= 0; from = to) {
            int members = 0;
            for (to = from; to >= 0 && members < CYCLES; to = previous[to]) {
                unsorted[members] = seasonal[to];
                members += series.teaches(to) ? 1 : 0;
            }
            // The oldest few make no group of their own.
            boolean grouped = count == 0 || members >= CYCLES / 2;
            if (grouped) {
                count = members;
                sort(count, sorted);
            }
            int trimmed = (int) (TRIMMED * (count - 1) + 0.5);
            int middle = count - 2 * trimmed;
            double sum = 0;
            for (int k = trimmed; k < count - trimmed; k++) {
                sum += sorted[k];
            }
            // Of three, the middle one serves all: the mean of the other two would have half of any fault.
            double ofOthers = grouped && middle > 1 ? 1.0 / (middle - 1) : 0;
            for (int i = from; i != to && count > 0; i = previous[i]) {
                double own = Quantiles.clampBetween(seasonal[i], sorted[trimmed], sorted[count - trimmed - 1]);
                double season = ofOthers > 0 && series.teaches(i) ? (sum - own) * ofOthers : sum / middle;
                if (multiplicative) {
                    factors[i] *= season;
                } else {
                    terms[i] += season;
                }
            }
        }
    }

    private void sort(int count, double[] sorted) {
        // Counting ranks takes no branch on the data, and insertion would mispredict one for each value.
        for (int i = 0; i < count; i++) {
            double value = unsorted[i];
            int rank = 0;
            for (int j = 0; j < i; j++) {
                int above = unsorted[j] > value ? 1 : 0;
                ranks[j] += above;
                rank += above;
            }
            ranks[i] = i - rank;
        }
        for (int i = 0; i < count; i++) {
            sorted[ranks[i]] = unsorted[i];
        }
    }

    /** The median slope between the means of neighbouring stretches, so that a step is none. */
    private double steadySlope(double[] levels) {
        int length = series.learnt / (STRETCHES + 1);
        double[] slopes = new double[STRETCHES];
        for (int k = 0; k < STRETCHES && length > 0; k++) {
            double rise = 0;
            double run = 0;
            for (int i = k * length; i < (k + 1) * length; i++) {
                rise += levels[i + length] - levels[i];
                run += series.buckets[i + length] - series.buckets[i];
            }
            slopes[k] = rise / run;
        }
        return Quantiles.median(slopes, STRETCHES);
    }

    private void addSlope(Budget budget) {
        try (Arena arena = new Arena(budget)) {
            addSlope(steadySlope(levels(arena)));
        }
    }

    private void addSlope(double slope) {
        for (int i = 0; i < terms.length; i++) {
            terms[i] += slope * series.buckets[i] * (multiplicative ? factors[i] : 1);
        }
    }
}
