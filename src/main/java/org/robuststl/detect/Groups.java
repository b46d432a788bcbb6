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

    /** No group counts as quieter than this share of the noisier ones: silence says little about the next event. */
    private static final double QUIETEST = 1.0 / 32;

    private Groups() {}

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
     * @param sizes absolute remainders
     * @param group the group of each size, below {@code groups}
     */
    static double[] sigmas(double[] sizes, int[] group, int groups, double floor) {
        int[] counts = new int[groups];
        for (int i = 0; i < sizes.length; i++) {
            counts[group[i]]++;
        }
        double[][] members = new double[groups][];
        Arrays.setAll(members, g -> new double[counts[g]]);
        int[] filled = new int[groups];
        for (int i = 0; i < sizes.length; i++) {
            members[group[i]][filled[group[i]]++] = sizes[i];
        }
        double[] logs = new double[groups];
        double[] present = new double[groups];
        int found = 0;
        for (int g = 0; g < groups; g++) {
            if (counts[g] > 0) {
                logs[g] = StrictMath.log(Math.max(floor, sigma(members[g], counts[g])));
                present[found++] = logs[g];
            }
        }
        double lowest = Quantiles.quantile(present, found, 0.75) + StrictMath.log(QUIETEST);
        double typical = Math.max(lowest, Quantiles.median(present, found));
        double variation = 0;
        for (int g = 0; g < groups; g++) {
            logs[g] = counts[g] == 0 ? 0 : Math.max(lowest, logs[g]) - typical;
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

    /** The James-Stein weight of a squared difference: none up to what chance explains, then rising towards 1. */
    private static double belief(double seen, double byChance) {
        return seen > byChance ? 1 - byChance / seen : 0;
    }
}
