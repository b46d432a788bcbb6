package org.robuststl.bench;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.robuststl.analysis.Series;

/**
 * The documents of one metric, in time order.
 *
 * @param step the length of a bucket in seconds
 * @param values NaN where there is no document
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
record Readings(long step, long[] seconds, double[] values) {

    /** The bucket of a row, counted from that of the first. */
    int bucket(int row) {
        return (int) (seconds[row] / step - seconds[0] / step);
    }

    /** The average in every bucket, or NaN. */
    double[] averages() {
        return averages(0, seconds.length - 1);
    }

    /** What a date histogram returns when it looks back that many buckets from the time of a row. */
    Series histogram(int row, int history) {
        int last = row;
        while (last + 1 < seconds.length && seconds[last + 1] == seconds[row]) {
            last++;
        }
        int first = last;
        for (int at = last; at >= 0 && seconds[at] > seconds[row] - history * step; at--) {
            first = Double.isNaN(values[at]) ? first : at;
        }
        return series(averages(first, last), Math.floorDiv(seconds[first], step));
    }

    /** Complete buckets of this metric's length, the first of which has that number since the epoch. */
    Series series(double[] averages, long start) {
        int[] calendar = Stream.of(Duration.ofHours(1), Duration.ofDays(1), Duration.ofDays(7))
                .mapToInt(this::buckets)
                .filter(buckets -> buckets >= 2)
                .toArray();
        return new Series(averages, averages.length, null, buckets(Duration.ofDays(1)), calendar, start, 0);
    }

    /** The buckets in a duration, or 0 if that is no whole number. */
    int buckets(Duration duration) {
        return duration.toSeconds() % step == 0 ? (int) (duration.toSeconds() / step) : 0;
    }

    private double[] averages(int firstRow, int lastRow) {
        int origin = bucket(firstRow);
        double[] sums = new double[bucket(lastRow) - origin + 1];
        int[] counts = new int[sums.length];
        for (int row = firstRow; row <= lastRow; row++) {
            if (!Double.isNaN(values[row])) {
                sums[bucket(row) - origin] += values[row];
                counts[bucket(row) - origin]++;
            }
        }
        Arrays.setAll(sums, at -> counts[at] == 0 ? Double.NaN : sums[at] / counts[at]);
        return sums;
    }
}
