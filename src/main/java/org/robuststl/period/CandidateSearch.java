package org.robuststl.period;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.period.HarmonicFTest.Result;
import org.robuststl.period.OutlierTiming.Schedule;
import org.robuststl.period.Periodogram.Peak;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Wording;

/** The search for one more period in a series from which those already found have been taken out. */
final class CandidateSearch {
    private static final int PEAKS = 3;
    /** A peak is tested if it scores at least this share of the best one. */
    private static final double CONTENDER = 0.4;

    /** A calendar period is tested from this score, which noise reaches one time in ten. */
    private static final double CALENDAR_SCORE = 0.6;
    /** A period is tuned if it has this share of the evidence that it needs. */
    private static final double PROMISING = 0.4;

    /** A multiple replaces a period if its season has this many times the variance and this share of the evidence. */
    private static final double MORE = 1.25;

    private static final double AS_MUCH = 0.65;
    /** From this score of its own harmonics, their variance does not matter. */
    private static final double UNMISTAKABLE = 4;

    /** Within this share of a calendar period, the head start of that period counts so many times. */
    private static final double NEAR = 0.03;

    private static final double NEAR_BONUS = 2;

    private static final int MAX_MOVES = 24;
    /** Fewer cycles say nothing about how much they shift. */
    private static final int FEWEST_TO_SLIP = 5;

    private final int length;
    private final Prior prior;
    private final List<Integer> found;
    private final Periodogram spectrum;
    private final HarmonicFTest fTest;
    private final int mostAlike;
    private final Budget budget;

    /** The periodogram lives in {@code spectra}, as it may outlast the search. */
    CandidateSearch(
            double[] x,
            double effectiveSize,
            List<Integer> found,
            Prior prior,
            Fourier fourier,
            Arena arena,
            Arena spectra) {
        this.length = x.length;
        this.prior = prior;
        this.found = found;
        budget = arena;
        double[] filled = arena.copyOf(x);
        Lines.fillGaps(filled);
        Lines.removeLine(filled);
        spectrum = new Periodogram(filled, prior, fourier, spectra);
        mostAlike = Variogram.bestLag(filled);
        fTest = new HarmonicFTest(x, filled, effectiveSize, found, fourier, arena);
    }

    Periodogram spectrum() {
        return spectrum;
    }

    /**
     * The best period whose season has at least that variance, or null.
     *
     * @param recurring a period that is known from its outliers, if any
     * @param whole the spectrum before any season was taken out
     */
    @Nullable
    Result next(@Nullable Schedule recurring, double leastVariance, Periodogram whole) {
        Result best;
        if (recurring == null) {
            best = strongest(leastVariance);
        } else {
            budget.explain(() -> "outliers recur every " + recurring.period() + " buckets");
            best = fTest.of(recurring.period());
            best = recurring.punctual() || margin(best) <= 0 ? best : tune(best.period());
        }
        return best == null ? null : innermost(best, recurring != null && recurring.tall(), leastVariance, whole);
    }

    private @Nullable Result strongest(double leastVariance) {
        Result best = null;
        for (int period : candidates()) {
            // Multiples and small divisors of the leader get their turn below, or in a later round.
            if ((best != null && areRelated(best.period(), period))
                    || (!found.isEmpty() && prior.hasTooFewCycles(period))) {
                continue;
            }
            Result result = tune(period);
            budget.explain(() -> "tried a period of " + result.period() + " buckets: evidence "
                    + Wording.number(result.nats()) + ", of " + Wording.number(prior.required(result.period()))
                    + " needed" + (result.variance() > leastVariance ? "" : "; its season is too small to fit"));
            if (margin(result) > (best == null ? 0 : margin(best)) && result.variance() > leastVariance) {
                best = result;
            }
        }
        for (int times = 2; best != null && times < Prior.FEWEST_INNER_CYCLES; times++) {
            int longer = best.period() * times;
            if (fits(longer) && isShapeOf(best, longer) && tune(longer).period() > best.period()) {
                best = tune(longer);
                times = 1;
            }
        }
        return best;
    }

    private boolean areRelated(int leader, int other) {
        return 2 * other > 3 * leader
                ? spectrum.divides(leader, other)
                : leader >= Prior.FEWEST_INNER_CYCLES * other && spectrum.divides(other, leader);
    }

    /** Whether the longer period has harmonics of its own, and they are a good part of its season. */
    private boolean isShapeOf(Result shorter, int longer) {
        List<Integer> besides = new ArrayList<>(found);
        besides.add(shorter.period());
        double score = spectrum.score(longer, besides);
        if (score > 1
                && prior.isCalendar(longer)
                && !prior.isCalendar(shorter.period())
                && margin(fTest.besides(besides, longer)) > 0) {
            return true;
        }
        return score > 1
                && (score > UNMISTAKABLE || tune(longer).variance() > MORE * shorter.variance())
                && tune(longer).fit() > AS_MUCH * shorter.fit();
    }

    /** A shorter season goes first, so that the longer one has to add something of its own in a later round. */
    private Result innermost(Result outer, boolean certain, double leastVariance, Periodogram whole) {
        for (int period : whole.standingOut(outer.period(), found)) {
            Result inner = tune(period);
            boolean itsOwn = prior.mayNest(inner.period(), outer.period());
            if (inner.period() < outer.period()
                    && margin(inner) > 0
                    && inner.variance() > leastVariance
                    && (itsOwn || (!certain && !isShapeOf(inner, outer.period())))) {
                return innermost(inner, false, leastVariance, whole);
            }
        }
        return outer;
    }

    private List<Integer> candidates() {
        List<Integer> periods = new ArrayList<>();
        List<Peak> peaks = spectrum.peaks(PEAKS, found);
        for (Peak peak : peaks) {
            if (peak.score() > CONTENDER * peaks.get(0).score()) {
                periods.add(peak.period());
            }
        }
        if (mostAlike > 0) {
            periods.add(mostAlike);
        }
        for (int period : prior.calendar()) {
            if (period <= length / 2
                    && (length / period < Variogram.MOST_CYCLES || spectrum.score(period, found) > CALENDAR_SCORE)) {
                periods.add(period);
            }
        }
        return periods;
    }

    /** Climbs to the best whole number nearby, then lets a calendar or round period win a close contest. */
    private Result tune(int start) {
        Result best = fTest.of(start);
        // Beyond this the last cycle would be a third of a cycle out of step with the first.
        int reach = (int) ((double) start * start / length / 3 + 0.5);
        if (reach == 0 || best.fit() < PROMISING * prior.required(start)) {
            return best;
        }
        int step = Math.max(1, reach / 4);
        for (int moves = 0; step > 0 && moves < MAX_MOVES; moves++) {
            int from = best.period();
            for (int period = from - step; period <= from + step; period += 2 * step) {
                if (fits(period)
                        && Math.abs(period - start) <= 2 * reach
                        && fTest.of(period).fit() > best.fit()) {
                    best = fTest.of(period);
                }
            }
            step = best.period() == from ? step / 2 : step;
        }
        return preferFavoured(best, reach);
    }

    /** The nearest favoured period on either side, or one of the calendar's, if the data does not rule it out. */
    private Result preferFavoured(Result peak, int reach) {
        Result best = peak;
        double ownBonus = prior.bonus(peak.period(), reach);
        double bestMerit = peak.fit() + ownBonus;
        for (int side = -1; side <= 1; side += 2) {
            double toBeat = ownBonus;
            for (int away = 1; away <= reach && fits(peak.period() + side * away); away++) {
                int period = peak.period() + side * away;
                double bonus = prior.bonus(period, reach);
                if (bonus > toBeat + 1) {
                    toBeat = bonus;
                    double loss = peak.fit() - fTest.of(period).fit();
                    if (prior.isCalendar(period) && away <= NEAR * period) {
                        bonus *= NEAR_BONUS;
                    }
                    if (loss > 0 && length / period >= FEWEST_TO_SLIP) {
                        // Harmonics overcount cycles that shift at random, and a step hides a slip from them.
                        loss /= Math.max(1, peak.harmonics());
                        loss = loss < bonus ? Math.max(loss, fTest.slip(period)) : loss;
                    }
                    double merit = peak.fit() + bonus - loss;
                    if (merit > bestMerit) {
                        best = fTest.of(period);
                        bestMerit = merit;
                    }
                }
            }
        }
        return best;
    }

    private boolean fits(int period) {
        return period >= 2 && period <= length / 2;
    }

    private double margin(Result result) {
        return result.nats() - prior.required(result.period());
    }
}
