package org.robuststl.period;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.robuststl.support.Arena;
import org.robuststl.support.Quantiles;

/** The periodogram of the whole series against its local background. It proposes periods and decides nothing. */
final class Periodogram {
    /** The background is the median of this many evenly spaced bins of a band. */
    private static final int SAMPLES = 15;
    /** Noise reaches this multiple of the background in one bin of 400. */
    private static final double LINE = 6;
    /** From here, its side lobes show in the background. */
    private static final double STRONG_LINE = 18;
    /** A season of its own has this many times the power of the longer season's harmonics around it. */
    private static final double PROMINENCE = 5;

    private static final double CALENDAR_PROMINENCE = 1.7;

    private static final int MAX_DIVISORS = 4;
    /** Where the background is nothing but rounding error, all lines count alike. */
    private static final double HIGHEST = 1e12;
    /** The median of an exponential distribution with mean 1. */
    private static final double LN_2 = 0.6931471805599453;
    /** The score at which a sum of 1, 2, 4, 8 or 16 harmonics of noise has a chance of one in 400. */
    private static final double[] CHANCE = {6, 8.2, 11.9, 18.2, 29.5};

    private final int length;
    private final int size;
    private final Prior prior;
    private final float[] power;
    private final float[] whitened;

    /** A proposed period. Noise seldom scores above 1. */
    record Peak(int period, double score) {}

    /** Takes a series with no gaps and no overall slope. */
    Periodogram(double[] x, Prior prior, Fourier fourier, Arena arena) {
        this.prior = prior;
        length = x.length;
        size = sizeFor(length);
        power = fourier.power(x, size, arena);
        whitened = arena.floats(power.length);
        whiten();
    }

    /** Padding by half keeps two thirds of the power of a line that falls between two bins. */
    static int sizeFor(int length) {
        return Fourier.sizeFor(length + length / 2);
    }

    /** Works on power × frequency², which is level for steps and random walks and changes slowly for the rest. */
    private void whiten() {
        double[] sample = new double[SAMPLES];
        int last = power.length - 1;
        int narrowest = Math.min(3 * size / length / 2, 1 + last / (2 * SAMPLES));
        double before = Double.NaN;
        for (int from = 0, to = 0; from < last; from = to) {
            int stride = Math.max(narrowest, Math.min(from / SAMPLES / 2, last / SAMPLES / 16));
            to = Math.min(last, from + stride * SAMPLES / 2);
            int first = Math.max(1, Math.min(to - stride * (SAMPLES / 2), last - stride * (SAMPLES - 1)));
            int count = 0;
            for (int k = first; k <= last && count < SAMPLES; k += stride) {
                sample[count++] = (double) k * k * power[k];
            }
            double after = Quantiles.median(sample, count) / LN_2 + Double.MIN_NORMAL;
            before = from == 0 ? after : before;
            double rise = (after - before) / (to - from);
            for (int k = from + 1; k <= to; k++) {
                double ratio = (double) k * k * power[k] / (after - rise * (to - k));
                whitened[k] = (float) (ratio < HIGHEST ? ratio : HIGHEST);
            }
            before = after;
        }
    }

    /** The best few periods, best first, no two of them neighbours. */
    List<Peak> peaks(int count, List<Integer> found) {
        List<Peak> peaks = new ArrayList<>();
        for (int period = 2; period <= length / 2; period += resolution(period, length)) {
            double score = score(period, List.of());
            score = score > 1 && !found.isEmpty() ? score(period, found) : score;
            if (score > 1) {
                peaks.add(new Peak(period, score));
            }
        }
        peaks.sort(Comparator.comparingDouble(peak -> -peak.score()));
        List<Peak> best = new ArrayList<>();
        for (Peak peak : peaks) {
            if (best.size() == count) {
                break;
            }
            if (best.stream().noneMatch(better -> cyclesApart(1.0 / better.period(), peak.period()) < 1)) {
                best.add(new Peak(centred(peak.period()), peak.score()));
            }
        }
        return best;
    }

    /** A strong line raises the background beside it unevenly, so its frequency is read from the power itself. */
    private int centred(int period) {
        int clearest = 1;
        double highest = 0;
        for (int h = 1; h <= Harmonics.MAX && 2 * h < period; h++) {
            int bin = bin((double) h / period);
            if ((h == 1 || whitened[bin] > LINE) && h * power[bin] > highest) {
                clearest = h;
                highest = h * power[bin];
            }
        }
        int from = bin((double) clearest / period);
        int k = from;
        int lobe = (size + length - 1) / length;
        for (int near = Math.max(1, from - lobe); near <= from + lobe && near < size / 2; near++) {
            k = power[near] > power[k] ? near : k;
        }
        boolean biased = k != from || whitened[k] > STRONG_LINE;
        if (!biased || k == size / 2 || power[k - 1] >= power[k] || power[k + 1] > power[k]) {
            return period;
        }
        double peakBin = k + Harmonics.vertex(power[k - 1], power[k], power[k + 1]);
        return (int) Math.max(2, Math.min(length / 2, Math.round(clearest * size / peakBin)));
    }

    /** The change of period that moves the last harmonic by half a cycle over the series. */
    static int resolution(int period, int length) {
        return (int) Math.max(1, (double) period * period / length / (2 * Harmonics.MAX));
    }

    double score(int period, List<Integer> found) {
        int available = Math.min(Harmonics.MAX, period / 2);
        double frequency = 1.0 / period;
        double sum = 0;
        double best = 0;
        boolean all = found.isEmpty();
        for (int pool = 0, h = 1; h <= available; pool++) {
            for (int last = Math.min(available, 1 << pool); h <= last; h++) {
                if (all || !Harmonics.isTaken(h * frequency, found, length)) {
                    sum += whitened[bin(h * frequency)];
                }
            }
            best = Math.max(best, sum / CHANCE[pool]);
        }
        return best;
    }

    /** The first few divisors of the period that stand out among its harmonics, longest first. */
    List<Integer> standingOut(int period, List<Integer> found) {
        List<Integer> divisors = new ArrayList<>();
        for (int times = 2; 2 * times <= period && divisors.size() < MAX_DIVISORS; times++) {
            int shorter = (period + times / 2) / times;
            if ((whitened[bin(1.0 / shorter)] > LINE || prior.isCalendar(shorter))
                    && divides(shorter, period)
                    && standsOut(shorter, period)
                    && !Harmonics.isTaken(1.0 / shorter, found, length)) {
                divisors.add(shorter);
            }
        }
        return divisors;
    }

    /** Whether the shorter period is a harmonic of the longer one, as far as the series can tell. */
    boolean divides(int shorter, int longer) {
        return cyclesApart(Math.rint((double) longer / shorter) / longer, shorter) < 0.4;
    }

    /** Whether the shorter period has far more power than the longer one's harmonics around it. */
    boolean standsOut(int shorter, int longer) {
        int times = (longer + shorter / 2) / shorter;
        boolean calendar = prior.isCalendar(shorter);
        int around = calendar ? 2 : Math.min(6, 2 + times / 4);
        double highest = power[bin(1.0 / shorter)] / (calendar ? CALENDAR_PROMINENCE : PROMINENCE);
        for (int h = Math.max(1, times - around); h <= times + around && 2 * h <= longer; h++) {
            // Twice the frequency is the shorter period's own harmonic.
            if (h % times != 0 && power[bin((double) h / longer)] > highest) {
                return false;
            }
        }
        return true;
    }

    private double cyclesApart(double frequency, int period) {
        return Math.abs(frequency - 1.0 / period) * length;
    }

    private int bin(double frequency) {
        int bin = (int) (frequency * size + 0.5);
        return Math.min(bin, size - bin);
    }
}
