package org.robuststl.detect.band;

import org.robuststl.series.Blocks;
import org.robuststl.support.Quantiles;

/** Measures the noise in groups of buckets, and shrinks the differences between groups that chance could explain. */
final class Groups {
    /** Sizes are capped at this quantile, so a fifth of a group may be anomalous. */
    private static final double CAP = 0.8;

    /** The mean of normal noise's sizes under that cap, in sigmas. */
    private static final double CAPPED_MEAN = 0.7032;

    /** The variance of the log of such an estimate from normal noise, times the number of values. */
    private static final double LOG_VARIANCE = 0.75;

    /** One group starts to keep its own sigma beyond this many standard errors. */
    private static final double ALONE = 3.5;

    /** All start to keep theirs once they vary this many times as much as by chance. */
    private static final double TOGETHER = 2.5;

    /** Incidents are sought in at most this many stretches of time, each at least a cycle long. */
    private static final int STRETCHES = 16;

    /** A stretch holds an incident when its remainders are this many times those of the rest of their group. */
    private static final double CONTAMINATION = 3;

    /** Student's t at the default threshold exceeds the normal by about this much over the number of values. */
    private static final double FEW_VALUES = 8;

    private Groups() {}

    /** The factor on a sigma that was estimated from only so many independent values. */
    static double smallSampleInflation(double values) {
        return 1 + FEW_VALUES / values;
    }

    /** A robust sigma from {@code sizes[0, n)}, which are absolute remainders; reorders them. */
    static double sigma(double[] sizes, int n) {
        return sigma(sizes, 0, n);
    }

    private static double sigma(double[] sizes, int from, int to) {
        int rank = from + (int) (CAP * (to - from - 1) + 0.5);
        double sum = Quantiles.select(sizes, from, to, rank) * (to - rank);
        for (int i = from; i < rank; i++) {
            sum += sizes[i];
        }
        return sum / ((to - from) * CAPPED_MEAN);
    }

    /**
     * The sigma of each group, at least {@code floor} and drawn towards that of the typical group.
     *
     * @param sizes absolute remainders, in time order
     * @param group the group of each size, below {@code groups}
     * @param cycle the number of sizes in the longest cycle, or 0
     * @param start the number of the first size's bucket since the epoch
     * @param members as long as the sizes, and overwritten
     */
    static double[] sigmas(
            double[] sizes, int[] group, int groups, int cycle, long start, double floor, double[] members) {
        int[] ends = sort(
                sizes,
                group,
                groups,
                Blocks.of(sizes.length, Math.max(cycle, sizes.length / STRETCHES + 1), start),
                members);
        int[] counts = new int[groups];
        double[] logs = new double[groups];
        double[] present = new double[groups];
        int found = 0;
        for (int g = 0; g < groups; g++) {
            counts[g] = ends[g] - (g == 0 ? 0 : ends[g - 1]);
            if (counts[g] > 0) {
                logs[g] = StrictMath.log(Math.max(floor, sigma(members, ends[g] - counts[g], ends[g])));
                present[found++] = logs[g];
            }
        }
        double typical = Quantiles.median(present, found);
        double variation = 0;
        for (int g = 0; g < groups; g++) {
            logs[g] = counts[g] == 0 ? 0 : logs[g] - typical;
            variation += logs[g] * logs[g] * counts[g] / LOG_VARIANCE;
        }
        double together = shrinkageWeight(variation, TOGETHER * found);
        double[] sigmas = new double[groups];
        for (int g = 0; g < groups; g++) {
            double alone = shrinkageWeight(logs[g] * logs[g] * counts[g] / LOG_VARIANCE, ALONE * ALONE);
            sigmas[g] = StrictMath.exp(typical + logs[g] * Math.max(together, alone));
        }
        return sigmas;
    }

    /**
     * Writes the sizes to {@code members} group by group, and returns where each group ends. With few cycles one incident
     * can fill much of a group, so its stretch is left out.
     */
    private static int[] sort(double[] sizes, int[] group, int groups, Blocks blocks, double[] members) {
        int stretches = blocks.count();
        int[][] counts = new int[stretches][groups];
        double[][] sums = new double[stretches][groups];
        for (int s = 0; s < stretches; s++) {
            tally(sizes, group, blocks.from(s), blocks.from(s + 1), counts[s], sums[s]);
        }
        int[] contaminated = new int[groups];
        int[] next = new int[groups];
        for (int g = 0, taken = 0; g < groups; g++) {
            contaminated[g] = contaminated(g, counts, sums);
            next[g] = taken;
            taken += countWithout(contaminated[g], g, counts);
        }
        for (int s = 0; s < stretches; s++) {
            deal(sizes, group, s, blocks, contaminated, next, members);
        }
        return next;
    }

    /** Neighbours are mostly of one group, so they are summed in runs rather than each through memory. */
    private static void tally(double[] sizes, int[] group, int from, int to, int[] counts, double[] sums) {
        for (int i = from; i < to; ) {
            int g = group[i];
            int first = i;
            double sum = sums[g];
            for (; i < to && group[i] == g; i++) {
                sum += sizes[i];
            }
            counts[g] += i - first;
            sums[g] = sum;
        }
    }

    private static void deal(
            double[] sizes, int[] group, int stretch, Blocks blocks, int[] contaminated, int[] next, double[] members) {
        for (int i = blocks.from(stretch), end = blocks.from(stretch + 1); i < end; i++) {
            int g = group[i];
            if (contaminated[g] != stretch) {
                members[next[g]++] = sizes[i];
            }
        }
    }

    private static int countWithout(int stretch, int g, int[][] counts) {
        int count = 0;
        for (int s = 0; s < counts.length; s++) {
            count += s == stretch ? 0 : counts[s][g];
        }
        return count;
    }

    /** The stretch that holds at most half of a group and is far noisier than the rest, or -1. */
    private static int contaminated(int g, int[][] counts, double[][] sums) {
        int worst = 0;
        for (int s = 1; s < sums.length; s++) {
            worst = sums[s][g] > sums[worst][g] ? s : worst;
        }
        int count = countWithout(worst, g, counts);
        double sum = 0;
        for (int s = 0; s < sums.length; s++) {
            sum += s == worst ? 0 : sums[s][g];
        }
        return count >= counts[worst][g] && sums[worst][g] * count > CONTAMINATION * sum * counts[worst][g]
                ? worst
                : -1;
    }

    /** The James-Stein weight of a squared difference: none up to what chance explains, then rising towards 1. */
    private static double shrinkageWeight(double seen, double byChance) {
        return seen > byChance ? 1 - byChance / seen : 0;
    }
}
