package org.robuststl.period;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.robuststl.support.Budget;

/**
 * Tests one period at a time. Each harmonic of the mean cycle is compared, in an F test, with the power that the
 * cycles' departures from that mean have around the same frequency. So noise of any colour sets its own bar.
 */
final class Evidence {
    /** A longer cycle is averaged into this many bins, which keeps every harmonic that is tested. */
    private static final int BINS = 48;
    /** The noise is measured over at most this many independent frequencies, so that it stays local. */
    private static final int BAND = 24;
    /** The ratio of signal to noise at which a harmonic counts as exact. */
    private static final double EXACT = 1e12;

    private static final int WORK_PER_BIN = 40;

    private final int length;
    private final double[] sums;
    private final int[] counts;
    private final Fourier fourier;
    private final List<Integer> found;
    private final double features;
    private final Budget budget;
    private final Map<Integer, Verdict> verdicts = new HashMap<>();

    /**
     * The outcome of a test.
     *
     * @param nats -ln of the chance that noise repeats so well
     * @param variance of the season, less what noise adds to it
     */
    record Verdict(int period, double nats, double variance) {}

    /** Takes the series both with its gaps and with them filled, and the number of independent things in it. */
    Evidence(double[] x, double[] filled, double features, List<Integer> found, Fourier fourier, Budget budget) {
        this.length = x.length;
        this.features = features;
        this.found = found;
        this.fourier = fourier;
        this.budget = budget;
        sums = new double[length + 2];
        counts = new int[length + 2];
        for (int t = 0; t < length; t++) {
            sums[t + 1] = sums[t] + filled[t];
            counts[t + 1] = counts[t] + (Double.isNaN(x[t]) ? 0 : 1);
        }
    }

    Verdict of(int period) {
        return verdicts.computeIfAbsent(period, this::test);
    }

    private Verdict test(int period) {
        int bins = Math.min(period, BINS);
        int n = (int) ((long) length * bins / period);
        budget.spend((long) WORK_PER_BIN * n);
        budget.checkCancelled();
        double[] x = binned((double) period / bins, n);
        removeSlope(x, bins);
        int[] seen = new int[bins];
        for (int i = 0, phase = 0; i < n; i++, phase = phase + 1 == bins ? 0 : phase + 1) {
            seen[phase] += Double.isNaN(x[i]) ? 0 : 1;
        }
        double observed = 0;
        double squares = 0;
        int phases = 0;
        for (int count : seen) {
            observed += count;
            squares += (double) count * count;
            phases += count > 1 ? 1 : 0;
        }
        double[] departures = x.clone();
        Folding.removeSeason(departures, bins);
        Folding.fillGaps(departures);
        Folding.fillGaps(x);
        double cycles = (double) n / bins;
        double[] noise = fourier.power(departures, Fourier.sizeFor(cycles < 8 ? n + n / 2 : n));
        double[] signal = harmonics(Folding.means(x, bins), Math.min(Harmonics.MAX, phases / 2));
        double band = Math.min(cycles, BAND);
        double freedom = Math.min(squares / observed, cycles) * band / cycles - 1;
        double independent = independentFeatures(period);

        double best = 0;
        double sum = 0;
        double variance = 0;
        int used = 0;
        for (int h = 1; h <= signal.length && freedom > 0; h++) {
            if (!Harmonics.isTaken((double) h / period, found, length)) {
                double power = signal[h - 1] * cycles * cycles;
                // Taking out the mean cycle took the power of one frequency out of the band.
                double background = bandMean(noise, (double) h / bins, band / n) * band / (band - 1);
                double ratio = power / (background + power / EXACT + Double.MIN_NORMAL);
                // The last harmonic of an even period has no phase, and so half the freedom.
                double share = 2 * h == bins ? 0.5 : 1;
                sum += share * freedom * StrictMath.log1p(ratio / (band - 1));
                variance += 2 * share * (power - background) / n / n;
                used++;
            }
            if (used > 0 && Harmonics.poolsAt(h, signal.length)) {
                // Harmonics are no more independent than the things that make them.
                double credit = Math.max(0, Math.min(1, (independent - 2) / (2 * used * freedom)));
                best = Math.max(best, Harmonics.surprise(credit * sum, (int) Math.ceil(credit * used)));
            }
        }
        return new Verdict(period, best, variance);
    }

    /** What a shorter season leaves behind may be one shift or one size for each of its cycles. */
    private double independentFeatures(int period) {
        double independent = features;
        for (int shorter : found) {
            if (shorter < period) {
                independent = Math.min(independent, (double) length / shorter);
            }
        }
        return independent;
    }

    /** The means of the newest {@code n} stretches of that width, with NaN for one that is all gap. */
    private double[] binned(double width, int n) {
        double[] x = new double[n];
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

    /** Fits the slope within each phase, where the season cannot tilt it. */
    private static void removeSlope(double[] x, int period) {
        double moment = 0;
        double spread = 0;
        for (int phase = 0; phase < period; phase++) {
            double count = 0;
            double times = 0;
            double sum = 0;
            double time = phase;
            for (int i = phase; i < x.length; i += period, time += period) {
                if (!Double.isNaN(x[i])) {
                    count++;
                    times += time;
                    sum += x[i];
                    moment += time * x[i];
                    spread += time * time;
                }
            }
            moment -= count == 0 ? 0 : times * sum / count;
            spread -= count == 0 ? 0 : times * times / count;
        }
        double slope = spread > 0 ? moment / spread : 0;
        for (int i = 0; i < x.length; i++) {
            x[i] -= slope * i;
        }
    }

    /** The power of the first harmonics of one cycle, by Goertzel's recurrence. */
    private static double[] harmonics(double[] cycle, int count) {
        double[] power = new double[count];
        double first = 2 * StrictMath.cos(2 * Math.PI / cycle.length);
        double previous = 2;
        double twiceCosine = first;
        for (int h = 0; h < count; h++) {
            double a = 0;
            double b = 0;
            for (double value : cycle) {
                double next = twiceCosine * a + (value - cycle[0] - b);
                b = a;
                a = next;
            }
            power[h] = Math.max(0, a * a + b * b - twiceCosine * a * b);
            double next = first * twiceCosine - previous;
            previous = twiceCosine;
            twiceCosine = next;
        }
        return power;
    }

    /** The mean power in a band, weighted by frequency² so that a trend just below it does not swamp it. */
    private static double bandMean(double[] power, double frequency, double width) {
        int size = 2 * (power.length - 1);
        double centre = frequency * size;
        double from = centre - width * size / 2;
        double to = centre + width * size / 2;
        double sum = 0;
        for (int k = (int) (from + 0.5); k - 0.5 < to; k++) {
            int bin = Math.min(k, size - k);
            sum += power[bin] * bin * bin * (Math.min(to, k + 0.5) - Math.max(from, k - 0.5));
        }
        return sum / (to - from) / (centre * centre);
    }
}
