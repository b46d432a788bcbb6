package org.robuststl.period;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.robuststl.support.Budget;
import org.robuststl.testing.Shape;
import org.robuststl.testing.Synthetic;

/** Adds other kinds of noise, and a start in mid-cycle, to the parts of {@link Synthetic}. Sizes are in sigmas. */
final class Signal {
    static final DoubleUnaryOperator SINE = Shape.SINE::at;
    static final DoubleUnaryOperator WAVE = phase -> Math.sin(2 * Math.PI * phase) + Math.cos(4 * Math.PI * phase) / 3;
    static final DoubleUnaryOperator SQUARE = Shape.SQUARE::at;
    static final DoubleUnaryOperator SAWTOOTH = Shape.SAWTOOTH::at;
    static final DoubleUnaryOperator WEEKEND = phase -> Shape.WEEKEND.at(phase) / 2;
    static final DoubleUnaryOperator RUSH_HOURS = phase -> bump(phase, 0.33) + 0.8 * bump(phase, 0.75);

    private final Random random;
    private final double[] y;
    /** The series starts anywhere in the cycle. */
    private final int offset;

    Signal(long seed, int length) {
        random = new Random(seed * 0x9E3779B97F4A7C15L + length);
        y = new double[length];
        offset = random.nextInt(100_000);
    }

    private static double bump(double phase, double centre) {
        return Math.exp(-Math.pow((phase - centre) / 0.07, 2));
    }

    Signal plus(IntToDoubleFunction part) {
        Arrays.setAll(y, t -> y[t] + part.applyAsDouble(t));
        return this;
    }

    Signal map(DoubleUnaryOperator change) {
        Arrays.setAll(y, t -> change.applyAsDouble(y[t]));
        return this;
    }

    /** Each cycle comes up to {@code jitter} buckets early or late. */
    Signal season(int period, DoubleUnaryOperator shape, double size, int jitter) {
        int[] shifts = random.ints(y.length / period + 2, -jitter, jitter + 1).toArray();
        return plus(t -> {
            int time = t + offset % period;
            int phase = Math.floorMod(time + shifts[time / period], period);
            return size * shape.applyAsDouble((double) phase / period);
        });
    }

    /** A job that runs for {@code width} buckets in each cycle. */
    Signal job(int period, int width, double size, int jitter) {
        return season(
                period,
                phase -> Math.abs(phase * period - period / 2 - width / 2.0 + 0.5) < width / 2.0 ? 1 : 0,
                size,
                jitter);
    }

    Signal noise() {
        return plus(t -> random.nextGaussian());
    }

    /** A random walk if {@code memory} is 1. */
    Signal autocorrelated(double memory) {
        double[] state = {0};
        return plus(t -> state[0] = memory * state[0] + random.nextGaussian());
    }

    Signal smoothed(double memory) {
        double[] state = {0};
        return map(value -> state[0] = memory * state[0] + value);
    }

    Signal cauchy() {
        return plus(t -> Math.tan(Math.PI * random.nextDouble()));
    }

    /** Events at random times that fade by {@code decay} in each bucket. */
    Signal bursts(double rate, double size, double decay) {
        double[] state = {0};
        return plus(t -> state[0] =
                decay * state[0] + (random.nextDouble() < rate ? size * Math.exp(random.nextGaussian()) : 0));
    }

    /** Replaces each value by a Poisson count with that mean. */
    Signal counts() {
        return map(mean -> {
            int count = 0;
            for (double left = mean + Math.log(random.nextDouble()); left > 0; left += Math.log(random.nextDouble())) {
                count++;
            }
            return count;
        });
    }

    Signal steps(int count, double size) {
        return plusSynthetic(parts -> parts.steps(count, size));
    }

    Signal spikes(int count, double size) {
        return plusSynthetic(parts -> parts.spikes(count, size));
    }

    Signal drift(double size) {
        return plusSynthetic(parts -> parts.drift(size));
    }

    private Signal plusSynthetic(UnaryOperator<Synthetic> parts) {
        double[] values =
                parts.apply(Synthetic.of(random.nextLong(), y.length)).build().values();
        return plus(t -> values[t]);
    }

    /** Loses that share of the buckets at random, and {@code outage} buckets in a row. */
    Signal gaps(double share, int outage) {
        int from = 1 + random.nextInt(y.length - outage - 1);
        return plus(t -> random.nextDouble() < share || (t >= from && t < from + outage) ? Double.NaN : 0);
    }

    /** The values as the analysis hands them over: trimmed, centred and at most 1 in size. */
    double[] values() {
        double[] sorted = Arrays.stream(y).filter(Double::isFinite).sorted().toArray();
        double centre = sorted[sorted.length / 2];
        int exponent = Math.getExponent(Math.max(centre - sorted[0], sorted[sorted.length - 1] - centre)) + 1;
        int from = 0;
        int to = y.length;
        while (Double.isNaN(y[from])) {
            from++;
        }
        while (Double.isNaN(y[to - 1])) {
            to--;
        }
        return Arrays.stream(y, from, to)
                .map(value -> Math.scalb(value - centre, -exponent))
                .toArray();
    }

    int[] periods(int... calendar) {
        return PeriodFinder.find(values(), calendar, Budget.UNLIMITED);
    }
}
