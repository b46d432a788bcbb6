package org.robuststl.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * Allocates arrays after reserving them, and gives all of them back when it is closed. It is a budget itself, so arenas
 * nest: what an inner one leaves open, such as a result, goes back with the outer one. No array may be read after its
 * arena is closed, since the host may hand it out again.
 */
@Internal
public final class Arena implements Budget, AutoCloseable {
    /** An array's header, padding and the reference to it. */
    private static final int OVERHEAD_BYTES = 32;

    private final Budget budget;
    private final List<double[]> reusable = new ArrayList<>();
    private long held;

    public Arena(Budget budget) {
        this.budget = budget;
    }

    public static long bytesOfDoubles(long length) {
        return length * Double.BYTES + OVERHEAD_BYTES;
    }

    @Override
    public double[] doubles(long length) {
        double[] array = budget.doubles(length);
        held += bytesOfDoubles(length);
        reusable.add(array);
        return array;
    }

    @Override
    public void recycle(double[] array) {
        reusable.remove(reusable.lastIndexOf(array));
        held -= bytesOfDoubles(array.length);
        budget.recycle(array);
    }

    public double[][] doubles(int rows, int length) {
        reserveArrays(rows, length, Double.BYTES);
        return new double[rows][length];
    }

    public float[] floats(int length) {
        reserveArrays(1, length, Float.BYTES);
        return new float[length];
    }

    public float[][] floats(int rows, int length) {
        reserveArrays(rows, length, Float.BYTES);
        return new float[rows][length];
    }

    public int[] ints(int length) {
        reserveArrays(1, length, Integer.BYTES);
        return new int[length];
    }

    public byte[] bytes(int length) {
        reserveArrays(1, length, 1);
        return new byte[length];
    }

    public boolean[] booleans(long length) {
        reserveArrays(1, length, 1);
        return new boolean[Math.toIntExact(length)];
    }

    public double[] copyOf(double[] array) {
        double[] copy = doubles(array.length);
        System.arraycopy(array, 0, copy, 0, array.length);
        return copy;
    }

    /** The array itself if it has that length, else a copy of its start. */
    public int[] trimmed(int[] array, int length) {
        if (length == array.length) {
            return array;
        }
        reserveArrays(1, length, Integer.BYTES);
        return Arrays.copyOf(array, length);
    }

    /** The array itself if it is long enough, else a longer copy. */
    public int[] atLeast(int[] array, int length) {
        if (length <= array.length) {
            return array;
        }
        int longer = Math.max(length, 2 * array.length);
        reserveArrays(1, longer, Integer.BYTES);
        return Arrays.copyOf(array, longer);
    }

    private void reserveArrays(int count, long length, int bytesEach) {
        reserve(count * (length * bytesEach + OVERHEAD_BYTES));
    }

    /** For memory that is allocated elsewhere, as by a library. */
    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
        held += bytes;
    }

    @Override
    public void release(long bytes) {
        budget.release(bytes);
        held -= bytes;
    }

    @Override
    public void spend(long work) {
        budget.spend(work);
    }

    @Override
    public void checkCancelled() {
        budget.checkCancelled();
    }

    @Override
    public void explain(Supplier<String> line) {
        budget.explain(line);
    }

    @Override
    public void close() {
        while (!reusable.isEmpty()) {
            recycle(reusable.get(reusable.size() - 1));
        }
        release(held);
    }
}
