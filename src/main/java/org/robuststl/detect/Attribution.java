package org.robuststl.detect;

import java.util.BitSet;

/** Finds where the fit put each surprise: in a level shift, in the remainder, or nowhere that a reader would see. */
final class Attribution {
    /** A shift or a remainder accounts for a surprise if it has this share of its size. */
    private static final double SHARE = 0.5;

    /** The fit may place a step this many values after the surprise that it made. */
    private static final int LATE = 2;

    /** A level shift accounts for nothing unless this many values on each side of it show the jump. */
    private static final int JUMP = 4;

    /** A shift that took longer than a short mean to surprise is withheld for this many slots after it first did. */
    private static final int FRESH = 18;

    /** Incidents are withheld from the newest cycle, or from this many slots if that is more. */
    private static final int NEWEST = 48;

    /** And only if they began within the last such part of the history. */
    private static final int MOST_WITHHELD = 5;

    private final Fit fit;
    private final Surprises surprises;
    private final BitSet inRemainder = new BitSet();
    private final BitSet jumps = new BitSet();
    private final BitSet late = new BitSet();
    private final BitSet hidden = new BitSet();

    Attribution(Fit fit, Surprises surprises, double[] shifts) {
        this.fit = fit;
        this.surprises = surprises;
        for (int t = 0; t < fit.size(); t++) {
            if (shifts[t] != 0 && (level(t, 1) - level(t - 1, -1)) / shifts[t] > SHARE) {
                jumps.set(t);
            }
            Lead lead = surprises.lead(t);
            if (lead != null) {
                double least = SHARE * Math.abs(surprises.error(t));
                double shifted = 0;
                double largest = 0;
                int known = step(t, -lead.memory());
                int at = jumps.nextSetBit(Math.max(0, Math.min(known, t - fit.size() / MOST_WITHHELD)));
                for (; at >= 0 && at <= t; at = jumps.nextSetBit(at + 1)) {
                    shifted += at < known ? 0 : Math.max(0, surprises.side(t) * shifts[at]);
                    largest = Math.max(largest, Math.abs(shifts[at]));
                }
                boolean shown = surprises.side(t) * fit.remainder(t) > least;
                inRemainder.set(t, shown && (shifted < least || lead == Lead.NEXT));
                // After a shift of its size the season may have changed with the level, which only the fit can know.
                hidden.set(t, !shown && shifted < least && (largest < least || lead == Lead.NEXT));
                late.set(t, shifted >= least && t >= fit.fitted() - FRESH && isLate(t));
            } else if (surprises.stuck(t)) {
                inRemainder.set(t, Math.abs(fit.remainder(t)) > fit.rounding());
            }
        }
    }

    /** Whether the shift behind a surprise has only just shown itself, when its start may no longer be recent. */
    private boolean isLate(int slot) {
        int jump = jumps.previousSetBit(slot);
        int first = step(jump, -LATE);
        while (surprises.side(first) != surprises.side(slot)) {
            first++;
        }
        return first >= fit.fitted() - FRESH && first > step(jump, Lead.SHORT.width);
    }

    /** The mean of a few values less their season, from that slot on or back. Across a stair it barely differs. */
    private double level(int slot, int way) {
        double sum = 0;
        int count = 0;
        for (int t = slot; count < JUMP && t >= 0 && t < fit.size(); t += way) {
            if (!Double.isNaN(fit.values()[t])) {
                sum += fit.values()[t] - fit.season(t);
                count++;
            }
        }
        return sum / count;
    }

    /** The slot that many values later, or earlier if negative, within the series. */
    private int step(int slot, int values) {
        int at = slot;
        int way = Integer.signum(values);
        for (int left = Math.abs(values); left > 0 && at + way >= 0 && at + way < fit.size(); ) {
            at += way;
            left -= Double.isNaN(fit.values()[at]) ? 0 : 1;
        }
        return at;
    }

    boolean inRemainder(int slot) {
        return inRemainder.get(slot);
    }

    /** How many times its limit the largest surprise was that a level shift of that size made; 0 if it made none. */
    double excessOfShift(int slot, double size) {
        double excess = 0;
        int values = -LATE;
        for (int t = step(slot, -LATE); t < fit.size() && values < Lead.LONGEST.memory(); t++) {
            Lead lead = surprises.lead(t);
            if (lead != null && values < lead.memory() && size / surprises.error(t) >= SHARE) {
                excess = Math.max(excess, surprises.excess(t));
            }
            values += Double.isNaN(fit.values()[t]) ? 0 : 1;
        }
        return excess;
    }

    /** Each incident that has a hidden surprise among the newest slots. A true level shift is left to the fit. */
    BitSet explainedAway() {
        BitSet slots = new BitSet();
        int end = fit.fitted();
        int newest = late.previousSetBit(end - 1);
        if (newest >= 0 && jumps.previousSetBit(newest) >= end - end / MOST_WITHHELD) {
            slots.set(jumps.previousSetBit(newest), end);
        }
        int t = hidden.nextSetBit(Math.max(0, end - Math.max(NEWEST, fit.longestPeriod())));
        for (; t >= 0 && t < end; t = hidden.nextSetBit(surprises.incidentEnd(t))) {
            int jump = jumps.previousSetBit(t);
            int from = Math.max(surprises.incidentStart(t), jump < 0 ? 0 : Math.min(t, step(jump, Lead.NEXT.memory())));
            if (from >= end - end / MOST_WITHHELD) {
                slots.set(from, Math.min(end, surprises.incidentEnd(t)));
            }
        }
        return slots;
    }
}
