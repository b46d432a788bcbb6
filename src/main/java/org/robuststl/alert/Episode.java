package org.robuststl.alert;

import java.util.ArrayList;
import java.util.List;

/** One incident while it is followed, value by value. Nothing that it decides at a value depends on a later one. */
final class Episode {
    /** The log odds grow by this much for each factor of e in length, times the deviation as a share of the level. */
    private static final double DURATION = 0.8;

    /** A value is back once it is under half as far away as the incident was, and within this many usual errors. */
    static final double USUAL_ERRORS = 2;

    /** Or under this share of the incident's depth, however unusual that still is. */
    private static final double RESIDUE = 0.2;

    /** Recovery takes this many values in a row that are back, and up to twice as many after a long incident. */
    private static final int CONFIRMING = 3;

    private static final int LONG_PER_CONFIRMING = 8;

    /** It has grown plainly worse at this many times the deviation. */
    private static final double WORSE = 2;

    /** Or if its severity was under this, and rises by so much at once. */
    private static final double BARELY = 35;

    private static final double ESCALATION = 15;

    /** A worsening is measured from the worst of this many values. */
    private static final int LATELY = 12;

    private final Candidates all;
    private final Observed series;
    private final Policy policy;
    private final Weights weights;
    private final Counterfactual expected;
    private final Candidate first;
    private final List<Integer> pages = new ArrayList<>();
    final int start;

    Incident.State state = Incident.State.OPEN;
    int lastAway;
    private int settled = -1;
    private int worst;
    private double worstDeviation = Double.NEGATIVE_INFINITY;
    private int lastPage;
    private int away;
    private int back;
    private double sumOfDeviations;
    private double sumOfExpected;
    private boolean largeEnough;
    private Candidate strongest;
    private double logOdds;
    private double sumOfShares;
    private double durationFactor;
    private double severity;

    Episode(Candidates all, Policy policy, Weights weights, Counterfactual expected, Candidate first, int start) {
        this.all = all;
        series = all.series;
        this.policy = policy;
        this.weights = weights;
        this.expected = expected;
        this.first = first;
        this.start = start;
        strongest = first;
        logOdds = weights.logOdds(first);
        worst = start;
        for (int i = start; i <= first.index(); i++) {
            addAway(i);
        }
        recognise(first.index());
    }

    int side() {
        return first.side();
    }

    /** How far a value lies above what was expected. */
    double error(int i) {
        return series.values[i] - expected.at(i);
    }

    /** The same, if the values just before it had been on their way already. */
    double errorFromLongRun(int i) {
        return series.values[i] - expected.longRun(i);
    }

    /** The error on the incident's side. */
    double deviation(int i) {
        return onItsSide(error(i));
    }

    private double onItsSide(double error) {
        return side() == 0 ? Math.abs(error) : side() * error;
    }

    /** How far away a value would be if the incident went on as it has: by as much, or by the same share if that is less. */
    double depth(int i) {
        double depth = Math.max(0, sumOfDeviations / away);
        double scaled = (expected.at(i) - series.zero()) * away / sumOfExpected;
        return scaled < 1 && scaled >= 0 ? depth * scaled : depth;
    }

    private void addAway(int i) {
        double usual = expected.at(i);
        double deviation = onItsSide(series.values[i] - usual);
        away++;
        back = 0;
        lastAway = i;
        sumOfDeviations += deviation;
        sumOfExpected += usual - series.zero();
        sumOfShares += series.relativeSize(i, side() * Math.max(0, deviation));
        if (i > first.index()) {
            double length = StrictMath.log(away - (first.index() - start));
            durationFactor = Math.max(durationFactor, DURATION * length * sumOfShares / away);
        }
        severity = weights.severity(logOdds + durationFactor);
        if (deviation > worstDeviation) {
            worst = i;
            worstDeviation = deviation;
        }
        largeEnough |= policy.minChange().matters(series.buckets[i], usual);
    }

    /** Takes the next value. */
    void follow(int i) {
        boolean heldOut = start >= series.fitted;
        if (isAway(i)) {
            if (series.buckets[i] - series.buckets[start] >= policy.acceptAfter() && !heldOut) {
                settle(Incident.State.ACCEPTED, i);
            } else {
                addAway(i);
                recognise(i);
            }
        } else if (couldTell(i) && ++back >= CONFIRMING + Math.min(CONFIRMING, away / LONG_PER_CONFIRMING)) {
            settle(Incident.State.RECOVERED, i);
        }
    }

    private boolean isAway(int i) {
        return switch (first.cause()) {
            case FROZEN_VALUE -> series.values[i] == series.values[start];
            case BROKEN_BOUND -> side() * series.beyondBounds(i) > 0;
            case FORECAST_ERROR -> {
                double usual = USUAL_ERRORS * all.usualError(i, i - start + 1);
                double depth = depth(i);
                yield deviation(i) > Math.max(RESIDUE * depth, Math.min(depth / 2, usual));
            }
        };
    }

    /** A dead site looks healthy at an hour when it is idle anyway. */
    private boolean couldTell(int i) {
        return first.cause() != Candidate.Cause.FORECAST_ERROR
                || depth(i) >= Math.min(sumOfDeviations / away / 2, 2 * all.usualError(i, 1))
                || deviation(i) < -all.usualError(i, 1);
    }

    void settle(Incident.State how, int i) {
        state = how;
        settled = i;
    }

    /** Takes a candidate at the value that was followed last. */
    void add(Candidate candidate) {
        int i = candidate.index();
        if (lastAway != i) {
            return;
        }
        double odds = weights.logOdds(candidate);
        double own = weights.severity(odds);
        // A barely minor start may have been just under the limit in the run that saw it, and never have paged.
        boolean escalates = severity < BARELY && own >= severity + ESCALATION;
        if (odds > logOdds) {
            logOdds = odds;
            strongest = candidate;
            severity = weights.severity(logOdds + durationFactor);
        }
        if (!pages.isEmpty() && lastPage < i && own >= policy.minSeverity() && (escalates || isWorse(candidate))) {
            page(i);
        }
        recognise(i);
    }

    /**
     * A sudden error must exceed all recent deviations by itself: erratic values double now and then, but not in one step. A
     * slow one must have doubled since just after the last page, or it would page at every value.
     */
    private boolean isWorse(Candidate candidate) {
        int i = candidate.index();
        boolean slow = candidate.horizon().isSlow();
        double now = slow ? deviation(i) / WORSE : Math.min(deviation(i) / WORSE, Math.abs(candidate.error()));
        int from = slow ? lastPage : Math.max(start, candidate.since() - LATELY);
        int to = slow ? Math.min(i, lastPage + LATELY) : Math.max(lastPage, candidate.since() - 1);
        for (int before = from; before <= to; before++) {
            if (now <= Math.abs(deviation(before))) {
                return false;
            }
        }
        // The same share of a season that has grown is no worse.
        double grown = (expected.at(i) - series.zero()) * away / sumOfExpected;
        double before = (sumOfDeviations - deviation(i)) / (away - 1) * (grown > 1 ? grown : 1);
        return side() != 0 && deviation(i) > WORSE * before;
    }

    private void recognise(int i) {
        if (pages.isEmpty()
                && largeEnough
                && (side() == 0 || policy.side() != -side())
                && series.buckets[i] - series.buckets[start] + 1 >= policy.minDuration()
                && severity >= policy.minSeverity()) {
            page(i);
        }
    }

    private void page(int i) {
        pages.add(series.buckets[i]);
        lastPage = i;
    }

    private Verdict.Held held() {
        if (!pages.isEmpty()) {
            return Verdict.Held.ALREADY_PAGED;
        }
        if (severity < policy.minSeverity()) {
            return Verdict.Held.BELOW_MIN_SEVERITY;
        }
        return largeEnough ? Verdict.Held.BELOW_MIN_DURATION : Verdict.Held.BELOW_MIN_CHANGE;
    }

    private Kind kind() {
        if (first.cause() == Candidate.Cause.FROZEN_VALUE) {
            return Kind.STUCK;
        }
        if (first.horizon().isSlow() && first.index() - start >= Horizon.SHORT.ahead) {
            return Kind.DRIFT;
        }
        return state == Incident.State.ACCEPTED ? Kind.LEVEL_SHIFT : side() > 0 ? Kind.SPIKE : Kind.DIP;
    }

    Incident incident() {
        int[] buckets = series.buckets;
        return new Incident(
                state,
                kind(),
                side(),
                buckets[start],
                state == Incident.State.ACCEPTED ? buckets[settled] : buckets[lastAway] + 1,
                settled < 0 ? -1 : buckets[settled],
                buckets[worst],
                severity,
                strongest,
                durationFactor,
                List.copyOf(pages),
                held(),
                bucket -> expected.at(series.indexOf(bucket + 1) - 1));
    }
}
