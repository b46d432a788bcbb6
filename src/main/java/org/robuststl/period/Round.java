package org.robuststl.period;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.period.Evidence.Verdict;
import org.robuststl.period.Spectrum.Peak;
import org.robuststl.support.Budget;

/** The search for one more period in a series from which those already found have been taken out. */
final class Round {
    private static final int PEAKS = 3;
    /** A peak is tested if it scores at least this share of the best one. */
    private static final double CONTENDER = 0.4;
    /** With fewer cycles than this the harmonics are their own background, and the spectrum may miss them. */
    private static final int FEW_CYCLES = 16;
    /** A period is tuned if it has this share of the evidence that it needs. */
    private static final double PROMISING = 0.4;

    private static final int MAX_MOVES = 24;

    private final int length;
    private final Prior prior;
    private final List<Integer> found;
    private final Spectrum spectrum;
    private final Evidence evidence;

    Round(double[] x, double features, List<Integer> found, Prior prior, Fourier fourier, Budget budget) {
        this.length = x.length;
        this.prior = prior;
        this.found = found;
        double[] filled = x.clone();
        Folding.fillGaps(filled);
        Folding.removeLine(filled);
        spectrum = new Spectrum(filled, fourier);
        evidence = new Evidence(x, filled, features, found, fourier, budget);
    }

    Spectrum spectrum() {
        return spectrum;
    }

    /**
     * The best period whose season has at least that variance, or null.
     *
     * @param recurring a period that is known from its outliers, or 0
     */
    @Nullable
    Verdict next(int recurring, double leastVariance) {
        Verdict best = recurring > 0 ? evidence.of(recurring) : strongest(leastVariance);
        if (best == null) {
            return null;
        }
        // The shorter season goes first, so that the longer one must add something of its own.
        int inner = spectrum.innermost(best.period(), found);
        if (inner < best.period()) {
            Verdict shorter = tune(inner);
            if (margin(shorter) > 0 && shorter.variance() > leastVariance) {
                return shorter;
            }
        }
        return best;
    }

    private @Nullable Verdict strongest(double leastVariance) {
        Verdict best = null;
        for (int period : candidates()) {
            Verdict verdict =
                    prior.isCalendar(period) && margin(evidence.of(period)) <= 0 ? evidence.of(period) : tune(period);
            if (margin(verdict) > (best == null ? 0 : margin(best)) && verdict.variance() > leastVariance) {
                best = verdict;
            }
        }
        if (best != null) {
            int fundamental = spectrum.fundamental(best.period());
            if (fundamental > best.period() && margin(tune(fundamental)) > 0) {
                return tune(fundamental);
            }
        }
        return best;
    }

    private List<Integer> candidates() {
        List<Integer> periods = new ArrayList<>();
        List<Peak> peaks = spectrum.peaks(PEAKS, found);
        for (Peak peak : peaks) {
            if (peak.score() > CONTENDER * peaks.get(0).score()) {
                periods.add(peak.period());
            }
        }
        for (int period : prior.calendar()) {
            if (period <= length / 2 && (length / period < FEW_CYCLES || spectrum.score(period, found) > 0.7)) {
                periods.add(period);
            }
        }
        return periods;
    }

    /** Climbs to the best whole number nearby, then lets a customary one win a close contest. */
    private Verdict tune(int start) {
        Verdict best = evidence.of(start);
        // Beyond this the last cycle would be a third of a cycle out of step with the first.
        int reach = (int) ((double) start * start / length / 3 + 0.5);
        if (reach == 0 || best.nats() < PROMISING * prior.required(start)) {
            return best;
        }
        int step = Spectrum.resolution(start, length);
        for (int moves = 0; step > 0 && moves < MAX_MOVES; moves++) {
            int from = best.period();
            for (int period = from - step; period <= from + step; period += 2 * step) {
                if (fits(period)
                        && Math.abs(period - start) <= reach
                        && evidence.of(period).nats() > best.nats()) {
                    best = evidence.of(period);
                }
            }
            step = best.period() == from ? step / 2 : step;
        }
        int peak = best.period();
        for (int period = peak - reach; period <= peak + reach; period++) {
            boolean near = 3 * Math.abs(period - peak) <= reach + 2 || prior.isCalendar(period);
            if (near && fits(period) && prior.bonus(period) > 0 && merit(evidence.of(period)) > merit(best)) {
                best = evidence.of(period);
            }
        }
        return best;
    }

    private boolean fits(int period) {
        return period >= 2 && period <= length / 2;
    }

    private double merit(Verdict verdict) {
        return verdict.nats() + prior.bonus(verdict.period());
    }

    private double margin(Verdict verdict) {
        return verdict.nats() - prior.required(verdict.period());
    }
}
