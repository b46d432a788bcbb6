package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Budget;

/** Allocates arrays after reserving them, and gives all of them back at once. */
final class Workspace implements AutoCloseable {
    /** An array's header, padding and the reference to it. */
    private static final int OVERHEAD_BYTES = 32;

    private final Budget budget;
    private long reserved;

    Workspace(Budget budget) {
        this.budget = budget;
    }

    Budget budget() {
        return budget;
    }

    double[] doubles(long length) {
        reserve(length * Double.BYTES + OVERHEAD_BYTES);
        return new double[Math.toIntExact(length)];
    }

    double[][] square(int size) {
        reserve((size + 1L) * ((long) size * Double.BYTES + OVERHEAD_BYTES));
        return new double[size][size];
    }

    int[] ints(int length) {
        reserve((long) length * Integer.BYTES + OVERHEAD_BYTES);
        return new int[length];
    }

    /** The array itself if it is long enough, else a longer copy. */
    int[] atLeast(int[] array, int length) {
        if (length <= array.length) {
            return array;
        }
        int longer = Math.max(length, 2 * array.length);
        reserve((long) longer * Integer.BYTES + OVERHEAD_BYTES);
        return Arrays.copyOf(array, longer);
    }

    /** For memory that a library allocates. */
    void reserve(long bytes) {
        budget.reserve(bytes);
        reserved += bytes;
    }

    @Override
    public void close() {
        budget.release(reserved);
        reserved = 0;
    }
}
