package org.robuststl.period;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.period.HarmonicFTest.Result;
import org.robuststl.period.OutlierTiming.Schedule;
import org.robuststl.series.Preconditions;
import org.robuststl.support.Arena;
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

    private static final int WORK_PER_BUCKET = 45;

    private final Prior prior;
    private final Fourier fourier;
    private final Arena arena;
    private final double effectiveSize;
    private final List<Integer> found = new ArrayList<>();
    private double leastVariance;
    private @Nullable Schedule recurring;
    private @Nullable Periodogram whole;

    private PeriodFinder(Cleaner cleaner, int length, int[] calendarPeriods, Arena arena) {
        this.arena = arena;
        prior = new Prior(calendarPeriods, length);
        fourier = new Fourier(Periodogram.sizeFor(length), arena);
        effectiveSize = cleaner.effectiveSize();
        leastVariance = SHARE_OF_NOISE * cleaner.noiseVariance();
        recurring = OutlierTiming.find(cleaner, length, prior, arena);
    }

    /**
     * The periods in buckets, ascending and perhaps none. Each has at least two cycles in the series.
     *
     * @param y at most 1 in size, with NaN for a gap
     * @param calendarPeriods periods that need less evidence and win close contests, such as the day and the week
     */
    public static int[] find(double[] y, int[] calendarPeriods, Budget budget) {
        Preconditions.checkFinite(y);
        Preconditions.checkPeriods(
                "calendarPeriods",
                Arrays.stream(calendarPeriods).sorted().distinct().toArray());
        budget.spend((long) WORK_PER_BUCKET * y.length);
        try (Arena arena = new Arena(budget)) {
            Cleaner cleaner = new Cleaner(y, arena);
            arena.checkCancelled();
            if (y.length < 4 || !(cleaner.effectiveSize() > 0)) {
                return new int[0];
            }
            PeriodFinder finder = new PeriodFinder(cleaner, y.length, calendarPeriods, arena);
            // If most jumps are a season's edges, their median leaves those whole and makes the others no larger.
            double edge = cleaner.medianJump(FEWEST_EDGES, arena);
            finder.search(cleaner.series(edge, arena));
            double[] levelled = cleaner.series(0, arena);
            int steps = cleaner.removeSteps(levelled, arena);
            if (steps > 0 || (edge > 0 && finder.found.isEmpty())) {
                finder.search(levelled);
            }
            return finder.seasons();
        }
    }

    private void search(double[] x) {
        found.forEach(period -> takeOut(x, period));
        while (found.size() < MAX_ROUNDS) {
            Result next = next(x);
            if (next == null) {
                return;
            }
            found.add(next.period());
            // The schedule waits for the next round if a season within it went first.
            recurring = recurring != null
                            && recurring.tall()
                            && next.period() * Prior.FEWEST_INNER_CYCLES <= recurring.period()
                    ? recurring
                    : null;
            leastVariance = Math.max(leastVariance, SHARE_OF_SEASON * next.variance());
            takeOut(x, next.period());
        }
    }

    private @Nullable Result next(double[] x) {
        arena.spend((long) WORK_PER_BUCKET * x.length);
        arena.checkCancelled();
        try (Arena round = new Arena(arena)) {
            CandidateSearch search = new CandidateSearch(
                    x, effectiveSize, found, prior, fourier, round, found.isEmpty() ? arena : round);
            whole = whole == null || found.isEmpty() ? search.spectrum() : whole;
            return search.next(recurring, leastVariance, whole);
        }
    }

    private void takeOut(double[] x, int period) {
        try (Arena passing = new Arena(arena)) {
            new MeanCycle(x, period, passing).subtract(x, x);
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
        return !prior.mayNest(period, longer) || !whole.standsOut(period, longer);
    }
}
