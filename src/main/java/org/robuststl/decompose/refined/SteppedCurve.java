package org.robuststl.decompose.refined;

import org.robuststl.support.Budget;

/**
 * A smooth curve plus a few steps: the shape of a trend, and of one cycle of a season.
 *
 * <p>As in the paper, first differences are sparse and second differences small. But a step pays a fixed price rather
 * than one in proportion to its size, so those that are worth it keep their full size. Steps persist between fits.
 */
final class SteppedCurve {
    static final int BYTES_PER_SLOT = Smoother.BYTES_PER_SLOT + 4 * Double.BYTES + 2 * Integer.BYTES + 1;

    /** A step shows as weaker false ones around it. Those under this share of the round's best wait for the refit. */
    private static final double ECHO_SHARE = 0.01;
    /** How many bandwidths those false steps reach. */
    private static final double ECHO_REACH = 3;
    /** When a step is placed, no value counts for more than this many squared sigmas. */
    private static final double CAP = 16;

    private static final int WORK_PER_SLOT = 25;

    /** The fitted curve. */
    final double[] fit;
    /** The size of the step into each slot. */
    final double[] size;

    private final int n;
    private final int shortest;
    private final int shortestAtEnds;
    private final Budget budget;
    private final Smoother smoother;
    private final Bandwidth chooser;
    private final double[] stepless;
    private final double[] evidence;
    private final boolean[] marked;
    private final int[] slots;
    private final int[] weightedBefore;
    private int count;
    private double bandwidth;

    /**
     * @param shortest the fewest observations between two steps
     * @param shortestAtEnds the fewest before the first step and after the last
     */
    SteppedCurve(int n, int block, double bandwidth, int shortest, int shortestAtEnds, Budget budget) {
        this.n = n;
        this.bandwidth = bandwidth;
        this.shortest = shortest;
        this.shortestAtEnds = shortestAtEnds;
        this.budget = budget;
        smoother = new Smoother(n);
        chooser = new Bandwidth(n, block);
        fit = new double[n];
        size = new double[n];
        stepless = new double[n];
        evidence = new double[n];
        marked = new boolean[n];
        slots = new int[n];
        weightedBefore = new int[n + 1];
    }

    /** Fits the curve and the sizes of the present steps. {@code z} may be NaN where its weight is 0. */
    void refit(double[] z, double[] weight) {
        budget.spend((long) WORK_PER_SLOT * n);
        budget.checkCancelled();
        removeSteps(z, weight);
        smoother.smooth(stepless, weight, marked, bandwidth);
        double stairs = 0;
        for (int t = 0; t < n; t++) {
            if (marked[t]) {
                stairs += size[t];
                size[t] += smoother.jump(t);
            }
            fit[t] = smoother.level(t) + stairs;
        }
    }

    /** Takes the most likely bandwidth for the present steps; see {@link Bandwidth#choose}. */
    void chooseBandwidth(double[] z, double[] weight, double least, double sigma, boolean correlated) {
        budget.spend((long) WORK_PER_SLOT * n);
        removeSteps(z, weight);
        chooser.load(stepless, weight, marked);
        bandwidth = chooser.choose(bandwidth, least, sigma, correlated);
    }

    /**
     * After a {@link #refit}: drops, moves and adds steps, and says whether another refit is due.
     *
     * @param price what a step must take off the weighted sum of squares
     * @param sigma the noise of each slot
     */
    boolean reviseSteps(double[] z, double[] weight, double price, double[] sigma) {
        for (int t = 0; t < n; t++) {
            weightedBefore[t + 1] = weightedBefore[t] + (weight[t] > 0 ? 1 : 0);
        }
        boolean changed = false;
        for (int k = 0; k < count; k++) {
            int t = slots[k];
            boolean supported = weightedBefore[t] > weightedBefore[before(k)]
                    && weightedBefore[t] >= shortestAtEnds - 1
                    && weightedBefore[n] - weightedBefore[t] >= shortestAtEnds - 1;
            evidence[k] = supported ? size[t] * size[t] / smoother.jumpVariance(t) : 0;
        }
        double best = price;
        for (int t = 0; t < n; t++) {
            stepless[t] = smoother.gain(t);
            best = stepless[t] > best && admissible(t, weight, 0, n) ? stepless[t] : best;
        }
        double needed = Math.max(price, ECHO_SHARE * best);
        boolean previousSettled = true;
        for (int k = 0; k <= count; k++) {
            boolean settled = k == count || !(drop(k, price) || move(k, z, sigma));
            // The gains between two steps hold only while both stay as they were.
            if (settled && previousSettled && best > price) {
                changed |= addBetween(before(k), k == count ? n : slots[k], weight, needed);
            }
            changed |= !settled;
            previousSettled = settled;
        }
        count = 0;
        for (int t = 0; t < n; t++) {
            if (marked[t]) {
                slots[count++] = t;
            }
        }
        return changed;
    }

    private int before(int k) {
        return k == 0 ? 0 : slots[k - 1];
    }

    private int after(int k) {
        return k + 1 == count ? n : slots[k + 1];
    }

    /** Of two neighbours that each make the other needless, only the weaker goes. */
    private boolean drop(int k, double price) {
        double reach = ECHO_REACH * bandwidth;
        boolean weakest = (k == 0 || evidence[k] < evidence[k - 1] || slots[k] - before(k) > reach)
                && (k + 1 == count || evidence[k] <= evidence[k + 1] || after(k) - slots[k] > reach);
        if (evidence[k] > 0 && (evidence[k] >= price || !weakest)) {
            return false;
        }
        marked[slots[k]] = false;
        size[slots[k]] = 0;
        return true;
    }

    /** Slides a step to where it best divides the values, screened out or not. */
    private boolean move(int k, double[] z, double[] sigma) {
        int from = slots[k];
        double step = size[from];
        int to = from;
        double best = -1e-6;
        double change = 0;
        for (int t = from - 1; t >= Math.max(before(k) + shortest, shortestAtEnds) && change < 4 * CAP; t--) {
            change += lossChange(z[t] - fit[t], step, sigma[t]);
            if (change < best) {
                best = change;
                to = t;
            }
        }
        change = 0;
        for (int t = from; t < Math.min(after(k) - shortest, n - shortestAtEnds) && change < 4 * CAP; t++) {
            change += lossChange(z[t] - fit[t], -step, sigma[t]);
            if (change < best && !Double.isNaN(z[t + 1])) {
                best = change;
                to = t + 1;
            }
        }
        if (to == from) {
            return false;
        }
        marked[from] = false;
        size[from] = 0;
        marked[to] = true;
        size[to] = step;
        slots[k] = to;
        return true;
    }

    private static double lossChange(double residual, double step, double sigma) {
        double now = residual / sigma;
        double moved = (residual - step) / sigma;
        return Double.isNaN(residual) ? 0 : Math.min(moved * moved, CAP) - Math.min(now * now, CAP);
    }

    private boolean addBetween(int from, int to, double[] weight, double needed) {
        boolean added = false;
        int peak = -1;
        for (int t = from + 1; t <= to; t++) {
            if (peak >= 0 && (t == to || t - peak > Math.max(ECHO_REACH * bandwidth, shortest))) {
                marked[peak] = true;
                size[peak] = smoother.proposedJump(peak);
                added = true;
                peak = -1;
            }
            if (t < to && stepless[t] > (peak < 0 ? needed : stepless[peak]) && admissible(t, weight, from, to)) {
                peak = t;
            }
        }
        return added;
    }

    private boolean admissible(int t, double[] weight, int from, int to) {
        return weight[t] > 0
                && !marked[t]
                && weightedBefore[t] - weightedBefore[from] >= (from == 0 ? shortestAtEnds : shortest)
                && weightedBefore[to] - weightedBefore[t] >= (to == n ? shortestAtEnds : shortest);
    }

    private void removeSteps(double[] z, double[] weight) {
        double stairs = 0;
        for (int t = 0; t < n; t++) {
            if (marked[t]) {
                stairs += size[t];
            }
            stepless[t] = weight[t] > 0 ? z[t] - stairs : 0;
        }
    }
}
