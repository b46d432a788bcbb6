package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Quantiles;

/** What speaks for or against a surprise besides its size. Each weight is a log factor, chosen on labelled metrics. */
final class Evidence {
    /** A fall is more often an outage than a rise is. */
    private static final double FALL = 0.32;

    /** A change counts in full from this share of the metric's range, and at least half however small: charts are read by eye. */
    private static final double VISIBLE = 0.25;

    /** That range leaves out this share of the values at each end. */
    private static final double EXTREME = 0.01;

    /** A sudden change that is undone within a few values shows two edges. */
    private static final double UNDONE = 1.21;

    private static final int UNDONE_WITHIN = 3;

    /** The share of that which it has until those values have come, so that a page does not wait for them. */
    private static final double NOT_YET_KNOWN = 0.85;

    /** A slow change counts for as much more as its newest error exceeds its mean one, up to this factor. */
    private static final double MOST_GROWTH = 1.35;

    /** A slow change to a level that the metric seldom has at that phase: for each factor of e by which it is rarer. */
    private static final double RARE = 0.125;

    /** A level is not rare while more than this share of the history lies beyond it. */
    private static final double COMMONEST = 0.2;

    /** Against a slow change that only goes back to the long-run level. */
    private static final double HOMEWARD = 1.6;

    /** Against one that is really a jump of a while ago, which had its chance to page when it came. */
    private static final double STALE = 1.22;

    private static final int STALE_AFTER = 12;

    /** Against one that also came a cycle or seven cycles before, for the share of its size beyond chance. */
    private static final double REPEATED = 1.3;

    private static final double BY_CHANCE = 0.4;

    private final Adjusted series;
    private final Levels levels;
    private final double[] forecast;
    private final double[] errors;
    private final Precedents precedents;

    /** A sorted sample of the adjusted history, and the range of the raw one. A quiet series needs neither. */
    private double[] sample = {};

    private double range;

    /** Reads the forecasts and their errors as they are at the lead in hand. */
    Evidence(Adjusted series, Levels levels, double[] forecast, double[] errors, Precedents precedents) {
        this.series = series;
        this.levels = levels;
        this.forecast = forecast;
        this.errors = errors;
        this.precedents = precedents;
    }

    private void takeSample() {
        int count = Math.min(Levels.SAMPLE, series.history);
        double[] raw = new double[count];
        sample = new double[count];
        for (int k = 0; k < count; k++) {
            int i = GappedSeries.scattered(k, series.history);
            raw[k] = series.raw(i);
            sample[k] = series.values[i];
        }
        int extreme = (int) (EXTREME * count);
        range = Quantiles.select(raw, count, count - 1 - extreme) - Quantiles.select(raw, count, extreme);
        Arrays.sort(sample);
    }

    /** The factor by which an error on that side (1 or -1) counts for more, at a phase so many times quieter than most. */
    double weigh(int i, int side, Lead lead, double error, double quiet) {
        if (sample.length == 0) {
            takeSample();
        }
        double repeated = Math.max(0, share(precedents.repeated(i, side, lead), error) - BY_CHANCE);
        double weight = (side < 0 ? FALL : 0) - REPEATED * repeated;
        double visible = Math.max(0.5, share(error * Math.max(1, quiet), VISIBLE * range));
        if (lead == Lead.NEXT) {
            return visible * StrictMath.exp(weight + UNDONE * undone(i, side, error));
        }
        double own = side * (series.values[i] - forecast[i]);
        double outward = side * (forecast[i] + errors[i] - levels.at(Levels.SCALES - 1)[i - lead.values]);
        weight += RARE * rarity(i, side);
        weight -= HOMEWARD * (1 - share(outward, error)) + STALE * share(oldJump(i, side, lead), error);
        return visible * StrictMath.exp(weight) * Quantiles.medianOfThree(1, own / error, MOST_GROWTH);
    }

    private double undone(int i, int side, double error) {
        double undone = i + UNDONE_WITHIN < errors.length ? 0 : NOT_YET_KNOWN;
        for (int later = i + 1; later <= i + UNDONE_WITHIN && later < errors.length; later++) {
            undone = Math.max(undone, 1 - share(side * (series.values[later] - forecast[i]), error));
        }
        return undone;
    }

    /** The largest quick move to that side since the forecast was made, unless it is recent; else 0. */
    private double oldJump(int i, int side, Lead lead) {
        double[] level = levels.at(1);
        double largest = 0;
        int at = i;
        for (int j = i - lead.values; j <= i; j++) {
            double move = side * (level[j] - level[j - Lead.SHORT.values]);
            if (move > largest) {
                largest = move;
                at = j;
            }
        }
        return i - at > STALE_AFTER ? largest : 0;
    }

    /** The log of how much rarer than {@link #COMMONEST} the history's values beyond this one are; at least 0. */
    private double rarity(int i, int side) {
        double common = COMMONEST * sample.length;
        int beyond =
                side > 0 ? sample.length - countUpTo(series.values[i]) : countUpTo(Math.nextDown(series.values[i]));
        return beyond + 1 < common ? StrictMath.log(common / (beyond + 1)) : 0;
    }

    private int countUpTo(double value) {
        int from = 0;
        for (int to = sample.length; from < to; ) {
            int middle = (from + to) >>> 1;
            if (sample[middle] <= value) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from;
    }

    private static double share(double part, double whole) {
        return Math.max(0, Math.min(1, part / whole));
    }
}
