package org.robuststl.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Generated metrics, for what the labelled data has too little of: clean series, counts, outages of noisy traffic, and
 * faults that follow an odd past. Each has two healthy days that must not page, and then one fault that must.
 */
final class Simulations {
    static final String SOURCE = "synthetic";

    private static final int COUNT = 1_200;
    private static final int HEALTHY_DAYS = 2;
    private static final int[] DAYS = {288, 288, 96, 24};

    private enum Noise {
        EVEN,
        PROPORTIONAL,
        COUNTS
    }

    /** What happened before the healthy days. */
    private enum Past {
        NOTHING,
        LEVEL_CHANGED,
        WILD_DAYS,
        NOISE_ROSE,
        SAME_FAULT
    }

    private enum Fault {
        SPIKE,
        STEP,
        RAMP,
        COLLAPSE
    }

    private final Random random;
    private final int day;
    private final int history;
    private final int start;
    private final Noise noise;
    private final Past past;
    private final Fault fault;

    /** For each bucket: its mean, and the sigma of its noise. */
    private final double[] mean;

    private final double[] sigma;

    private Simulations(int seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        noise = Noise.values()[seed % Noise.values().length];
        fault = Fault.values()[seed % Fault.values().length];
        past = Past.values()[seed % Past.values().length];
        day = DAYS[random.nextInt(DAYS.length)];
        history = (day == 24 ? 42 : 14) * day;
        // At night a ramp would drown in the morning's noise, and there is little to collapse.
        double time = fault == Fault.SPIKE || fault == Fault.STEP ? random.nextDouble() : random.nextDouble(0.3, 0.8);
        start = history + HEALTHY_DAYS * day + (int) (day * time);
        mean = new double[start + 108];
        sigma = new double[mean.length];
    }

    static List<Trial> trials() {
        List<Trial> trials = new ArrayList<>();
        for (int seed = 0; seed < COUNT; seed++) {
            trials.add(new Simulations(seed).trial());
        }
        return trials;
    }

    private double logUniform(double low, double high) {
        return Math.exp(random.nextDouble(Math.log(low), Math.log(high)));
    }

    private Trial trial() {
        shape();
        double[] y = new double[mean.length];
        double memory = noise == Noise.PROPORTIONAL ? random.nextDouble(0, 0.6) : 0;
        double z = 0;
        for (int t = 0; t < y.length; t++) {
            z = memory * z + Math.sqrt(1 - memory * memory) * random.nextGaussian();
            y[t] = switch (noise) {
                case EVEN -> mean[t] + sigma[t] * z;
                case PROPORTIONAL -> mean[t] * Math.exp(sigma[t] / mean[t] * z);
                case COUNTS -> poisson(mean[t]);
            };
        }
        int end = disturb(y);
        int recent = day == 24 ? 3 : 12;
        // The last run sees the whole of the time that the fault has to page in.
        int first = end - 1 - (end - 1 - history) / recent * recent;
        int[] runs =
                IntStream.iterate(first, row -> row < end, row -> row + recent).toArray();
        BitSet labelled = new BitSet();
        IntStream.range(0, runs.length).filter(run -> runs[run] >= start).forEach(labelled::set);
        long step = 86_400 / day;
        Readings readings =
                new Readings(step, LongStream.range(0, end).map(t -> t * step).toArray(), Arrays.copyOf(y, end));
        String name = ("generated, after " + past).toLowerCase(Locale.ROOT);
        return new Trial(SOURCE, SOURCE, name, readings, recent, history, runs, labelled);
    }

    private void shape() {
        double level = noise == Noise.COUNTS && fault != Fault.COLLAPSE ? logUniform(0.05, 300) : logUniform(50, 500);
        double swing = random.nextInt(4) == 0 ? 0 : logUniform(0.1, 30);
        double spread = logUniform(0.01, noise == Noise.EVEN ? 0.1 : fault == Fault.COLLAPSE ? 0.45 : 0.1);
        double change = past == Past.LEVEL_CHANGED ? logUniform(0.25, 4) : 1;
        int changed = history - random.nextInt(day, 4 * day);
        double swell = past == Past.NOTHING ? random.nextDouble(4) : 0;
        double swellPeriod = day * random.nextDouble(5, 15);
        for (int t = 0; t < mean.length; t++) {
            double daylight = Math.pow(Math.sin(Math.PI * t / day), 2);
            double factor = t < changed ? 1 : change;
            mean[t] = level * (1 + swing * daylight) * factor;
            sigma[t] = switch (noise) {
                case EVEN -> spread * level * factor;
                case PROPORTIONAL -> spread * mean[t];
                case COUNTS -> Math.sqrt(mean[t] + 1);
            };
            mean[t] += Math.min(swell * sigma[t], mean[t] / 4) * Math.sin(2 * Math.PI * t / swellPeriod);
            sigma[t] *= past == Past.NOISE_ROSE && noise != Noise.COUNTS && spread < 0.05 && t >= changed ? 3 : 1;
        }
    }

    private double poisson(double expected) {
        if (expected > 50) {
            return Math.max(0, Math.rint(expected + Math.sqrt(expected) * random.nextGaussian()));
        }
        int count = 0;
        for (double left = expected + Math.log(random.nextDouble()); left > 0; left += Math.log(random.nextDouble())) {
            count++;
        }
        return count;
    }

    /** Adds the odd past and the fault, and returns the bucket after its deadline. */
    private int disturb(double[] y) {
        if (past == Past.WILD_DAYS) {
            int to = history - day;
            for (int t = to - random.nextInt(day, 6 * day); t < to; t++) {
                y[t] = Math.rint(y[t] * 8 * Math.exp(0.2 * random.nextGaussian()));
            }
        }
        // After an odd past, only a plain fault must page.
        double sigmas =
                (past == Past.NOTHING ? 1 : 2) * (fault == Fault.STEP ? logUniform(5, 10) : logUniform(6.5, 10));
        double size = sigmas * sigma[start] * (random.nextBoolean() && sigmas * sigma[start] < mean[start] ? -1 : 1);
        if (past == Past.SAME_FAULT) {
            plant(y, start - (HEALTHY_DAYS + 1) * day, size);
        }
        return plant(y, start, size);
    }

    private int plant(double[] y, int from, double size) {
        int length = switch (fault) {
            case SPIKE -> 1;
            case STEP -> 6;
            case RAMP -> day == 288 && random.nextBoolean() ? 108 : Math.min(day / 4, 36);
            case COLLAPSE -> 6;
        };
        double left = logUniform(0.01, 0.1);
        for (int t = from; t < from + length; t++) {
            double added = size * (fault == Fault.RAMP ? (t + 1.0 - from) / length : 1);
            double value = Math.max(0, fault == Fault.COLLAPSE ? y[t] * left : y[t] + added);
            y[t] = noise == Noise.COUNTS ? Math.rint(value) : value;
        }
        return from + length;
    }
}
