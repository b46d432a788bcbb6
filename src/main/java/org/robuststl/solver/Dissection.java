package org.robuststl.solver;

import org.robuststl.support.Arena;

/**
 * A nested-dissection order for a matrix whose entries lie 0, 1, 2 and {@code lag} places from the diagonal.
 *
 * <p>Wound into turns of {@code lag} unknowns, its graph is a cylinder. One whole turn cuts it across, and two
 * neighbouring columns cut it along. Each piece is cut the shorter way and eliminated before its cut, so the factor has
 * O(N log N) entries where a band would have N × min(lag, 4N / lag).
 *
 * <p>The cuts and the uncut pieces are the fronts. They are numbered with children before their parent.
 */
final class Dissection {
    /** Pieces this small are left whole. Any size from 8 to 16 was about as fast. */
    private static final int LEAF_SIZE = 12;

    /** A cylinder this thin is cheaper to sweep from end to end, a few unknowns to a front, than to cut. */
    private static final int LONGEST_SWEPT_LAG = 32;

    /** The pivots of each front in a sweep. Faster than 4. */
    private static final int SWEEP = 8;

    /** The unknown at each position of the order. */
    final int[] order;

    /** The inverse of {@link #order}. */
    final int[] position;

    /** Front f eliminates positions {@code [start[f], start[f + 1])}. */
    final int[] start;

    /** How many children each front has. */
    final int[] children;

    private final int size;
    private final int lag;
    private int fronts;

    Dissection(int size, int lag, Arena arena) {
        this.size = size;
        this.lag = lag;
        order = arena.ints(size);
        position = arena.ints(size);
        start = arena.ints(size + 1);
        children = arena.ints(size);
        if (lag <= LONGEST_SWEPT_LAG) {
            for (int t = 0; t < size; t += SWEEP) {
                front(t, t + SWEEP, 0, 1, t == 0 ? 0 : 1);
            }
        } else {
            cylinder(0, (size + lag - 1) / lag);
        }
    }

    int fronts() {
        return fronts;
    }

    /** Orders turns {@code [top, bottom)}. Like the next two methods, returns the number of subtrees it leaves. */
    private int cylinder(int top, int bottom) {
        int height = bottom - top;
        if (height * lag <= LEAF_SIZE) {
            return front(0, lag, top, bottom, 0);
        }
        // Halving a cylinder along its axis takes two cuts, each two columns wide.
        if (lag <= 4 * height) {
            int middle = (top + bottom) / 2;
            return front(0, lag, middle, middle + 1, cylinder(top, middle) + cylinder(middle + 1, bottom));
        }
        return front(0, 2, top, bottom, rectangle(2, lag, top, bottom));
    }

    private int rectangle(int left, int right, int top, int bottom) {
        int width = right - left;
        int height = bottom - top;
        if (width * height <= LEAF_SIZE) {
            return front(left, right, top, bottom, 0);
        }
        if (width <= 2 * height) {
            int middle = (top + bottom) / 2;
            int below = rectangle(left, right, top, middle) + rectangle(left, right, middle + 1, bottom);
            return front(left, right, middle, middle + 1, below);
        }
        int middle = (left + right) / 2 - 1;
        int below = rectangle(left, middle, top, bottom) + rectangle(middle + 2, right, top, bottom);
        return front(middle, middle + 2, top, bottom, below);
    }

    private int front(int left, int right, int top, int bottom, int subtrees) {
        int next = start[fronts];
        for (int turn = top; turn < bottom; turn++) {
            for (int t = turn * lag + left; t < Math.min(turn * lag + right, size); t++) {
                order[next] = t;
                position[t] = next++;
            }
        }
        if (next == start[fronts]) {
            return subtrees;
        }
        children[fronts] = subtrees;
        start[++fronts] = next;
        return 1;
    }
}
