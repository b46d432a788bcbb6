package org.robuststl.decompose.refined.curve;

import org.robuststl.series.Blocks;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Ramp;

/**
 * A smooth curve plus a few steps: the shape of a trend, and of one cycle of a season.
 *
 * <p>As in the paper, first differences are sparse and second differences small. But a step pays a fixed penalty rather
 * than one in proportion to its size, so those that are worth it keep their full size. Steps persist between fits.
 */
@Internal
public final class SteppedCurve {
    /** A step shows as weaker false ones around it. Those under this share of the round's best wait for the refit. */
    private static final double ECHO_SHARE = 0.01;
    /** How many bandwidths those false steps reach. */
    private static final double ECHO_REACH = 3;
    /** When a step is placed, no value counts for more than this many squared sigmas. */
    private static final double CAP = 16;

    /** A step that is worth this many times its penalty is kept whole by {@link #shrinkMarginalSteps}. */
    private static final double WHOLE = 3;

    private static final int WORK_PER_BUCKET = 20;

    /** The fitted curve. */
    public final double[] fit;

    public final Steps steps;
    public final Bends bends;

    private final int n;
    private final int shortest;
    private final int shortestAtEnds;
    private final Budget budget;
    private final Smoother smoother;
    private final Bandwidth chooser;
    private final Sharpness sharpness = new Sharpness();
    private final double[] stepless;
    private final double[] stepScores;
    private final int[] weightedBefore;
    private double bandwidth;

    /**
     * Starts with no steps.
     *
     * @param blocks are averaged when the bandwidth is chosen
     * @param shortest the fewest observations between two steps
     * @param shortestAtEnds the fewest before the first step and after the last
     */
    public SteppedCurve(Blocks blocks, double bandwidth, int shortest, int shortestAtEnds, Arena arena) {
        n = blocks.length();
        this.bandwidth = bandwidth;
        this.shortest = shortest;
        this.shortestAtEnds = shortestAtEnds;
        budget = arena;
        smoother = new Smoother(n, arena);
        chooser = new Bandwidth(blocks, arena);
        steps = new Steps(n, arena);
        bends = new Bends(n, arena);
        fit = arena.doubles(n);
        stepless = arena.doubles(n);
        stepScores = arena.doubles(n);
        weightedBefore = arena.ints(n + 1);
    }

    public double bandwidth() {
        return bandwidth;
    }

    public void setBandwidth(double bandwidth) {
        this.bandwidth = bandwidth;
    }

    /** Takes the most likely bandwidth for the present steps; see {@link Bandwidth#likeliest}. */
    public void chooseBandwidth(double[] z, double[] weight, double least, double sigma, boolean correlated) {
        load(z, weight);
        bandwidth = chooser.likeliest(bandwidth, least, sigma, correlated);
    }

    /** Takes the mean of the likely ones; see {@link Bandwidth#expected}. */
    public void averageBandwidth(double[] z, double[] weight, double least, double sigma, double wandering) {
        load(z, weight);
        bandwidth = chooser.expected(least, sigma, wandering);
    }

    private void load(double[] z, double[] weight) {
        budget.spend((long) WORK_PER_BUCKET * n);
        subtractSteps(z);
        chooser.load(stepless, weight, steps);
    }

    /** After {@link #averageBandwidth}: see {@link Bandwidth#allowingOneJump}. */
    public void stiffenForHiddenStep(double sigma, double penalty) {
        bandwidth = chooser.allowingOneJump(bandwidth, sigma, penalty);
    }

    /** Fits the curve and the sizes of the present steps. {@code z} may be NaN where its weight is 0. */
    public void refit(double[] z, double[] weight) {
        budget.spend((long) WORK_PER_BUCKET * n);
        budget.checkCancelled();
        subtractSteps(z);
        smoother.smooth(stepless, weight, steps.marked, bandwidth);
        double stairs = 0;
        for (int k = 0; k <= steps.count(); k++) {
            int to = steps.index(k);
            readFit(steps.index(k - 1), to, stairs);
            if (to < n) {
                stairs += steps.size[to];
                steps.size[to] += steps.marked[to] ? smoother.jump(to) : 0;
            }
        }
    }

    private void readFit(int from, int to, double stairs) {
        for (int t = from; t < to; t++) {
            fit[t] = smoother.level(t) + stairs + bends.offset[t];
        }
    }

    /** After a {@link #refit}: see {@link Bends#add}. */
    public boolean addBends(double penalty, int reach) {
        return bends.add(smoother, penalty, reach);
    }

    /**
     * After a {@link #refit}: drops, moves and adds steps, and says whether another refit is due.
     *
     * @param penalty what a new step must take off the weighted sum of squares
     * @param stayPenalty what a present one must
     * @param sigma the noise at weight 1
     * @param local the noise of each bucket
     */
    public boolean reviseSteps(
            double[] z, double[] weight, double penalty, double stayPenalty, double sigma, double[] local) {
        int count = steps.count();
        countWeighted(weight);
        for (int k = 0; k < count; k++) {
            int t = steps.index(k);
            boolean supported = weightedBefore[t] > weightedBefore[steps.index(k - 1)]
                    && weightedBefore[t] >= shortestAtEnds - 1
                    && weightedBefore[n] - weightedBefore[t] >= shortestAtEnds - 1
                    && !isStair(z, t, steps.size[t], sigma);
            stepScores[k] = supported ? steps.size[t] * steps.size[t] / smoother.jumpVariance(t) : 0;
        }
        double best = bestGain(weight, penalty);
        boolean changed = false;
        boolean previousSettled = true;
        for (int k = 0; k <= count; k++) {
            boolean settled = k == count || !(drop(k, stayPenalty) || move(k, z, local));
            // The gains between two steps hold only while both stay as they were.
            if (settled && previousSettled && best > penalty) {
                changed |= addBetween(k, z, weight, Math.max(penalty, ECHO_SHARE * best), sigma);
            }
            changed |= !settled;
            previousSettled = settled;
        }
        if (changed) {
            steps.relist();
        }
        return changed;
    }

    /**
     * After a {@link #refit}: lets the steps that are barely worth their penalty fade out; see {@link Steps#shrink}.
     */
    public void shrinkMarginalSteps(double penalty) {
        for (int k = 0; k < steps.count(); k++) {
            int t = steps.index(k);
            stepScores[k] = Ramp.of(steps.size[t] * steps.size[t] / smoother.jumpVariance(t), penalty, WHOLE * penalty);
        }
        steps.shrink(stepScores);
    }

    private void countWeighted(double[] weight) {
        for (int t = 0, weighted = 0; t < n; t++) {
            weighted += weight[t] > 0 ? 1 : 0;
            weightedBefore[t + 1] = weighted;
        }
    }

    /** The most that a new step would gain, or {@code least} if that is more. */
    private double bestGain(double[] weight, double least) {
        double best = least;
        for (int t = smoother.nextGain(0, n, best); t < n; t = smoother.nextGain(t + 1, n, best)) {
            best = admissible(t, weight, 0, n) ? smoother.gain(t) : best;
        }
        return best;
    }

    /** Of two neighbours that each make the other needless, only the weaker goes. */
    private boolean drop(int k, double stayPenalty) {
        double reach = ECHO_REACH * bandwidth;
        int t = steps.index(k);
        boolean weakest = (k == 0 || stepScores[k] < stepScores[k - 1] || t - steps.index(k - 1) > reach)
                && (k + 1 == steps.count() || stepScores[k] <= stepScores[k + 1] || steps.index(k + 1) - t > reach);
        if (stepScores[k] > 0 && (stepScores[k] >= stayPenalty || !weakest)) {
            return false;
        }
        steps.remove(t);
        return true;
    }

    /** Slides a step to where it best divides the values, screened out or not. */
    private boolean move(int k, double[] z, double[] sigma) {
        int from = steps.index(k);
        double step = steps.size[from];
        int to = from;
        double best = -1e-6;
        double change = 0;
        for (int t = from - 1; t >= Math.max(steps.index(k - 1) + shortest, shortestAtEnds) && change < 4 * CAP; t--) {
            change += lossChange(z[t] - fit[t], step, sigma[t]);
            if (change < best) {
                best = change;
                to = t;
            }
        }
        change = 0;
        for (int t = from; t < Math.min(steps.index(k + 1) - shortest, n - shortestAtEnds) && change < 4 * CAP; t++) {
            change += lossChange(z[t] - fit[t], -step, sigma[t]);
            if (change < best && !Double.isNaN(z[t + 1])) {
                best = change;
                to = t + 1;
            }
        }
        steps.move(k, to);
        return to != from;
    }

    private static double lossChange(double residual, double step, double sigma) {
        // However small the noise, a value near one level is on that side of the step.
        double unit = Math.max(sigma, Math.abs(step) / 12);
        double now = residual / unit;
        double moved = (residual - step) / unit;
        return Double.isNaN(residual) ? 0 : Math.min(moved * moved, CAP) - Math.min(now * now, CAP);
    }

    /** A curve whose steps may be adjacent has no room for the test. */
    private boolean isStair(double[] z, int t, double size, double sigma) {
        return shortest > 1 && sharpness.refutes(z, t, size, sigma, bandwidth);
    }

    /** Adds the best steps before step {@code k} and after the one before it. */
    private boolean addBetween(int k, double[] z, double[] weight, double needed, double sigma) {
        int from = steps.index(k - 1);
        int to = steps.index(k);
        double reach = Math.max(ECHO_REACH * bandwidth, shortest);
        boolean added = false;
        int t = smoother.nextGain(from + 1, to, needed);
        while (t < to) {
            int peak = t;
            int end = t + 1;
            if (admissible(t, weight, from, to)) {
                for (; t < end; t = smoother.nextGain(t + 1, end, smoother.gain(peak))) {
                    if (admissible(t, weight, from, to)) {
                        peak = t;
                        end = (int) Math.min(to, peak + Math.floor(reach) + 1);
                    }
                }
                if (!isStair(z, peak, smoother.proposedJump(peak), sigma)) {
                    steps.add(peak, smoother.proposedJump(peak));
                    added = true;
                }
            }
            t = smoother.nextGain(end, to, needed);
        }
        return added;
    }

    private boolean admissible(int t, double[] weight, int from, int to) {
        return weight[t] > 0
                && !steps.marked[t]
                && weightedBefore[t] - weightedBefore[from] >= (from == 0 ? shortestAtEnds : shortest)
                && weightedBefore[to] - weightedBefore[t] >= (to == n ? shortestAtEnds : shortest);
    }

    private void subtractSteps(double[] z) {
        double stairs = 0;
        for (int k = 0; k <= steps.count(); k++) {
            int to = steps.index(k);
            subtractStairs(z, steps.index(k - 1), to, stairs);
            stairs += to < n ? steps.size[to] : 0;
        }
    }

    private void subtractStairs(double[] z, int from, int to, double stairs) {
        for (int t = from; t < to; t++) {
            stepless[t] = z[t] - stairs - bends.offset[t];
        }
    }
}
