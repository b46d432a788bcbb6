package org.robuststl.detect;

import java.util.Arrays;
import org.robuststl.support.Quantiles;

/** Measures the noise in groups of slots, and believes differences between groups only as far as chance allows. */
final class Groups {
    /** Sizes are capped at this quantile, so a fifth of a group may be anomalous. */
    private static final double CAP = 0.8;

    /** The mean of normal noise's sizes under that cap, in sigmas. */
    private static final double CAPPED_MEAN = 0.7032;

    /** The variance of the log of such an estimate from normal noise, times the number of values. */
    private static final double LOG_VARIANCE = 0.75;

    /** One group is believed alone beyond this many standard errors. */
    private static final double ALONE = 3.5;

    /** All are believed once they vary this many times as much as by chance. */
    private static final double TOGETHER = 2.5;

    /** Incidents are sought in at most this many stretches of time, each at least a cycle long. */
    private static final int STRETCHES = 16;

    /** A stretch holds an incident when its remainders are this many times those of the rest of their group. */
    private static final double SPOILT = 3;

    /** Student's t at the default threshold exceeds the normal by about this much over the number of values. */
    private static final double FEW_VALUES = 8;

    private Groups() {}

    /** The factor on a sigma that was estimated from only so many independent values. */
    static double widening(double values) {
        return 1 + FEW_VALUES / values;
    }

    /** A robust sigma from {@code sizes[0, n)}, which are absolute remainders; reorders them. */
    static double sigma(double[] sizes, int n) {
        int rank = (int) (CAP * (n - 1) + 0.5);
        double sum = Quantiles.select(sizes, n, rank) * (n - rank);
        for (int i = 0; i < rank; i++) {
            sum += sizes[i];
        }
        return sum / (n * CAPPED_MEAN);
    }

    /**
     * The sigma of each group, at least {@code floor} and drawn towards that of the typical group.
     *
     * @param sizes absolute remainders, in time order
     * @param group the group of each size, below {@code groups}
     * @param cycle the number of sizes in the longest cycle, or 0
     */
    static double[] sigmas(double[] sizes, int[] group, int groups, int cycle, double floor) {
        double[][] members = members(sizes, group, groups, Math.max(cycle, sizes.length / STRETCHES + 1));
        int[] counts = Arrays.stream(members).mapToInt(m -> m.length).toArray();
        double[] logs = new double[groups];
        double[] present = new double[groups];
        int found = 0;
        for (int g = 0; g < groups; g++) {
            if (counts[g] > 0) {
                logs[g] = StrictMath.log(Math.max(floor, sigma(members[g], counts[g])));
                present[found++] = logs[g];
            }
        }
        double typical = Quantiles.median(present, found);
        double variation = 0;
        for (int g = 0; g < groups; g++) {
            logs[g] = counts[g] == 0 ? 0 : logs[g] - typical;
            variation += logs[g] * logs[g] * counts[g] / LOG_VARIANCE;
        }
        double together = belief(variation, TOGETHER * found);
        double[] sigmas = new double[groups];
        for (int g = 0; g < groups; g++) {
            double alone = belief(logs[g] * logs[g] * counts[g] / LOG_VARIANCE, ALONE * ALONE);
            sigmas[g] = StrictMath.exp(typical + logs[g] * Math.max(together, alone));
        }
        return sigmas;
    }

    /** The sizes of each group. With few cycles one incident can fill much of a group, so its stretch is left out. */
    private static double[][] members(double[] sizes, int[] group, int groups, int length) {
        int stretches = (sizes.length - 1) / length + 1;
        int[][] counts = new int[groups][stretches];
        double[][] sums = new double[groups][stretches];
        for (int s = 0, i = 0; s < stretches; s++) {
            for (int end = Math.min(sizes.length, i + length); i < end; i++) {
                counts[group[i]][s]++;
                sums[group[i]][s] += sizes[i];
            }
        }
        int[] spoilt = new int[groups];
        double[][] members = new double[groups][];
        for (int g = 0; g < groups; g++) {
            spoilt[g] = spoilt(counts[g], sums[g]);
            members[g] = new double[Arrays.stream(counts[g]).sum() - (spoilt[g] < 0 ? 0 : counts[g][spoilt[g]])];
        }
        int[] filled = new int[groups];
        for (int s = 0, i = 0; s < stretches; s++) {
            for (int end = Math.min(sizes.length, i + length); i < end; i++) {
                if (spoilt[group[i]] != s) {
                    members[group[i]][filled[group[i]]++] = sizes[i];
                }
            }
        }
        return members;
    }

    /** The stretch that holds at most half of a group and is far noisier than the rest, or -1. */
    private static int spoilt(int[] counts, double[] sums) {
        int worst = 0;
        for (int s = 1; s < sums.length; s++) {
            worst = sums[s] > sums[worst] ? s : worst;
        }
        int count = 0;
        double sum = 0;
        for (int s = 0; s < sums.length; s++) {
            count += s == worst ? 0 : counts[s];
            sum += s == worst ? 0 : sums[s];
        }
        return count >= counts[worst] && sums[worst] * count > SPOILT * sum * counts[worst] ? worst : -1;
    }

    /** The James-Stein weight of a squared difference: none up to what chance explains, then rising towards 1. */
    private static double belief(double seen, double byChance) {
        return seen > byChance ? 1 - byChance / seen : 0;
    }
}
