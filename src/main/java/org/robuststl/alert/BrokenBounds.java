package org.robuststl.alert;

import java.util.List;

/** Finds each run of values beyond a stated bound that goes further than the metric has been before. */
final class BrokenBounds {
    private BrokenBounds() {}

    static void find(Observed series, List<Candidate> found) {
        for (int side = -1; side <= 1 && series.metric.scale().beyondBounds() != null; side += 2) {
            find(series, side, found);
        }
    }

    private static void find(Observed series, int side, List<Candidate> found) {
        double furthest = 0;
        int since = 0;
        boolean reported = false;
        for (int i = 0; i < series.size(); i++) {
            double beyond = side * series.beyondBounds(i);
            if (beyond <= 0) {
                since = i + 1;
                reported = false;
            } else if (beyond > furthest && !reported) {
                reported = true;
                found.add(new Candidate(
                        Candidate.Cause.BROKEN_BOUND,
                        i,
                        since,
                        series.buckets[i],
                        Horizon.NEXT,
                        side * beyond,
                        new float[0]));
            }
            furthest = Math.max(furthest, beyond);
        }
    }
}
