package org.robuststl.alert;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** Goes through the candidates in time order, and makes incidents of them. One is open at a time. */
@Internal
public final class Incidents {
    /** A forecast that knew an incident was misled by it. Its error counts if this share is also away from what was expected before. */
    private static final double CONFIRMED = 0.5;

    /** The return from an accepted change is no incident for this share of the history: four days of fourteen. */
    private static final double REMEMBERED = 0.3;

    /** An incident began where the values came this share of the way to the error that gave it away. */
    private static final double ONSET = 1 / 3.0;

    /** For following one value, and for beginning an incident. */
    private static final long FOLLOW_WORK = 300;

    private static final long OPEN_WORK = 5_000;

    private static final long EPISODE_BYTES = 400;

    private final Candidates all;
    private final Observed series;
    private final Policy policy;
    private final Weights weights;
    private final Budget budget;
    private final List<Episode> episodes = new ArrayList<>();
    private final BitSet recovered = new BitSet();
    private final List<Candidate> eligible = new ArrayList<>();
    private final List<Incident> incidents;
    private @Nullable Episode open;
    private @Nullable Episode accepted;
    private int followed = -1;

    public Incidents(Candidates all, Policy policy, Weights weights, Budget budget) {
        this.all = all;
        series = all.series;
        this.policy = policy;
        this.weights = weights;
        this.budget = budget;
        for (Candidate candidate : all.list) {
            followTo(candidate.index());
            take(candidate);
        }
        followTo(series.size() - 1);
        incidents = episodes.stream().map(Episode::incident).toList();
    }

    /** Oldest first, with those that are below the policy's minimums or on the side that does not count. */
    public List<Incident> list() {
        return incidents;
    }

    /** The candidates that would have begun an incident had they been severe enough, and those that did. */
    public List<Candidate> eligible() {
        return eligible;
    }

    /** On the buckets {@code [from, to)}, which lie on that side (1 or -1) of a baseline. */
    public Verdict verdict(int from, int to, int side) {
        Incident found = null;
        for (int k = firstFrom(incidents, Incident::end, from + 1);
                k < incidents.size() && incidents.get(k).start() < to;
                k++) {
            Incident incident = incidents.get(k);
            found = incident.side() != -side && (found == null || incident.isReported()) ? incident : found;
        }
        if (found != null) {
            Map<String, Double> factors = new LinkedHashMap<>(weights.factors(found.strongest()));
            factors.put("duration", found.durationFactor());
            return new Verdict(found, found.severity(), factors, found.held());
        }
        return within(eligible, from, to, side)
                .max(Comparator.comparingDouble(weights::logOdds))
                .map(best -> new Verdict(
                        null,
                        weights.severity(weights.logOdds(best)),
                        weights.factors(best),
                        Verdict.Held.BELOW_MIN_SEVERITY))
                .orElseGet(() -> new Verdict(
                        null,
                        0,
                        Map.of(),
                        within(all.list, from, to, side).findAny().isPresent()
                                ? Verdict.Held.RECOVERY
                                : Verdict.Held.ROUTINE));
    }

    private static Stream<Candidate> within(List<Candidate> candidates, int from, int to, int side) {
        return candidates
                .subList(firstFrom(candidates, Candidate::bucket, from), firstFrom(candidates, Candidate::bucket, to))
                .stream()
                .filter(candidate -> candidate.side() == side);
    }

    /** The index of the first item whose key, which ascends, is at least that bucket. */
    private static <T> int firstFrom(List<T> items, ToIntFunction<T> key, int bucket) {
        int from = 0;
        for (int to = items.size(); from < to; ) {
            int middle = (from + to) >>> 1;
            if (key.applyAsInt(items.get(middle)) < bucket) {
                from = middle + 1;
            } else {
                to = middle;
            }
        }
        return from;
    }

    private void followTo(int last) {
        for (Episode episode = open; episode != null && followed < last; episode = open) {
            budget.spend(FOLLOW_WORK);
            episode.follow(++followed);
            closeIfSettled(episode);
        }
        followed = last;
    }

    private void closeIfSettled(Episode episode) {
        if (episode.state == Incident.State.RECOVERED) {
            recovered.set(episode.start, episode.lastAway + 1);
        }
        accepted = episode.state == Incident.State.ACCEPTED ? episode : accepted;
        open = episode.state == Incident.State.OPEN ? episode : null;
    }

    private void take(Candidate candidate) {
        Episode current = open;
        if (current != null && current.side() * candidate.side() >= 0) {
            current.add(candidate);
            return;
        }
        if (candidate.cause() == Candidate.Cause.FORECAST_ERROR && isEcho(candidate)) {
            return;
        }
        eligible.add(candidate);
        // A higher minimum only hides incidents, so that those which remain keep their keys.
        if (weights.severity(weights.logOdds(candidate)) >= Math.min(Policy.MINOR, policy.minSeverity())) {
            if (current != null) {
                current.settle(Incident.State.RECOVERED, candidate.index());
                closeIfSettled(current);
            }
            begin(candidate);
        }
    }

    /** Whether the error only comes from an earlier incident: the way back from it, or a forecast that lags behind it. */
    private boolean isEcho(Candidate candidate) {
        int i = candidate.index();
        int side = candidate.side();
        int oldest = i - candidate.horizon().memory();
        Episode change = accepted;
        if (change != null && change.side() == side && change.start > oldest) {
            return true;
        }
        if (change != null && change.side() != side && i - change.start < REMEMBERED * series.size()) {
            // A return to wild days is no return to normal.
            boolean wasNormal = !series.wild.get(Math.max(0, change.start - 1));
            if (wasNormal && change.deviation(i) < change.depth(i) / 2 && !overshoots(candidate, change)) {
                return true;
            }
        }
        for (int k = episodes.size() - 1; k >= 0 && episodes.get(k).lastAway > oldest; k--) {
            Episode earlier = episodes.get(k);
            boolean inMean = earlier.side() != -side && earlier.lastAway > i - candidate.horizon().width;
            if (earlier.state == Incident.State.ACCEPTED) {
                break;
            }
            if (inMean || (earlier.side() != side && !isConfirmed(candidate, earlier))) {
                return true;
            }
        }
        return false;
    }

    /** Whether it goes plainly past what was expected before an accepted change. */
    private boolean overshoots(Candidate candidate, Episode change) {
        int i = candidate.index();
        double past = -change.deviation(i);
        return past > Math.max(change.depth(i) / 4, Episode.USUAL_ERRORS * all.usualError(i, i - change.start))
                || isConfirmed(candidate, change);
    }

    /** By its size or, for a fall by more than half, as a ratio: after growth, a fall to nothing is not much further than a fall back. */
    private boolean isConfirmed(Candidate candidate, Episode earlier) {
        int i = candidate.index();
        int width = candidate.horizon().width;
        budget.spend(FOLLOW_WORK * width);
        double beyond = 0;
        double beyondLongRun = 0;
        for (int j = Math.max(0, i - width + 1); j <= i; j++) {
            beyond += earlier.error(j) / width;
            beyondLongRun += earlier.errorFromLongRun(j) / width;
        }
        beyond = candidate.horizon().isSlow() ? ForecastErrors.lesser(beyond, beyondLongRun) : beyond;
        double value = series.values[i] - series.ratioOrigin;
        return beyond / candidate.error() >= CONFIRMED
                || (beyond < 0
                        && StrictMath.log1p(-beyond / value) / StrictMath.log1p(-candidate.error() / value) >= CONFIRMED
                        && candidate.error() < -value);
    }

    private void begin(Candidate candidate) {
        budget.spend(OPEN_WORK);
        budget.reserve(EPISODE_BYTES);
        budget.checkCancelled();
        int free = episodes.isEmpty() ? 0 : episodes.get(episodes.size() - 1).lastAway + 1;
        int earliest = Math.min(candidate.index(), Math.max(free, candidate.since()));
        int first = accepted == null ? 0 : accepted.start;
        Counterfactual expected = new Counterfactual(series, all.models, first, Math.max(0, earliest - 1), recovered);
        int start = candidate.cause() == Candidate.Cause.FORECAST_ERROR ? onset(candidate, expected, free) : earliest;
        if (start < earliest) {
            expected = new Counterfactual(series, all.models, first, start - 1, recovered);
        }
        Episode episode = new Episode(all, policy, weights, expected, candidate, start);
        episodes.add(episode);
        open = episode;
    }

    /** The value from which the deviations exceed a share of the error by most. */
    private int onset(Candidate candidate, Counterfactual expected, int free) {
        int start = candidate.index();
        double sum = 0;
        double best = 0;
        int earliest = Math.min(candidate.since(), start - Horizon.SHORT.ahead + 1);
        for (int i = start - 1; i >= Math.max(Math.max(1, free), earliest); i--) {
            sum += (series.values[i] - expected.at(i)) / candidate.error() - ONSET;
            if (sum > best) {
                best = sum;
                start = i;
            }
        }
        return start;
    }
}
