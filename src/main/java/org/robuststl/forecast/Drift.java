package org.robuststl.forecast;

import java.util.Arrays;
import org.robuststl.support.Quantiles;
import org.robuststl.support.Vectors;

/**
 * The slope of a whole history: a line through block means whose errors remember (Prais-Winsten regression). That is least
 * squares for a metric that keeps to its line, and the mean change for a random walk.
 *
 * @param slope for each bucket, shrunk towards 0 where chance could have made it
 * @param error the sigma of that slope
 */
record Drift(double slope, double error) {
    private static final int BLOCKS = 32;
    private static final int FEWEST_BLOCKS = 4;

    /** The sign test takes finer blocks, so that it sees the growth between a disk's clean-ups. */
    private static final int SIGN_BLOCKS = 96;

    /** A change of less than this share of the slope is a tie in that test. */
    private static final double TIE = 0.25;

    /** Half of the slope is kept when the squared scores of the regression and of the sign test add up to this. */
    private static final double HALF_KEPT = 25;

    /** A jump is alone if it is this many times as large as any other in its direction. */
    private static final double ALONE = 5;

    /** Real slopes change, so they miss by this many times the regression's standard error. */
    private static final double INFLATION = 1.5;

    /** Of the values before {@code end}. */
    static Drift of(Deseasonalised series, int end) {
        int width = Math.max(1, (end + BLOCKS / 2) / BLOCKS);
        double[] means = new double[end / width];
        if (means.length < FEWEST_BLOCKS) {
            return new Drift(0, 0);
        }
        Arrays.setAll(means, k -> series.mean(end - (means.length - 1 - k) * width, width));
        if (!series.mayHideJumps()) {
            dropLoneJump(means, 1);
            dropLoneJump(means, -1);
        }
        Drift raw = regress(means, autocorrelation(means));
        double score = raw.slope / (raw.error + Double.MIN_NORMAL);
        double evidence = (score * score + signs(series, end, raw.slope / width)) / HALF_KEPT;
        double dropped = raw.slope / (1 + evidence * evidence * evidence);
        return new Drift((raw.slope - dropped) / width, StrictMath.hypot(INFLATION * raw.error, dropped) / width);
    }

    /** The square of a sign test's score, for changes that go the way of the slope. */
    private static double signs(Deseasonalised series, int end, double slope) {
        int width = Math.max(1, end / SIGN_BLOCKS);
        int with = 0;
        int against = 0;
        for (int to = end; to >= 2 * width; to -= width) {
            double change = (series.mean(to, width) - series.mean(to - width, width)) / (slope * width);
            with += change > TIE ? 1 : 0;
            against += change < -TIE ? 1 : 0;
        }
        return with > against ? (double) (with - against) * (with - against) / (with + against) : 0;
    }

    /** A jump that has no like in its direction is a step. Jumps that recur, as clean-ups do, are part of the slope. */
    private static void dropLoneJump(double[] means, int side) {
        double[] changes = new double[means.length - 1];
        Arrays.setAll(changes, k -> means[k + 1] - means[k]);
        double usual = Quantiles.median(changes.clone(), changes.length);
        // A jump within a block shows in two changes.
        double[] jumps = new double[changes.length - 1];
        Arrays.setAll(jumps, k -> side * (changes[k] + changes[k + 1] - 2 * usual));
        int largest = 0;
        for (int k = 0; k < jumps.length; k++) {
            largest = jumps[k] > jumps[largest] ? k : largest;
        }
        double next = 0;
        for (int k = 0; k < jumps.length; k++) {
            next = Math.abs(k - largest) > 1 ? Math.max(next, jumps[k]) : next;
        }
        if (jumps[largest] > ALONE * next) {
            changes[largest] = usual;
            changes[largest + 1] = usual;
            for (int k = largest; k < changes.length; k++) {
                means[k + 1] = means[k] + changes[k];
            }
        }
    }

    /** At lag 1, of what a least-squares line leaves, plus the (2 + 4r) / n by which that falls short. */
    private static double autocorrelation(double[] means) {
        double slope = regress(means, 0).slope;
        double mean = Arrays.stream(means).average().orElseThrow();
        double products = 0;
        double squares = Double.MIN_NORMAL;
        double previous = 0;
        for (int k = 0; k < means.length; k++) {
            double residual = means[k] - mean - slope * (k - (means.length - 1) / 2.0);
            products += residual * previous;
            squares += residual * residual;
            previous = residual;
        }
        double r = products / squares;
        return Quantiles.clamp(r + (2 + 4 * r) / means.length, 0, 1);
    }

    /** Time is centred, which makes the slope independent of the intercept. */
    private static Drift regress(double[] means, double r) {
        int n = means.length;
        double[] ones = new double[n];
        double[] times = new double[n];
        double[] values = new double[n];
        for (int k = 0; k < n; k++) {
            double time = k - (n - 1) / 2.0;
            ones[k] = k == 0 ? Math.sqrt(1 - r * r) : 1 - r;
            times[k] = k == 0 ? ones[0] * time : time - r * (time - 1);
            values[k] = k == 0 ? ones[0] * means[0] : means[k] - r * means[k - 1];
        }
        double intercept = Vectors.dot(ones, values) / (Vectors.dot(ones, ones) + Double.MIN_NORMAL);
        double slope = Vectors.dot(times, values) / Vectors.dot(times, times);
        Arrays.setAll(values, k -> values[k] - intercept * ones[k] - slope * times[k]);
        return new Drift(slope, Math.sqrt(Vectors.dot(values, values) / (n - 2) / Vectors.dot(times, times)));
    }
}
