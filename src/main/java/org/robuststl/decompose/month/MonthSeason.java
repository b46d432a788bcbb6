package org.robuststl.decompose.month;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;
import org.robuststl.support.Quantiles;

/**
 * The season by day of the month. Months have no fixed length, so it is estimated before the fit and taken out of what
 * the fit and the detector see.
 *
 * <p>It is backfitted with a running median of a month and the median cycle of the week and of each given period. What
 * a whole day shares is estimated first, from the days' medians, and then what single buckets add to that.
 */
@Internal
public final class MonthSeason {
    /** The mean of the Gregorian calendar. */
    public static final double DAYS = 365.2425 / 12;

    /** January and February. */
    public static final int TWO_MONTHS = 59;

    /** From a day in one month to the same day four months on: the least in which a profile can be evident. */
    public static final int FIVE_OCCURRENCES = 120;

    private static final int WEEK = 7;
    private static final int LEVEL_DAYS = 31;

    /** Below this ratio of the highest level to the lowest, an effect in proportion is as good as a constant one. */
    private static final double GROWTH = 1.2;

    /** A fixed period's own cycles are too few to measure its error below this. */
    private static final int FEWEST_CYCLES = 4;

    private static final long WORK = 80;

    private final MonthGrid grid;
    private final Arena arena;
    private final double rounding;

    private final double zero;

    private final int[] periods;

    /** By wall-clock index. {@code residuals} is the values less the level and the cycles, but not less the effects. */
    private final double[] residuals;

    private final double[] effects;
    private final double[] level;
    private final double[] scratch;
    private boolean evident;

    /**
     * One round on the normalised values before {@code end}.
     *
     * @param given the periods that were asked for
     * @param rounding the size of rounding error in {@code y}
     * @param zero the metric's 0 in the units of {@code y}, or NaN on logs
     */
    public MonthSeason(
            double[] y, int end, MonthGrid grid, List<Integer> given, double rounding, double zero, Arena arena) {
        this.grid = grid;
        this.arena = arena;
        this.rounding = rounding;
        this.zero = zero;
        int week = WEEK * grid.day();
        periods = IntStream.concat(
                        IntStream.of(week),
                        given.stream()
                                .mapToInt(Integer::intValue)
                                .filter(period -> week % period != 0 && period <= end / FEWEST_CYCLES))
                .toArray();
        residuals = grid.layOut(y, end, arena);
        effects = arena.doubles(residuals.length);
        level = arena.doubles(grid.days());
        scratch = arena.doubles(residuals.length);
        fitLevelAndCycles();
        refine();
    }

    /** Another round. */
    public void refine() {
        fitLevelAndCycles();
        double[] constant = arena.doubles(level.length);
        Arrays.fill(constant, 1);
        evident = fitEffects(constant, effects);
        double lowest = Arrays.stream(level).min().orElseThrow() - zero;
        double highest = Arrays.stream(level).max().orElseThrow() - zero;
        if (lowest > rounding && highest > GROWTH * lowest) {
            try (Arena passing = new Arena(arena)) {
                double[] scale = passing.doubles(level.length);
                Arrays.setAll(scale, day -> (level[day] - zero) / highest);
                double[] scaled = passing.doubles(effects.length);
                boolean scaledEvident = fitEffects(scale, scaled);
                if (loss(scaled) < loss(effects)) {
                    System.arraycopy(scaled, 0, effects, 0, effects.length);
                    evident = scaledEvident;
                }
            }
        }
    }

    private void fitLevelAndCycles() {
        arena.spend(WORK * residuals.length * (1L + periods.length) + WORK * LEVEL_DAYS * level.length);
        try (Arena passing = new Arena(arena)) {
            double[] days = dayMedians(effects, passing);
            Arrays.setAll(days, day -> days[day] + level[day]);
            GappedSeries seen = GappedSeries.of(days, passing);
            int size = Math.min(LEVEL_DAYS, seen.count());
            for (int day = 0, before = 0; day < days.length; day++) {
                before += before < seen.count() && seen.indices()[before] < day ? 1 : 0;
                int first = Math.max(0, Math.min(seen.count() - size, before - size / 2));
                for (int i = 0; i < size; i++) {
                    scratch[i] = days[seen.indices()[first + i]];
                }
                double change = Quantiles.median(scratch, size) - level[day];
                level[day] += change;
                for (int at = day * grid.day(); at < (day + 1) * grid.day(); at++) {
                    residuals[at] -= change;
                }
            }
        }
        for (int period : periods) {
            for (int phase = 0; phase < period; phase++) {
                double change = phaseMedian(period, phase, true);
                for (int at = phase; at < residuals.length; at += period) {
                    residuals[at] -= change;
                }
            }
        }
    }

    private double phaseMedian(int period, int phase, boolean lessEffects) {
        int count = 0;
        for (int at = phase; at < residuals.length; at += period) {
            if (!Double.isNaN(residuals[at])) {
                scratch[count++] = residuals[at] - (lessEffects ? effects[at] : 0);
            }
        }
        return count == 0 ? 0 : Quantiles.median(scratch, count);
    }

    /** Of the residuals less these effects; NaN for a day without a value. */
    private double[] dayMedians(double[] less, Arena result) {
        double[] medians = result.doubles(level.length);
        for (int day = 0; day < medians.length; day++) {
            int count = 0;
            for (int at = day * grid.day(); at < (day + 1) * grid.day(); at++) {
                if (!Double.isNaN(residuals[at])) {
                    scratch[count++] = residuals[at] - less[at];
                }
            }
            medians[day] = count == 0 ? Double.NaN : Quantiles.median(scratch, count);
        }
        return medians;
    }

    /** Overwrites {@code found}, and tells whether they are evident. */
    private boolean fitEffects(double[] scale, double[] found) {
        try (Arena passing = new Arena(arena)) {
            Arrays.fill(found, 0);
            MonthProfile days = new MonthProfile(grid, dayMedians(found, passing), scale, rounding, passing);
            Arrays.setAll(found, at -> days.effects()[at / grid.day()]);
            if (grid.day() == 1) {
                return days.isEvident();
            }
            Arrays.setAll(scratch, at -> residuals[at] - found[at]);
            MonthProfile buckets = new MonthProfile(grid, scratch, scale, rounding, passing);
            Arrays.setAll(found, at -> found[at] + buckets.effects()[at]);
            return days.isEvident() || buckets.isEvident();
        }
    }

    private double loss(double[] tried) {
        double loss = 0;
        for (int at = 0; at < residuals.length; at++) {
            loss += Double.isNaN(residuals[at]) ? 0 : Math.abs(residuals[at] - tried[at]);
        }
        return loss;
    }

    public boolean isEvident() {
        return evident;
    }

    /** Whether the month explains more than a fixed period does. A cycle of 15 or 30 days looks monthly for a while. */
    public boolean beats(int period) {
        long seen = Arrays.stream(residuals).filter(x -> !Double.isNaN(x)).count();
        double count = (double) seen / period;
        if (count < FEWEST_CYCLES) {
            return true;
        }
        arena.spend(WORK * residuals.length);
        double loss = 0;
        for (int phase = 0; phase < period; phase++) {
            double median = phaseMedian(period, phase, false);
            for (int at = phase; at < residuals.length; at += period) {
                loss += Double.isNaN(residuals[at]) ? 0 : Math.abs(residuals[at] - median);
            }
        }
        // The period is measured on the values that it was fitted to; this is the usual allowance for that.
        return loss(effects) < loss * Math.sqrt((count + 1) / (count - 1));
    }

    /** The effect in each of so many buckets: exactly 0 on a day like any other. */
    public double[] byBucket(int buckets, Arena result) {
        double[] season = result.doubles(buckets);
        Arrays.setAll(season, t -> effects[grid.index(t)]);
        return season;
    }
}
