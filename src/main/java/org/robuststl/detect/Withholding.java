package org.robuststl.detect;

import java.util.BitSet;

/** Chooses the slots to leave out of a second fit: new incidents that the first has put where no watch would see them. */
final class Withholding {
    /** An incident is withheld only if it began within the last such part of the history. */
    static final int LAST_PART = 5;

    /** A hidden one must reach into the newest cycle, or into this many slots if that is more. */
    private static final int NEWEST = 48;

    /** One that was slow to surprise is withheld for this many slots after it first did. */
    private static final int FRESH = 18;

    private final Fit fit;
    private final Surprises surprises;
    private final BitSet jumps;
    private final BitSet slots = new BitSet();

    /** Surprises are then reported in order, and {@code jumps} holds the slots of the level shifts. */
    Withholding(Fit fit, Surprises surprises, BitSet jumps) {
        this.fit = fit;
        this.surprises = surprises;
        this.jumps = jumps;
    }

    /** A surprise that the fit took for drift or season. A true level shift before it is left to the fit. */
    void hidden(int t) {
        if (t < fit.fitted() && t >= fit.fitted() - Math.max(NEWEST, fit.longestPeriod()) && !slots.get(t)) {
            int jump = jumps.previousSetBit(t);
            int settled = jump < 0 ? 0 : Math.min(t, fit.step(jump, Lead.NEXT.memory()));
            withhold(Math.max(surprises.incidentStart(t), settled), surprises.incidentEnd(t));
        }
    }

    /** A surprise that the fit put in level shifts from {@code jump} on, which may be stairs, or no longer recent when it came. */
    void inShift(int t, int jump) {
        if (t >= fit.fitted() - FRESH && t < fit.fitted()) {
            int first = fit.step(jump, -Attribution.LATE);
            while (surprises.side(first) != surprises.side(t)) {
                first++;
            }
            Lead lead = surprises.lead(first);
            if (first >= fit.fitted() - FRESH && lead != null && lead.isSlow()) {
                withhold(Math.min(jump, surprises.incidentStart(first)), fit.fitted());
            }
        }
    }

    private void withhold(int from, int to) {
        if (from >= fit.fitted() - fit.fitted() / LAST_PART) {
            slots.set(from, Math.min(to, fit.fitted()));
        }
    }

    BitSet slots() {
        return slots;
    }
}
