package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;

/**
 * The distance between each patch of a series and the template under each shift, as a sum of capped squares.
 *
 * <p>This is the method's only loop over both slots and shifts. Its rows hold one offset of every patch, in floats, so
 * that the innermost loop reads all its arrays at one index and the JIT vectorises it.
 */
final class ShiftCosts {
    /** No value counts for more than this many squared sigmas, so that a spike cannot pull a patch along. */
    static final float CAP = 16;

    /** By shift plus radius, then by patch. */
    final float[][] cost;

    private final int length;
    private final int radius;
    private final float[][] expected;
    private final float[] value;
    private final float[] precision;

    ShiftCosts(int patches, int length, int radius, Arena arena) {
        this.length = length;
        this.radius = radius;
        cost = arena.floats(2 * radius + 1, patches);
        expected = arena.floats(length + 2 * radius, patches);
        value = arena.floats(patches);
        precision = arena.floats(patches);
    }

    /** {@code unit} is a typical sigma, which brings any series into the range of floats. */
    void measure(double[] x, double[] shape, double[] sigma, double unit, Budget budget) {
        // Short rows gain little from vector instructions.
        budget.spend((long) length * cost.length * (value.length / 4 + 16));
        int period = shape.length;
        int advance = length % period;
        double scale = 1 / unit;
        for (int row = 0; row < expected.length; row++) {
            int phase = Math.floorMod(row - radius, period);
            float[] target = expected[row];
            for (int patch = 0; patch < target.length; patch++) {
                target[patch] = (float) (shape[phase] * scale);
                phase += phase + advance >= period ? advance - period : advance;
            }
        }
        for (float[] row : cost) {
            Arrays.fill(row, 0);
        }
        for (int offset = 0; offset < length; offset++) {
            if (offset % 64 == 0) {
                budget.checkCancelled();
            }
            for (int patch = 0, t = offset; patch < value.length; patch++, t += length) {
                boolean usable = t < x.length && Math.abs(x[t] * scale) < 1e12;
                value[patch] = usable ? (float) (x[t] * scale) : 0;
                precision[patch] = usable ? (float) (unit / sigma[t]) : 0;
            }
            for (int shift = 0; shift < cost.length; shift++) {
                accumulate(cost[shift], value, expected[offset + shift], precision);
            }
        }
    }

    private static void accumulate(float[] cost, float[] value, float[] expected, float[] precision) {
        for (int i = 0; i < cost.length; i++) {
            float z = (value[i] - expected[i]) * precision[i];
            cost[i] += Math.min(z * z, CAP);
        }
    }
}
