package org.robuststl.detect;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The slots that came as an unusual surprise, whatever the fit made of them afterwards. */
@Internal
public final class Surprises {
    /** For each slot, and for the small regressions and samples of one series. */
    private static final long WORK = 300;

    private static final long FIXED_WORK = 100_000;

    /** For the samples and block peaks of one lead, whose number has a bound. */
    private static final long LEAD_BYTES = 96 * 1024;

    private static final long LEAD_BYTES_PER_SLOT = 128;

    private static final List<Lead> LEADS = List.of(Lead.values());
    private static final byte NONE = 0;
    private static final byte STUCK = -1;

    private final int fitted;

    /** One more than the index of the shortest lead that was surprised, or one of the two marks above. */
    private final byte[] causes;

    private final double[] errors;
    private final float[] excesses;

    /** The slots of incidents, from the first that led up to a surprise until the metric was back. */
    private final BitSet away = new BitSet();

    /** For each slot after the fit, the highest floor of any lead on the side of its remainder. */
    private final double[] heldOutLimits;

    private Surprises(Fit fit, Arena kept) {
        fitted = fit.fitted();
        causes = kept.bytes(fit.size());
        errors = kept.doubles(fit.size());
        excesses = kept.floats(fit.size());
        heldOutLimits = kept.doubles(fit.size() - fit.fitted());
    }

    /**
     * Replays the series as it arrived. The memory of the result stays reserved.
     *
     * @param floor the smallest sigma that the series can be said to have
     */
    static Surprises of(Fit fit, double floor, Budget budget) {
        budget.spend(FIXED_WORK + WORK * fit.size());
        Surprises found = new Surprises(fit, new Arena(budget));
        try (Arena arena = new Arena(budget)) {
            Adjusted series = new Adjusted(fit, arena);
            Levels levels = new Levels(series.values, arena);
            Forecaster forecaster = new Forecaster(series, levels, floor, arena);
            for (Lead lead : LEADS) {
                budget.checkCancelled();
                if (forecaster.hasHistoryFor(lead)) {
                    long bytes = Math.min(LEAD_BYTES, LEAD_BYTES_PER_SLOT * fit.size());
                    arena.reserve(bytes);
                    forecaster.judge(lead, found);
                    arena.release(bytes);
                }
            }
            Stuck.find(series, found);
            Incidents.follow(series, levels, found, budget);
        }
        return found;
    }

    /** The first lead to be surprised names the cause, and the most surprised one sets the excess. */
    void add(int slot, Lead lead, double error, double excess) {
        if (causes[slot] == NONE) {
            causes[slot] = (byte) (LEADS.indexOf(lead) + 1);
            errors[slot] = error;
        }
        if (errors[slot] * error > 0) {
            raiseExcess(slot, excess);
        }
    }

    void addStuck(int slot, double excess) {
        if (causes[slot] == NONE) {
            causes[slot] = STUCK;
            raiseExcess(slot, excess);
        }
    }

    private void raiseExcess(int slot, double excess) {
        excesses[slot] = Math.max(excesses[slot], Math.min(Float.MAX_VALUE, Math.nextUp((float) excess)));
    }

    void remove(int slot) {
        causes[slot] = NONE;
        errors[slot] = 0;
        excesses[slot] = 0;
    }

    /** Both ends are included. */
    void markAway(int first, int last) {
        away.set(first, last + 1);
    }

    /** The first slot of the incident around a surprise. */
    int incidentStart(int slot) {
        return away.previousClearBit(slot) + 1;
    }

    /** The slot after its last. */
    int incidentEnd(int slot) {
        return away.nextClearBit(slot);
    }

    /** Notes one lead's floor for a slot, on the side of its remainder, in case it is held out. */
    void compareHeldOut(int slot, double limit) {
        if (slot >= fitted) {
            heldOutLimits[slot - fitted] = Math.max(heldOutLimits[slot - fitted], limit);
        }
    }

    /** Whether a slot is held out, and further from its forecast than is noise or routine at any lead. */
    boolean staysAway(int slot, double remainder) {
        return slot >= fitted && Math.abs(remainder) > heldOutLimits[slot - fitted];
    }

    /** The first slot from {@code from} on that is a surprise or stuck, or the number of slots. */
    int next(int from) {
        int slot = from;
        while (slot < causes.length && causes[slot] == NONE) {
            slot++;
        }
        return slot;
    }

    boolean stuck(int slot) {
        return causes[slot] == STUCK;
    }

    /** Null unless the value was unusually far from a forecast. */
    @Nullable
    Lead lead(int slot) {
        return causes[slot] > 0 ? LEADS.get(causes[slot] - 1) : null;
    }

    /** The signed distance from that forecast, else 0. */
    double error(int slot) {
        return errors[slot];
    }

    int side(int slot) {
        return (int) Math.signum(errors[slot]);
    }

    /** How many times its limit the surprise was, else 0. */
    double excess(int slot) {
        return excesses[slot];
    }
}
