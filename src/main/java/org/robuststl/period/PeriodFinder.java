package org.robuststl.period;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.period.Evidence.Verdict;
import org.robuststl.support.Budget;

/** Finds the periods of a series one at a time, taking each season out before it looks for the next. */
public final class PeriodFinder {
    private static final int MAX_PERIODS = 3;
    private static final int MAX_ROUNDS = 5;
    /** A season with less than this share of the noise's variance is not worth fitting, however certain it is. */
    private static final double SHARE_OF_NOISE = 0.02;
    /** Nor is one with less than this share of another season's. */
    private static final double SHARE_OF_SEASON = 0.002;
    /** Fewer steps than this are changes of level; more may be the edges of a season. */
    private static final int FEWEST_EDGES = 4;
    /** A half or a third of a period is its shape, such as two rush hours in a day, unless the calendar names it. */
    private static final int FEWEST_INNER_CYCLES = 4;

    private static final int BYTES_PER_SLOT = 200;
    private static final int WORK_PER_SLOT = 60;

    private final Prior prior;
    private final Fourier fourier;
    private final Budget budget;
    private final double features;
    private final List<Integer> found = new ArrayList<>();
    private double leastVariance;
    private int recurring;
    private @Nullable Spectrum whole;

    private PeriodFinder(Cleaner cleaner, int length, int[] calendarPeriods, Budget budget) {
        this.budget = budget;
        prior = new Prior(calendarPeriods, length);
        fourier = new Fourier(Spectrum.sizeFor(length));
        features = cleaner.features();
        leastVariance = SHARE_OF_NOISE * cleaner.noiseVariance();
        recurring = Recurrence.find(cleaner, length, prior);
    }

    /**
     * The periods in slots, ascending and perhaps none. Each has at least two cycles in the series.
     *
     * @param y at most 1 in size, with NaN for a gap
     * @param calendarPeriods periods that need less evidence and win close contests, such as the day and the week
     */
    public static int[] find(double[] y, int[] calendarPeriods, Budget budget) {
        long bytes = (long) BYTES_PER_SLOT * y.length;
        budget.spend((long) WORK_PER_SLOT * y.length);
        budget.reserve(bytes);
        Cleaner cleaner = new Cleaner(y);
        int[] periods = {};
        if (y.length >= 4 && cleaner.features() > 0) {
            PeriodFinder finder = new PeriodFinder(cleaner, y.length, calendarPeriods, budget);
            double[] withSteps = cleaner.series();
            int steps = cleaner.removeSteps();
            if (steps == 0 || steps >= FEWEST_EDGES) {
                finder.search(withSteps);
            }
            if (steps > 0) {
                finder.search(cleaner.series());
            }
            periods = finder.seasons();
        }
        budget.release(bytes);
        return periods;
    }

    private void search(double[] x) {
        found.forEach(period -> Folding.removeSeason(x, period));
        while (found.size() < MAX_ROUNDS) {
            budget.spend((long) WORK_PER_SLOT * x.length);
            budget.checkCancelled();
            Round round = new Round(x, features, found, prior, fourier, budget);
            whole = found.isEmpty() ? round.spectrum() : whole;
            Verdict next = round.next(recurring, leastVariance);
            if (next == null) {
                return;
            }
            found.add(next.period());
            recurring = next.period() == recurring || recurring % next.period() == 0 ? 0 : recurring;
            leastVariance = Math.max(leastVariance, SHARE_OF_SEASON * next.variance());
            Folding.removeSeason(x, next.period());
        }
    }

    private int[] seasons() {
        return found.stream()
                .filter(period -> found.stream().noneMatch(longer -> isHarmonic(period, longer)))
                .distinct()
                .limit(MAX_PERIODS)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }

    private boolean isHarmonic(int period, int longer) {
        if (whole == null || longer <= period || !whole.divides(period, longer)) {
            return false;
        }
        boolean fewCycles = longer < (FEWEST_INNER_CYCLES - 0.5) * period && !prior.isCalendar(period);
        return fewCycles || !whole.standsOut(period, longer);
    }
}
