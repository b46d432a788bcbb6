package org.robuststl.period;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * Finds a period in the times of outliers. A nightly job is one bucket in a thousand: too little of the variance for a
 * spectrum to show, yet far too punctual for chance.
 */
final class OutlierTiming {
    /** Only the largest events are looked at, in sets of these sizes. More cycles than that show in the spectrum. */
    private static final int[] LARGEST = {8, 32, 128};
    /** The event comes in at least this share of the cycles; a job that rests at weekends has 5 / 7. */
    private static final double LEAST_SHARE = 0.65;
    /** An event keeps its time to within one part in this many of the period. */
    private static final int JITTER_PARTS = 24;
    /** The distances from each event to this many later ones propose periods. */
    private static final int NEIGHBOURS = 4;

    /** In nats: three evenly spaced events and no others are a period if they are 90 buckets apart or more. */
    private static final double ALONE = 4.5;

    /** In limits for an outlier: six sigmas of normal noise. */
    private static final double TALL = 1.5;

    /** Its time, its rank, and its entry in two selections. */
    private static final int BYTES_PER_EVENT = Double.BYTES + 3 * Integer.BYTES;

    private final int length;

    private final Prior prior;
    private @Nullable Schedule best;
    private double bestMerit;
    /** The times of all events at least half as large as those being tried. */
    private int[] alike = {};

    private boolean tall;

    /**
     * A period of events.
     *
     * @param punctual they keep time to a bucket or two, so that no other evidence can improve on the period
     * @param tall they are far beyond the limit, and so not just the luckiest peaks of a shorter season
     */
    record Schedule(int period, boolean punctual, boolean tall) {}

    private OutlierTiming(int length, Prior prior) {
        this.length = length;
        this.prior = prior;
    }

    /** The period at which rises or falls recur beyond reasonable chance, if any. */
    static @Nullable Schedule find(Cleaner cleaner, int length, Prior prior, Budget budget) {
        OutlierTiming search = new OutlierTiming(length, prior);
        for (int direction = 1; direction >= -1; direction -= 2) {
            try (Arena arena = new Arena(budget)) {
                search.tryLargest(cleaner.onsets(direction, arena), arena);
            }
        }
        return search.best;
    }

    private void tryLargest(double[] sizes, Arena arena) {
        int[] all = IntStream.range(0, length).filter(t -> sizes[t] > 0).toArray();
        arena.reserve((long) BYTES_PER_EVENT * all.length);
        double[] ranked = Arrays.stream(all).mapToDouble(t -> -sizes[t]).toArray();
        for (int most : LARGEST) {
            int count = Math.min(most, all.length);
            if (count < 3) {
                return;
            }
            double least = -Quantiles.select(ranked, ranked.length, count - 1);
            int[] times = Arrays.stream(all).filter(t -> sizes[t] >= least).toArray();
            if (times.length <= 2 * LARGEST[LARGEST.length - 1]) {
                tall = Quantiles.select(ranked, ranked.length, count / 2) < -TALL;
                alike = Arrays.stream(all).filter(t -> 2 * sizes[t] >= least).toArray();
                tryPeriods(times);
            }
            if (times.length == all.length) {
                return;
            }
        }
    }

    private void tryPeriods(int[] times) {
        for (int period : prior.calendar()) {
            judge(times, period);
        }
        int[] distances = new int[times.length * NEIGHBOURS];
        int count = 0;
        for (int i = 0; i < times.length; i++) {
            for (int j = i + 1; j < times.length && j <= i + NEIGHBOURS; j++) {
                distances[count++] = times[j] - times[i];
            }
        }
        Arrays.sort(distances, 0, count);
        // The cluster of distances that would account for the most cycles, less what chance puts there.
        double most = 0;
        int centre = 0;
        for (int from = 0, to = 0; from < count; from++) {
            int width = distances[from] / JITTER_PARTS;
            while (to < count && distances[to] <= distances[from] + width) {
                to++;
            }
            double excess = to - from - (width + 1.0) * times.length * times.length / length / 2;
            if (excess > most && (to - from + 1.0) * distances[from] > LEAST_SHARE * LEAST_SHARE * length) {
                most = excess;
                centre = distances[(from + to) / 2];
            }
        }
        int reach = Math.min(centre / JITTER_PARTS, 4);
        for (int period = centre - reach; period <= centre + reach; period++) {
            judge(times, period);
        }
        // Other events between two of the season's own can leave a multiple with the most votes.
        for (int parts = 2; parts <= NEIGHBOURS; parts++) {
            judge(times, (centre + parts / 2) / parts);
        }
    }

    /** Looks for the window of phases that holds an event in the most cycles, for its width. */
    private void judge(int[] times, int period) {
        if (period < JITTER_PARTS || period > length / 2 || times.length < LEAST_SHARE * length / period) {
            return;
        }
        int n = times.length;
        int[] phases = new int[2 * n];
        for (int i = 0; i < n; i++) {
            phases[i] = times[i] % period;
        }
        Arrays.sort(phases, 0, n);
        for (int i = 0; i < n; i++) {
            phases[n + i] = phases[i] + period;
        }
        int cycles = (length + period - 1) / period;
        int needed = Math.max(3, (int) Math.ceil(LEAST_SHARE * length / period));
        for (int width = 1; width <= period / JITTER_PARTS; width += 1 + width / 2) {
            int hits = 0;
            int start = 0;
            for (int from = 0, to = 0; from < n; from++) {
                while (phases[to] < phases[from] + width) {
                    to++;
                }
                if (to - from > hits) {
                    hits = to - from;
                    start = phases[from];
                }
            }
            hits = hits < needed ? hits : cyclesHit(times, period, start, width);
            if (hits >= needed) {
                double nats = negativeLogP(hits, cycles, (double) n * width / length)
                        - StrictMath.log((double) period / width);
                double merit = nats + prior.bonus(period, period / JITTER_PARTS);
                // A schedule that leaves no event over needs no margin for the choice among them.
                double required = hits < n
                        ? prior.required(period)
                        : Math.min(prior.required(period), ALONE + StrictMath.log((double) period / width));
                if (nats > required && merit > bestMerit) {
                    best = new Schedule(shortest(period, start, width), width <= 2, tall);
                    bestMerit = merit;
                }
            }
        }
    }

    /** The shortest divisor at which like events come too: the largest few of an hourly job's may well be daily. */
    private int shortest(int period, int start, int width) {
        for (int shorter = 2 * width; 2 * shorter <= period; shorter++) {
            if (period % shorter == 0
                    && alike.length >= LEAST_SHARE * length / shorter
                    && cyclesHit(alike, shorter, start, width) >= (LEAST_SHARE + 1) / 2 * length / shorter) {
                return shorter;
            }
        }
        return period;
    }

    private static int cyclesHit(int[] times, int period, int start, int width) {
        int hits = 0;
        int last = Integer.MIN_VALUE;
        for (int time : times) {
            int cycle = Math.floorDiv(time - start, period);
            if (time - start - cycle * period < width && cycle != last) {
                hits++;
                last = cycle;
            }
        }
        return hits;
    }

    /** -ln of the union bound on the chance of so many hits. */
    private static double negativeLogP(int hits, int cycles, double chance) {
        double ways = 1;
        for (int i = 0; i < hits && i < cycles; i++) {
            ways *= (cycles - i) / (i + 1.0);
        }
        return -hits * StrictMath.log(chance) - StrictMath.log(ways);
    }
}
