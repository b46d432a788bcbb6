package org.robuststl.decompose.refined.curve;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/** The steps of a curve, by index and as a list in order. */
@Internal
public final class Steps {
    /** The fewest observations that make a level; fewer are spikes. */
    public static final int SHORTEST_LEVEL = 5;

    /** The most steps in one excursion. */
    private static final int LONGEST_RUN = 32;

    /** Steps recur when this many cycles, and this share of them, have one in or beside the same part of the cycle. */
    private static final int RECURRING_CYCLES = 4;

    private static final double RECURRING_SHARE = 0.5;
    private static final int PARTS = 12;

    /** The size of the step into each bucket, or 0. */
    public final double[] size;

    final boolean[] marked;

    private final int[] indices;
    private int count;

    Steps(int n, Arena arena) {
        size = arena.doubles(n);
        marked = arena.booleans(n);
        indices = arena.ints(n);
    }

    /** As of the last {@link #relist}. */
    public int count() {
        return count;
    }

    /**
     * The index of step {@code k}. The ends of the curve stand in for the steps before the first and after the last.
     */
    public int index(int k) {
        return k < 0 ? 0 : k == count ? size.length : indices[k];
    }

    void add(int t, double step) {
        marked[t] = true;
        size[t] = step;
    }

    void remove(int t) {
        marked[t] = false;
        size[t] = 0;
    }

    void move(int k, int to) {
        double step = size[indices[k]];
        remove(indices[k]);
        add(to, step);
        indices[k] = to;
    }

    /** Keeps that share of each step. One that is not kept whole is held at its size until {@link #release}. */
    public void shrink(double[] shares) {
        int kept = 0;
        for (int k = 0; k < count; k++) {
            int t = indices[k];
            size[t] *= shares[k];
            marked[t] = shares[k] == 1;
            indices[kept] = t;
            kept += shares[k] > 0 ? 1 : 0;
        }
        count = kept;
    }

    /** Lets every step take the size that fits best. */
    public void release() {
        for (int k = 0; k < count; k++) {
            marked[indices[k]] = true;
        }
    }

    /** Brings the list up to date after {@link #add} and {@link #remove}. */
    void relist() {
        count = 0;
        for (int t = 0; t < marked.length; t++) {
            if (marked[t]) {
                indices[count++] = t;
            }
        }
    }

    /**
     * Removes each run of steps that soon returns to where it began, zeroes the weights within it, and says whether
     * there was one.
     *
     * @param share how near to its start a run must end, as a share of its height
     * @param slack by how much more it may miss
     */
    public boolean dropExcursions(double[] weight, int longest, double share, double slack) {
        boolean dropped = false;
        int first = 0;
        while (first < count) {
            int last = endOfExcursion(first, longest, share, slack);
            for (int t = indices[first]; last > first && t <= indices[last]; t++) {
                weight[t] = 0;
                remove(t);
            }
            dropped |= last > first;
            first = last + 1;
        }
        if (dropped) {
            relist();
        }
        return dropped;
    }

    /**
     * Removes the steps that come with the same sign at about the same phase in most cycles. {@code curve} gets a straight
     * line with the same rise in their place.
     */
    public void dropRecurring(Blocks cycles, double[] curve) {
        int period = cycles.width();
        int n = size.length;
        double needed = Math.max(Math.min(RECURRING_CYCLES, Math.max(3, n / period)), RECURRING_SHARE * n / period);
        if (count < needed) {
            return;
        }
        int width = Math.max(1, period / PARTS);
        int parts = (period + width - 1) / width;
        int[] balance = new int[parts];
        int[] counted = new int[parts];
        for (int k = 0; k < count; k++) {
            int cycle = cycles.at(indices[k]) + 1;
            for (int offset = period < PARTS ? 0 : -1; offset <= (period < PARTS ? 0 : 1); offset++) {
                int part = Math.floorMod((indices[k] + cycles.lead()) % period / width + offset, parts);
                int vote = size[indices[k]] > 0 ? 1 : -1;
                balance[part] += counted[part] == vote * cycle ? 0 : vote;
                counted[part] = vote * cycle;
            }
        }
        double removed = 0;
        for (int t = 0; t < n; t++) {
            if (marked[t] && Math.signum(size[t]) * balance[(t + cycles.lead()) % period / width] >= needed) {
                removed += size[t];
                remove(t);
            }
            curve[t] -= removed;
        }
        for (int t = 0; t < n; t++) {
            curve[t] += removed * t / n;
        }
        relist();
    }

    /**
     * Removes the steps of the last {@code longest} buckets, and zeroes the weights after them, if the newest value is
     * back at the level before them but has not been there long enough for a step of its own. Says whether it did.
     *
     * @param residual that of the newest value
     * @param reach the largest residual of a value that belongs to a level
     */
    public boolean dropTransient(double[] weight, int longest, double residual, double reach) {
        int n = size.length;
        boolean settled = Math.abs(residual) <= reach && n - index(count - 1) > SHORTEST_LEVEL;
        double offset = residual;
        double height = Math.abs(residual);
        for (int k = count - 1; !settled && k >= 0 && n - indices[k] <= longest; k--) {
            offset += size[indices[k]];
            if (height > reach && Math.abs(offset) < Math.min(height / 2, Math.max(reach, height / 4))) {
                dropFrom(k, weight);
                return true;
            }
            height = Math.max(height, Math.abs(offset));
        }
        return false;
    }

    /**
     * Removes the newest step, and zeroes the weights after it, if it came early only so as to leave enough buckets for
     * a level. Says whether it did.
     */
    public boolean dropPremature(double[] weight, double[] residual) {
        int t = index(count - 1);
        if (count == 0 || size.length - t > SHORTEST_LEVEL || !(residual[t] / size[t] < -0.5)) {
            return false;
        }
        dropFrom(count - 1, weight);
        return true;
    }

    private void dropFrom(int first, double[] weight) {
        Arrays.fill(weight, indices[first], size.length, 0);
        for (; count > first; count--) {
            remove(indices[count - 1]);
        }
    }

    /** The step that ends an excursion begun by {@code first}, or else {@code first}. */
    private int endOfExcursion(int first, int longest, double share, double slack) {
        double net = 0;
        double height = 0;
        for (int k = first; k < Math.min(count, first + LONGEST_RUN) && indices[k] - indices[first] < longest; k++) {
            net += size[indices[k]];
            height = Math.max(height, Math.abs(net));
            if (Math.abs(net) < Math.min(height / 2, share * height + slack)) {
                return k;
            }
        }
        return first;
    }
}
