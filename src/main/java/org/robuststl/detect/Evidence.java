package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** What speaks for or against a surprise besides its size. Each weight is a log factor, chosen on labelled metrics. */
final class Evidence {
    /** A sudden change that is undone within a few values shows two edges. */
    private static final double UNDONE = 0.78;

    private static final int UNDONE_WITHIN = 3;

    /** The share of that which it has until those values have come, so that a page does not wait for them. */
    private static final double NOT_YET_KNOWN = 0.85;

    /** Against a sudden surprise in which the season moved and the value did not. */
    private static final double UNMOVED = 0.72;

    /** A slow change that is still growing: the power of the newest error over the mean one. */
    private static final double GROWING = 1;

    private static final double MOST_GROWTH = 1.35;

    /** A change to values that the metric seldom has: for each factor of e by which they are rarer. */
    private static final double RARE = 0.065;

    /** A value is not rare while more than this share of the history lies beyond it. */
    private static final double COMMONEST = 0.135;

    private static final int SAMPLE = 384;

    /** Against a slow change that only goes back to the long-run level. */
    private static final double HOMEWARD = 0.85;

    /** Against one that also came a cycle or seven cycles before, for the share of its size beyond chance. */
    private static final double REPEATED = 0.95;

    private static final double BY_CHANCE = 0.4;

    /** An earlier error of this share of the size is a precedent; for a slow change, of the larger share. */
    private static final double PRECEDENT = 0.45;

    private static final double SLOW_PRECEDENT = 0.6;

    /** This many precedents make a routine if they are in a row, or at a phase with less than this weight. */
    private static final int FEW_PRECEDENTS = 3;

    private static final double ERRATIC = 0.37;

    /** Precedents are sought this many times as far from the phase as repeats are. */
    private static final int LOOSELY = 4;

    private static final int CYCLES = 14;

    /** The same phase, give or take one part in this many of the period: 20 minutes in a day. */
    private static final int PHASE_SLACK = 72;

    private static final int WIDEST_SLACK = 30;

    private final Adjusted series;
    private final Levels levels;
    private final double[] mean;
    private final double[] forecast;
    private double[] sortedSample = new double[0];

    /** Reads the means and their forecasts as they are at the lead in hand. */
    Evidence(Adjusted series, Levels levels, double[] mean, double[] forecast) {
        this.series = series;
        this.levels = levels;
        this.mean = mean;
        this.forecast = forecast;
    }

    /** The factor by which an error of that size, on that side (1 or -1), counts for more. */
    double weigh(int i, int side, Lead lead, double error) {
        double repeated =
                Math.max(earlier(i, 1, side, slack(lead)), earlier(i, Adjusted.DAYS_IN_A_WEEK, side, slack(lead)));
        double weight = RARE * rarity(i, side) - REPEATED * Math.max(0, share(repeated, error) - BY_CHANCE);
        if (lead == Lead.NEXT) {
            double moved = side * (series.raw(i) - series.raw(i - 1));
            weight += UNDONE * undone(i, side, error) - UNMOVED * (1 - share(moved, error));
        } else {
            double own = side * (series.values[i] - forecast[i]);
            double outward = side * (mean[i] - levels.at(Levels.SCALES - 1)[i - lead.values]);
            weight += GROWING * StrictMath.log(Quantiles.medianOfThree(1, own / error, MOST_GROWTH))
                    - HOMEWARD * (1 - share(outward, error));
        }
        return StrictMath.exp(weight);
    }

    /** Whether the forecast is used to erring like this near this phase, as around a new job or one that keeps loose time. */
    boolean isRoutineAtItsPhase(int i, int side, Lead lead, double error, double phaseWeight) {
        int cycles = series.period() == 0 ? 0 : Math.min(CYCLES, series.slots[i] / series.period());
        int slack = LOOSELY * slack(lead);
        double least = (lead.isSlow() ? SLOW_PRECEDENT : PRECEDENT) * error;
        int inARow = 0;
        int eitherWay = 0;
        for (int back = 1; back <= cycles; back++) {
            boolean alike = earlier(i, back, side, slack) >= least;
            inARow += alike && inARow == back - 1 ? 1 : 0;
            eitherWay += alike || earlier(i, back, -side, slack) >= least ? 1 : 0;
        }
        return inARow >= FEW_PRECEDENTS
                || (eitherWay >= FEW_PRECEDENTS && (2 * eitherWay > cycles || phaseWeight < ERRATIC));
    }

    private double undone(int i, int side, double error) {
        double undone = i + UNDONE_WITHIN < mean.length ? 0 : NOT_YET_KNOWN;
        for (int later = i + 1; later <= i + UNDONE_WITHIN && later < mean.length; later++) {
            undone = Math.max(undone, 1 - share(side * (series.values[later] - forecast[i]), error));
        }
        return undone;
    }

    /** The log of how much rarer than {@link #COMMONEST} the history's values beyond this one are; at least 0. */
    private double rarity(int i, int side) {
        if (sortedSample.length == 0) {
            sortedSample = new double[Math.min(SAMPLE, series.history)];
            Arrays.setAll(sortedSample, k -> series.raw(Levels.pick(k, 0, series.history)));
            Arrays.sort(sortedSample);
        }
        int beyond = 0;
        int last = sortedSample.length - 1;
        while (beyond <= last && side * (sortedSample[side > 0 ? last - beyond : beyond] - series.raw(i)) >= 0) {
            beyond++;
        }
        return Math.max(0, StrictMath.log(COMMONEST * sortedSample.length / (beyond + 1)));
    }

    /** The largest error on that side near the same phase, that many cycles before; at least 0. */
    private double earlier(int i, int cycles, int side, int slack) {
        int period = series.period();
        if (period == 0 || (long) cycles * period > series.slots[i]) {
            return 0;
        }
        int slot = series.cyclesBefore(i, cycles);
        int end = Math.min(i, series.history);
        double largest = 0;
        for (int j = series.indexOf(slot - slack); j < end && series.slots[j] <= slot + slack; j++) {
            largest = Math.max(largest, side * (mean[j] - forecast[j]));
        }
        return largest;
    }

    private int slack(Lead lead) {
        int period = series.period();
        return Math.min(
                period / 12, Math.max(Math.max(1, lead.width / 2), Math.min(WIDEST_SLACK, period / PHASE_SLACK)));
    }

    private static double share(double part, double whole) {
        return Math.max(0, Math.min(1, part / whole));
    }
}
