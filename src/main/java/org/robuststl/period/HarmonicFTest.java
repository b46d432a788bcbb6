package org.robuststl.period;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * Tests one period at a time. Each harmonic of the mean cycle is compared, in an F test, with the power that the
 * cycles' departures from that mean have around the same frequency. So noise of any colour sets its own bar.
 */
final class HarmonicFTest {
    /** A longer cycle is averaged into this many bins, which keeps every harmonic that is tested. */
    private static final int BINS = 48;
    /** The noise is measured over so many independent frequencies: enough to know it, few enough to stay local. */
    private static final int NARROWEST_BAND = 6;

    private static final int WIDEST_BAND = 24;
    /** The ratio of signal to noise at which a harmonic counts as exact. */
    private static final double EXACT = 1e12;

    private static final int WORK_PER_BIN = 30;

    private final int length;
    private final double[] sums;
    private final int[] counts;
    private final Fourier fourier;
    private final List<Integer> found;
    private final double effectiveSize;
    private final Budget budget;
    private final Map<Integer, Result> results = new HashMap<>();

    /**
     * The outcome of a test.
     *
     * @param nats -ln of the chance that noise repeats so well
     * @param fit the same if all harmonics were independent, which is steadier from one period to the next
     * @param variance of the season, less what noise adds to it
     * @param harmonics about how many of them stand clear of the noise
     */
    record Result(int period, double nats, double fit, double variance, double harmonics) {}

    /** Takes the series both with its gaps and with them filled, and its effective sample size. */
    HarmonicFTest(
            double[] x, double[] filled, double effectiveSize, List<Integer> found, Fourier fourier, Arena arena) {
        this.length = x.length;
        this.effectiveSize = effectiveSize;
        this.found = found;
        this.fourier = fourier;
        budget = arena;
        sums = arena.doubles(length + 2);
        counts = arena.ints(length + 2);
        double sum = 0;
        for (int t = 0, count = 0; t < length; t++) {
            sum += filled[t];
            count += Double.isNaN(x[t]) ? 0 : 1;
            sums[t + 1] = sum;
            counts[t + 1] = count;
        }
    }

    Result of(int period) {
        return results.computeIfAbsent(period, untested -> besides(found, untested));
    }

    /** The result for the harmonics of a period that are not those of the known ones. */
    Result besides(List<Integer> known, int period) {
        try (Arena arena = new Arena(budget)) {
            return test(period, known, arena);
        }
    }

    private Result test(int period, List<Integer> taken, Arena arena) {
        int bins = Math.min(period, BINS);
        int n = (int) ((long) length * bins / period);
        budget.spend((long) WORK_PER_BIN * n);
        budget.checkCancelled();
        Cycles cycles = new Cycles(binned((double) period / bins, n, arena), bins, arena);
        double count = (double) n / bins;
        double repeats = Math.min(cycles.observed(), count);
        float[] noise =
                fourier.power(cycles.departures(), Fourier.sizeFor(count < NARROWEST_BAND ? n + n / 2 : n), arena);
        double[] signal = cycles.harmonics();
        double independent = Math.min(
                Math.max(cycles.effectiveSize(), 2 + (repeats - 1) * Math.min(repeats, 4)), effectiveSizeAt(period));
        double untouched = 1;
        for (int known : found) {
            untouched *= period % known == 0 ? 1 : 1 - (double) known / length;
        }

        double best = 0;
        double fit = 0;
        double sum = 0;
        double variance = 0;
        double strong = 0;
        int used = 0;
        for (int h = 1; h <= signal.length && repeats > 1; h++) {
            if (!Harmonics.isTaken((double) h / period, taken, length)) {
                double band = Math.max(NARROWEST_BAND + 1 - h, Math.min(count, WIDEST_BAND));
                // Taking out a mean cycle takes the power of one frequency out of the band at each harmonic.
                double notches = Math.max(1, band / count);
                double freedom = Math.max(0, repeats * band / count - notches);
                double background = bandMean(noise, (double) h / bins, band / n) * band / (band - notches) / untouched;
                double power = signal[h - 1] * count * count;
                double ratio = power / (background + power / EXACT + Double.MIN_NORMAL) / (band - notches);
                // The last harmonic of an even period has no phase, and so half the degrees of freedom.
                double share = 2 * h == bins ? 0.5 : 1;
                sum += share * freedom * StrictMath.log1p(ratio);
                double gain = 2 * n * StrictMath.sin(Math.PI * h / bins);
                variance += 2 * share * (power - background) / (gain * gain);
                strong += ratio / (1 + ratio);
                used++;
            }
            if (used > 0 && Harmonics.poolsAt(h, signal.length)) {
                // Harmonics are no more independent than the things that make them.
                double needed = 2 * used * Math.min(repeats - 1, WIDEST_BAND);
                double credit = Math.max(0, Math.min(1, (independent - 2) / needed));
                double nats = Harmonics.negativeLogP(sum, used);
                fit = Math.max(fit, nats);
                best = Math.max(
                        best,
                        credit == 1 ? nats : Harmonics.negativeLogP(credit * sum, (int) Math.ceil(credit * used)));
            }
        }
        return new Result(period, best, fit, variance, strong);
    }

    /** See {@link Cycles#slip}. */
    double slip(int period) {
        int bins = Math.min(period, BINS);
        budget.spend((long) WORK_PER_BIN * bins * (length / period));
        try (Arena arena = new Arena(budget)) {
            return new Cycles(binned((double) period / bins, length / period * bins, arena), bins, arena).slip();
        }
    }

    /** What a shorter season leaves behind may be one shift or one size for each of its cycles. */
    private double effectiveSizeAt(int period) {
        double independent = effectiveSize;
        for (int shorter : found) {
            if (shorter < period) {
                independent = Math.min(independent, (double) length / shorter);
            }
        }
        return independent;
    }

    /** The means of the newest {@code n} stretches of that width, with NaN for one that is all gap. */
    private double[] binned(double width, int n, Arena arena) {
        double[] x = arena.doubles(n);
        if (width == 1) {
            for (int i = 0, t = length - n; i < n; i++, t++) {
                x[i] = counts[t + 1] == counts[t] ? Double.NaN : sums[t + 1] - sums[t];
            }
            return x;
        }
        double edge = Math.max(0, length - n * width);
        int from = (int) edge;
        double before = sums[from] + (edge - from) * (sums[from + 1] - sums[from]);
        for (int i = 0; i < n; i++) {
            edge = length - (n - 1 - i) * width;
            int to = (int) edge;
            double after = sums[to] + (edge - to) * (sums[to + 1] - sums[to]);
            x[i] = counts[to] == counts[from] ? Double.NaN : (after - before) / width;
            before = after;
            from = to;
        }
        return x;
    }

    /** The mean power in a band, which stays clear of the trend below half the frequency. */
    private static double bandMean(float[] power, double frequency, double width) {
        int size = 2 * (power.length - 1);
        double centre = frequency * size;
        double from = Math.max(centre / 2, centre - width * size / 2);
        double to = Math.min(from + width * size, size - 1);
        double sum = 0;
        for (int k = (int) (from + 0.5); k - 0.5 < to; k++) {
            int bin = Math.min(k, size - k);
            sum += power[bin] * (Math.min(to, k + 0.5) - Math.max(from, k - 0.5));
        }
        return sum / (to - from);
    }
}
