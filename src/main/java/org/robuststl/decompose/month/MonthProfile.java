package org.robuststl.decompose.month;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/**
 * What recurs on the same day of each month, in residuals of one or more columns a day.
 *
 * <p>A day is predicted by the median of the same day in the nearest other months. Near the month's end "the same" is
 * counted from the first day or from the last, whichever predicts better: pay day is the 28th, and closing is the last.
 * Since a day takes no part in its own prediction, the errors are honest enough to choose everything else by.
 */
final class MonthProfile {
    private static final int LONGEST_MONTH = 31;
    private static final int LAST_DAYS = 7;

    /** Enough to outvote three odd months, and few enough to learn a new job within four. */
    private static final int NEAREST = 7;

    /** With fewer other months, one of them could plant its spike in the rest, so the day's own value votes too. */
    private static final int FEWEST_OTHERS = 3;

    /** An effect is kept above so many standard errors. The first is used when no error can be measured. */
    private static final double[] CUTS = {3, Double.POSITIVE_INFINITY, 4.5, 2, 1, 0};

    /** The upper quartile of a normal error's size, in sigmas. Unlike the median it is rarely 0 for counts. */
    private static final double QUARTILE = 1.15;

    /** The standard error of the median of n values, in sigmas over √n. */
    private static final double MEDIAN_ERROR = 1.25;

    /** Months that all gain alike reach this t-statistic when there are five. */
    private static final double CONSISTENT = 2.2;

    /** In sigmas a month. A day that is high by chance in most months gains about half of this. */
    private static final double LEAST_GAIN = 2.5;

    /** Mean errors over a few months differ by this factor through chance alone. */
    private static final double MARGIN = 2;

    /** An effect this many times its error is there in every month; one that is not errs by a quarter or more. */
    private static final double STEADY = 10;

    private static final long WORK = 400;

    private final MonthGrid grid;
    private final double[] residuals;
    private final int columns;
    private final double[] scale;

    private final double[] effects;

    /** For each effect: how many months it is the median of, negative if its own is among them; its kind's error. */
    private final byte[] votes;

    private final float[] misfit;
    private final double[] sigmas;

    private final int[] observed;
    private final double[] predictions;
    private final byte[] predictionVotes;
    private final double[] window = new double[NEAREST];

    /** Effects are taken to be in proportion to each day's {@code scale}, which is above 0. */
    MonthProfile(MonthGrid grid, double[] residuals, double[] scale, double rounding, Arena arena) {
        this.grid = grid;
        this.residuals = residuals;
        this.scale = scale;
        columns = residuals.length / grid.days();
        arena.spend(WORK * residuals.length);
        effects = arena.doubles(residuals.length);
        votes = arena.bytes(residuals.length);
        misfit = arena.floats(residuals.length);
        Arrays.fill(misfit, Float.POSITIVE_INFINITY);
        sigmas = arena.doubles(columns);
        observed = arena.ints(grid.months());
        predictions = arena.doubles(grid.months());
        predictionVotes = arena.bytes(grid.months());
        double[] errors = arena.doubles(grid.days());
        for (int column = 0; column < columns; column++) {
            arena.checkCancelled();
            for (int offset = 0; offset < LONGEST_MONTH; offset++) {
                predict(column, offset, false);
            }
            for (int offset = 0; offset < LAST_DAYS; offset++) {
                predict(column, offset, true);
            }
            sigmas[column] = Math.max(rounding, sigma(column, errors));
        }
        dropChanceEffects();
    }

    /** Predicts one kind of day in every month, and keeps that wherever it does better than the day's other kind. */
    private void predict(int column, int offset, boolean fromEnd) {
        int count = 0;
        for (int month = 0; month < grid.months(); month++) {
            int day = grid.dayOf(month, offset, fromEnd);
            if (day >= 0 && !Double.isNaN(residuals[day * columns + column])) {
                observed[count++] = day;
            }
        }
        if (count < 2) {
            return;
        }
        double sum = 0;
        double worst = 0;
        for (int month = 0, before = 0; month < grid.months(); month++) {
            int day = grid.dayOf(month, offset, fromEnd);
            if (day >= 0) {
                boolean seen = before < count && observed[before] == day;
                predictFromNearest(month, day, column, count, before, seen);
                double miss = seen ? Math.abs(residuals[day * columns + column] - predictions[month]) : 0;
                sum += miss;
                worst = Math.max(worst, miss);
                before += seen ? 1 : 0;
            }
        }
        // One incident must not contaminate its kind of day.
        double error = count > FEWEST_OTHERS ? (sum - worst) / (count - 1) : sum / count;
        for (int month = 0; month < grid.months(); month++) {
            int day = grid.dayOf(month, offset, fromEnd);
            int at = day * columns + column;
            if (day >= 0 && replaces(predictions[month], error, at)) {
                misfit[at] = (float) error;
                effects[at] = predictions[month];
                votes[at] = predictionVotes[month];
            }
        }
    }

    /**
     * Where both kinds fit, a clear effect wins over none: the first 28 February that a series meets has
     * what last days have, although no 28th had it before.
     */
    private boolean replaces(double effect, double error, int at) {
        if (isClear(effects[at], misfit[at], effect, error)) {
            return false;
        }
        return MARGIN * error < misfit[at] || isClear(effect, error, effects[at], misfit[at]);
    }

    private static boolean isClear(double effect, double error, double rival, double rivalError) {
        double size = Math.abs(effect);
        return size > MARGIN * Math.max(Math.abs(rival), error)
                && error <= Math.max(MARGIN * rivalError, size / STEADY);
    }

    /** Of the {@code count} observed days, so many lie {@code before} this one, which is the next if it was seen. */
    private void predictFromNearest(int month, int day, int column, int count, int before, boolean seen) {
        boolean leftOut = seen && count > FEWEST_OTHERS;
        int available = count - (leftOut ? 1 : 0);
        int size = Math.min(NEAREST, available);
        int first = Math.max(0, Math.min(available - size, before - (size + 1) / 2));
        for (int i = 0; i < size; i++) {
            int other = observed[first + i + (leftOut && first + i >= before ? 1 : 0)];
            window[i] = residuals[other * columns + column] / scale[other];
        }
        Arrays.sort(window, 0, size);
        // Of two middle values the one nearer to 0, so that an effect needs a majority.
        predictions[month] = scale[day] * Quantiles.clampBetween(0, window[(size - 1) / 2], window[size / 2]);
        predictionVotes[month] = (byte) (seen && !leftOut ? -size : size);
    }

    private double sigma(int column, double[] errors) {
        int count = 0;
        for (int at = column; at < residuals.length; at += columns) {
            if (!Double.isNaN(residuals[at])) {
                errors[count++] = Math.abs(residuals[at] - effects[at]);
            }
        }
        return count == 0 ? 0 : Quantiles.select(errors, count, 3 * count / 4) / QUARTILE;
    }

    /** A few jobs are best told from noise by a high cut, and a season that shapes every day by none. */
    private void dropChanceEffects() {
        double[] losses = new double[CUTS.length];
        for (int at = 0; at < effects.length; at++) {
            double size = standardised(at);
            for (int i = 0; i < CUTS.length && isTested(at); i++) {
                losses[i] += Math.abs(residuals[at] - (size > CUTS[i] ? effects[at] : 0));
            }
        }
        int best = 0;
        for (int i = 1; i < CUTS.length; i++) {
            best = losses[i] < losses[best] ? i : best;
        }
        for (int at = 0; at < effects.length; at++) {
            effects[at] = standardised(at) > CUTS[best] ? effects[at] : 0;
        }
    }

    private double standardised(int at) {
        return Math.abs(effects[at]) * Math.sqrt(Math.abs(votes[at])) / (MEDIAN_ERROR * sigmas[at % columns]);
    }

    private boolean isTested(int at) {
        return votes[at] > 0 && !Double.isNaN(residuals[at]);
    }

    /** As the residuals are laid out, for days without a value too. */
    double[] effects() {
        return effects;
    }

    /** Whether the effects predict unseen days better than none, by a good margin and month after month. */
    boolean isEvident() {
        double sum = 0;
        double squares = 0;
        int months = 0;
        for (int month = 0; month < grid.months(); month++) {
            double gain = 0;
            int end = (grid.dayOf(month, 0, true) + 1) * columns;
            for (int at = grid.dayOf(month, 0, false) * columns; at < end; at++) {
                if (isTested(at)) {
                    gain += (Math.abs(residuals[at]) - Math.abs(residuals[at] - effects[at])) / sigmas[at % columns];
                }
            }
            sum += gain;
            squares += gain * gain;
            months += gain == 0 ? 0 : 1;
        }
        return sum > CONSISTENT * Math.sqrt(squares) && sum > LEAST_GAIN * months;
    }
}
