package org.robuststl.detect;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.robuststl.series.GappedSeries;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;
import org.robuststl.support.Wording;

/**
 * The observed values, without gaps, less a steady slope and less what the other cycles did at the same phase. No value
 * has a say in its own season, so a season that fails to arrive cannot be explained away.
 */
final class Adjusted {
    /** With fewer cycles one strange cycle echoes in the others, so a shorter period is preferred. */
    private static final int ENOUGH_CYCLES = 4;

    /** The steady slope is the median of the trend's slopes in this many stretches. */
    private static final int STRETCHES = 7;

    static final int DAYS_IN_A_WEEK = 7;

    final Fit fit;
    final int[] slots;
    final double[] values;

    /** How many of the values were fitted. Only they show what is normal. */
    final int history;

    /** The period by which noise and habits repeat, as an index of the fit's periods; or -1. */
    private final int main;

    Adjusted(Fit fit, Arena arena) {
        this.fit = fit;
        slots = GappedSeries.of(fit.values(), arena).slots();
        history = indexOf(fit.fitted());
        values = arena.doubles(slots.length);
        int[] periods = fit.periods();
        int span = slots[history - 1] - slots[0] + 1;
        int used = periods.length;
        while (used > 1 && span / periods[used - 1] < ENOUGH_CYCLES) {
            used--;
        }
        int longest = used - 1;
        main = IntStream.range(0, used)
                .filter(which -> (long) DAYS_IN_A_WEEK * periods[which] == periods[longest])
                .findFirst()
                .orElse(longest);
        Vectors.gather(fit.values(), slots, values);
        add(-1, fit.trend());
        // Each season is measured without the longer ones: their fit stands in for them until it is their turn.
        for (int which = 1; which < used; which++) {
            addFitted(which, -1);
        }
        for (int which = 0; which < used; which++) {
            addFitted(which, which > 0 ? 1 : 0);
            subtractOtherCycles(which, arena);
        }
        addTrendLess(steadySlope());
    }

    private void addTrendLess(double slope) {
        for (int i = 0; i < values.length; i++) {
            values[i] += fit.trend()[slots[i]] - slope * slots[i];
        }
    }

    /** The first value in that slot or after it. */
    int indexOf(int slot) {
        // Only the gaps can have moved it from the place of its slot.
        int from = Math.max(0, Math.min(slots.length, slot - (fit.size() - slots.length)));
        int at = Arrays.binarySearch(slots, from, Math.max(from, Math.min(slots.length, slot)), slot);
        return at < 0 ? -at - 1 : at;
    }

    /** The period by which noise and habits repeat, such as the day rather than the week; or 0. */
    int period() {
        return main < 0 ? 0 : fit.periods()[main];
    }

    /** Where a value lies on the clock of {@link #period}. */
    int place(int i) {
        return fit.seasonPlaces()[main][slots[i]];
    }

    /** The slot that many cycles before a value, by the clock of {@link #period}. It may be negative. */
    int cyclesBefore(int i, int cycles) {
        int[] places = fit.seasonPlaces()[main];
        int slot = slots[i] - cycles * period();
        return slot < 0 ? slot : slot + places[slots[i]] - cycles * period() - places[slot];
    }

    String describe(int i) {
        return Wording.bucket(slots[i], fit.size());
    }

    /** A value as it came. */
    double raw(int i) {
        return fit.values()[slots[i]];
    }

    private void addFitted(int which, int factor) {
        if (factor != 0 && which < fit.seasons().length) {
            add(factor, fit.seasons()[which]);
        }
    }

    private void add(double factor, double[] bySlot) {
        for (int i = 0; i < values.length; i++) {
            values[i] += factor * bySlot[slots[i]];
        }
    }

    private void subtractOtherCycles(int which, Arena outer) {
        try (Arena arena = new Arena(outer)) {
            // Each phase is a list, newest value first.
            int[] newest = arena.ints(fit.periods()[which]);
            int[] previous = arena.ints(values.length);
            double[] sorted = arena.doubles(history);
            link(fit.phases(which, arena), newest, previous);
            for (int first : newest) {
                subtractOthers(first, previous, sorted);
            }
        }
    }

    private void link(int[] phases, int[] newest, int[] previous) {
        Arrays.fill(newest, -1);
        for (int i = 0; i < values.length; i++) {
            previous[i] = newest[phases[slots[i]]];
            newest[phases[slots[i]]] = i;
        }
    }

    private void subtractOthers(int first, int[] previous, double[] sorted) {
        int count = 0;
        for (int i = first; i >= 0; i = previous[i]) {
            if (i < history) {
                sorted[count++] = values[i];
            }
        }
        // Only the middle three are read.
        int middle = count / 2;
        if (middle > 0) {
            Quantiles.select(sorted, count, middle);
            sorted[middle - 1] = Quantiles.greatest(sorted, 0, middle);
            if (count % 2 == 1) {
                sorted[middle + 1] = Quantiles.least(sorted, middle + 1, count);
            }
        }
        for (int i = first; i >= 0; i = previous[i]) {
            values[i] -= medianWithout(i < history ? values[i] : Double.NaN, sorted, count, i);
        }
    }

    /** The median of {@code sorted[0, count)} without one of them, or of all for NaN; if none is left, what leaves the fit's remainder. */
    private double medianWithout(double own, double[] sorted, int count, int i) {
        int others = Double.isNaN(own) ? count : count - 1;
        if (others == 0) {
            return values[i] - fit.remainder(slots[i]);
        }
        int low = (others - 1) / 2;
        int high = others / 2;
        return (sorted[own <= sorted[low] ? low + 1 : low] + sorted[own <= sorted[high] ? high + 1 : high]) / 2;
    }

    private double steadySlope() {
        int length = (slots[history - 1] - slots[0]) / STRETCHES;
        double[] slopes = new double[STRETCHES];
        for (int k = 0, from = slots[0]; k < STRETCHES && length > 0; k++, from += length) {
            slopes[k] = (fit.trend()[from + length] - fit.trend()[from]) / length;
        }
        return Quantiles.median(slopes, STRETCHES);
    }
}
