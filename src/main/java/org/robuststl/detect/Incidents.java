package org.robuststl.detect;

import org.robuststl.support.Budget;
import org.robuststl.support.Wording;

/**
 * Follows each surprise for as long as the metric stays away from where it was. It drops the surprises that are only the
 * way back: errors that resume after a pause are no rise.
 */
final class Incidents {
    /** A new level is the normal one after this share of the history: four days of fourteen. */
    private static final double LONGEST = 0.3;

    private final Adjusted series;
    private final Levels levels;
    private final Surprises found;
    private final Budget budget;

    /** The incident in hand: its side or 0, its first surprise, the last value that was away, and what it left. */
    private int side;

    private int began;
    private int lastAway;
    private double before;
    private double depth;

    private Incidents(Adjusted series, Levels levels, Surprises found, Budget budget) {
        this.series = series;
        this.levels = levels;
        this.found = found;
        this.budget = budget;
    }

    static void follow(Adjusted series, Levels levels, Surprises found, Budget budget) {
        Incidents walk = new Incidents(series, levels, found, budget);
        for (int i = 0; i < series.values.length; i++) {
            walk.step(i);
        }
    }

    private void step(int i) {
        // Forecasts have learnt the incident's level for as long as it lasted, and take as long to forget it.
        if (side != 0 && (i - lastAway > lastAway - began + 1 || i - began > LONGEST * series.history)) {
            side = 0;
        }
        int slot = series.slots[i];
        Lead lead = found.lead(slot);
        if (lead != null && found.side(slot) == -side && isWayBack(i, lead)) {
            found.remove(slot);
            int start = began;
            if (i >= series.values.length - Wording.NEWEST) {
                budget.explain(() ->
                        series.describe(i) + " is only the way back from what began in " + series.describe(start));
            }
        } else if (lead != null) {
            found.markAway(series.slots[i - lead.values + 1], slot);
            if (found.side(slot) != side) {
                side = found.side(slot);
                began = i;
                lastAway = i;
                before = levels.at(lead.steadyScale)[i - lead.values];
            }
            // The median of three, once there is one: a spike within an incident does not deepen it.
            depth = i == began ? Math.abs(found.error(slot)) : Math.max(depth, side * (levels.at(1)[i] - before));
        }
        if (side != 0 && side * (series.values[i] - before) > depth / 2) {
            found.markAway(series.slots[lastAway], slot);
            lastAway = i;
        }
    }

    /** It is no overshoot, no spike that is undone, and no jolt that leaves most of the way still to go. */
    private boolean isWayBack(int i, Lead lead) {
        int slot = series.slots[i];
        double size = Math.abs(found.error(slot));
        double left = side * (series.values[i] - before);
        boolean jolt = lead == Lead.NEXT && left > size && side * (series.raw(i - 1) - series.raw(i)) > size / 2;
        boolean remembered = i - lastAway <= lead.memory();
        return remembered
                && -left < Math.max(size / found.excess(slot), depth / 2)
                && !jolt
                && !isUndone(i, lead, size);
    }

    /** Whether a sudden change is half gone within a few values, and the incident goes on. */
    private boolean isUndone(int i, Lead lead, double size) {
        int later = Math.min(series.values.length - 1, i + Lead.SHORT.values);
        double away = Math.min(side * (series.values[later] - before), side * (levels.at(1)[later] - before));
        return !lead.isSlow() && away > Math.max(depth / 2, side * (series.values[i] - before) + size / 2);
    }
}
