package org.robuststl.bench;

import java.time.Duration;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.IntPredicate;

/**
 * The runs of a watch over one metric, and which of them should page.
 *
 * @param background the source of the values, which is another if a fault was planted in them
 * @param recent and {@code history} are in buckets
 * @param runs the newest row of each
 * @param labelled the runs whose {@code recent} holds an incident
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
record Trial(
        String source,
        String background,
        String name,
        Readings readings,
        int recent,
        int history,
        int[] runs,
        BitSet labelled) {
    /** How a watch did. An alert counts for an incident when it is within one run of it. */
    record Tally(int incidents, int caught, int falsePages, double weeks) {
        static final Tally NONE = new Tally(0, 0, 0, 0);

        Tally plus(Tally other) {
            return new Tally(
                    incidents + other.incidents,
                    caught + other.caught,
                    falsePages + other.falsePages,
                    weeks + other.weeks);
        }

        double f1() {
            return 2.0 * caught / (incidents + caught + falsePages);
        }

        String describe() {
            return String.format(
                    Locale.ROOT,
                    "F1 %.3f, caught %3d of %3d, %.2f false pages a week",
                    f1(),
                    caught,
                    incidents,
                    falsePages / weeks);
        }
    }

    Tally replay(Pager pager) {
        return replay(pager.watch(readings, recent, history));
    }

    /** The watch tells whether the run at a row alerts. */
    Tally replay(IntPredicate watch) {
        BitSet alerts = new BitSet();
        for (int run = 0; run < runs.length; run++) {
            alerts.set(run, watch.test(runs[run]));
        }
        int count = incidents();
        return new Tally(count, count - stretches(labelled, alerts), stretches(alerts, labelled), weeks());
    }

    int incidents() {
        return stretches(labelled, new BitSet());
    }

    double weeks() {
        return (double) runs.length
                * recent
                * readings.step()
                / Duration.ofDays(7).toSeconds();
    }

    /** Counts the stretches of {@code flags} that have no {@code other} near. */
    private static int stretches(BitSet flags, BitSet other) {
        int count = 0;
        for (int start = flags.nextSetBit(0); start >= 0; start = flags.nextSetBit(flags.nextClearBit(start))) {
            count += anyIn(other, start - 1, flags.nextClearBit(start) + 1) ? 0 : 1;
        }
        return count;
    }

    static boolean anyIn(BitSet flags, int from, int to) {
        return !flags.get(Math.max(0, from), to).isEmpty();
    }
}
