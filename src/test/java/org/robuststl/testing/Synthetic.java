package org.robuststl.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Builds seeded series whose parts are known. Each part has its own random stream, so adding one leaves the others as
 * they were.
 *
 * <pre>{@code
 * Sample s = Synthetic.of(seed, 24 * 14).season(24, Shape.SINE, 2).noise(0.3).steps(2, 3).spikes(5, 4).build();
 * }</pre>
 */
public final class Synthetic {
    private record Season(int period, Shape shape, double amplitude, int shift) {}

    private final long seed;
    private final int length;
    private final List<Season> seasons = new ArrayList<>();
    private double level;
    private double slope;
    private double drift;
    private double noise;
    private int stepCount;
    private double stepSize;
    private int spikeCount;
    private double spikeSize;
    private double gapShare;
    private int outageStart;
    private int outageLength;

    private Synthetic(long seed, int length) {
        this.seed = seed;
        this.length = length;
    }

    /** Zeros, until parts are added. */
    public static Synthetic of(long seed, int length) {
        return new Synthetic(seed, length);
    }

    /** A typical service metric: a slightly shifting daily shape, drift, steps, spikes, and noise of sigma 0.3. */
    public static Synthetic metric(long seed, int period, int cycles) {
        return of(seed, period * cycles)
                .season(period, Shape.TWO_PEAKS, 2, period / 60)
                .drift(1)
                .steps(4, 2.5)
                .spikes(Math.min(16, period * cycles / 50), 4)
                .noise(0.3);
    }

    /** Adds a steady season. Add the shortest first. */
    public Synthetic season(int period, Shape shape, double amplitude) {
        return season(period, shape, amplitude, 0);
    }

    /** Adds a season in which each cycle comes up to {@code shift} buckets early or late. */
    public Synthetic season(int period, Shape shape, double amplitude, int shift) {
        seasons.add(new Season(period, shape, amplitude, shift));
        return this;
    }

    /** A straight line under everything else. */
    public Synthetic line(double start, double perBucket) {
        level = start;
        slope = perBucket;
        return this;
    }

    /** A smooth wander of about this amplitude, with one or two swells in the whole series. */
    public Synthetic drift(double amplitude) {
        drift = amplitude;
        return this;
    }

    /** Lasting changes of level of either sign, from half to one and a half times {@code size}. */
    public Synthetic steps(int count, double size) {
        stepCount = count;
        stepSize = size;
        return this;
    }

    /** Single-bucket spikes and dips, from half to one and a half times {@code size}. */
    public Synthetic spikes(int count, double size) {
        spikeCount = count;
        spikeSize = size;
        return this;
    }

    /** Normal noise. */
    public Synthetic noise(double sigma) {
        noise = sigma;
        return this;
    }

    /** Loses each bucket with this probability. */
    public Synthetic gaps(double share) {
        gapShare = share;
        return this;
    }

    /** Loses a run of buckets. */
    public Synthetic outage(int start, int buckets) {
        outageStart = start;
        outageLength = buckets;
        return this;
    }

    /** The same settings always give the same sample. */
    public Sample build() {
        Random streams = new Random(seed * 0x9E3779B97F4A7C15L);
        double[] steps = events(new Random(streams.nextLong()), stepCount, stepSize, length / 50 + 1);
        double[] spikes = events(new Random(streams.nextLong()), spikeCount, spikeSize, 0);
        double[] trend = trend(new Random(streams.nextLong()), steps);
        Random noises = new Random(streams.nextLong());
        Random losses = new Random(streams.nextLong());
        double[][] parts = new double[seasons.size()][];
        Arrays.setAll(parts, i -> cycles(new Random(streams.nextLong()), seasons.get(i)));
        double[] values = new double[length];
        for (int t = 0; t < length; t++) {
            values[t] = trend[t] + spikes[t] + noise * noises.nextGaussian();
            for (double[] part : parts) {
                values[t] += part[t];
            }
            boolean lost = losses.nextDouble() < gapShare || (t >= outageStart && t < outageStart + outageLength);
            if (lost && t > 0 && t < length - 1) {
                values[t] = Double.NaN;
            }
        }
        return new Sample(values, seasons.stream().mapToInt(Season::period).toArray(), trend, parts, steps, spikes);
    }

    private double[] events(Random random, int count, double size, int margin) {
        double[] events = new double[length];
        if (count > 0) {
            if (count > length - 2 * margin) {
                throw new IllegalArgumentException(count + " events do not fit in " + length + " buckets");
            }
            for (int t :
                    random.ints(margin, length - margin).distinct().limit(count).toArray()) {
                events[t] = (random.nextBoolean() ? size : -size) * (0.5 + random.nextDouble());
            }
        }
        return events;
    }

    private double[] trend(Random random, double[] steps) {
        double slow = random.nextDouble();
        double fast = random.nextDouble();
        double[] trend = new double[length];
        double stepped = level;
        for (int t = 0; t < length; t++) {
            double along = (double) t / length;
            double wander = Shape.SINE.at((0.7 * along + slow) % 1) + 0.4 * Shape.SINE.at((1.9 * along + fast) % 1);
            stepped += steps[t];
            trend[t] = stepped + slope * t + drift * wander;
        }
        return trend;
    }

    private double[] cycles(Random random, Season season) {
        int period = season.period();
        double[] cycle = new double[period];
        Arrays.setAll(cycle, p -> season.amplitude() * season.shape().at((double) p / period));
        double mean = Arrays.stream(cycle).average().orElseThrow();
        double[] values = new double[length];
        int late = 0;
        for (int t = 0; t < length; t++) {
            if (t % period == 0) {
                late = random.nextInt(2 * season.shift() + 1) - season.shift();
            }
            values[t] = cycle[Math.floorMod(t - late, period)] - mean;
        }
        return values;
    }
}
