package org.robuststl.detect;

import java.util.BitSet;
import org.robuststl.support.Vectors;

/** Finds where the fit put each surprise: in a level shift, in the remainder, or nowhere that a reader would see. */
final class Attribution {
    /** A shift or a remainder accounts for a surprise if it has this share of its size. */
    private static final double SHARE = 0.5;

    /** The remainder of a sudden one still shows it at this share: the values around it may lie off the baseline too. */
    private static final double SUDDEN_SHARE = 0.2;

    /** The fit may place a step this many values after the surprise that it made. */
    static final int LATE = 2;

    private final Fit fit;
    private final Surprises surprises;
    private final double[] shifts;
    private final BitSet inRemainder = new BitSet();
    private final BitSet jumps = new BitSet();
    private final Withholding withholding;

    Attribution(Fit fit, Surprises surprises, double[] shifts) {
        this.fit = fit;
        this.surprises = surprises;
        this.shifts = shifts;
        withholding = new Withholding(fit, surprises, jumps);
        for (int t = Vectors.nextNonZero(shifts, 0); t < shifts.length; t = Vectors.nextNonZero(shifts, t + 1)) {
            jumps.set(t);
        }
        for (int t = surprises.next(0); t < fit.size(); t = surprises.next(t + 1)) {
            Lead lead = surprises.lead(t);
            if (lead != null) {
                place(t, lead);
            } else {
                inRemainder.set(t, Math.abs(fit.remainder(t)) > fit.rounding());
            }
        }
    }

    private void place(int t, Lead lead) {
        double size = Math.abs(surprises.error(t));
        double shifted = 0;
        double largest = 0;
        int first = t;
        int known = fit.step(t, -lead.memory());
        int at = jumps.nextSetBit(Math.max(0, Math.min(known, t - fit.size() / Withholding.LAST_PART)));
        for (; at >= 0 && at <= t; at = jumps.nextSetBit(at + 1)) {
            if (at >= known && surprises.side(t) * shifts[at] > 0) {
                shifted += Math.abs(shifts[at]);
                first = Math.min(first, at);
            }
            largest = Math.max(largest, Math.abs(shifts[at]));
        }
        boolean sudden = lead == Lead.NEXT;
        double shown = surprises.side(t) * fit.remainder(t) / size;
        if (shifted >= SHARE * size) {
            inRemainder.set(t, sudden && shown > SHARE);
            withholding.inShift(t, first);
            return;
        }
        inRemainder.set(t, shown > (sudden ? SUDDEN_SHARE : SHARE));
        // After a shift of its size the season may have changed with the level, which only the fit can know.
        if (shown <= SHARE && (sudden || largest < SHARE * size)) {
            withholding.hidden(t);
        }
    }

    boolean inRemainder(int slot) {
        return inRemainder.get(slot);
    }

    /** How many times its limit the largest surprise was that a level shift of that size made; 0 if it made none. */
    double excessOfShift(int slot, double size) {
        double excess = 0;
        int values = -LATE;
        for (int t = fit.step(slot, -LATE); t < fit.size() && values < Lead.LONGEST.memory(); t++) {
            Lead lead = surprises.lead(t);
            if (lead != null && values < lead.memory() && size / surprises.error(t) >= SHARE) {
                excess = Math.max(excess, surprises.excess(t));
            }
            values += Double.isNaN(fit.values()[t]) ? 0 : 1;
        }
        return excess;
    }

    /** The newest incidents that the fit should not have learnt from. */
    BitSet explainedAway() {
        return withholding.slots();
    }
}
