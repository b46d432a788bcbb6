package org.robuststl.decompose.refined.season;

import java.util.Arrays;
import org.robuststl.series.Blocks;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;

/**
 * The distance between each patch of a series and the template under each shift, as a sum of capped squares.
 *
 * <p>This is the method's only loop over both buckets and shifts. Its rows hold one offset of every patch, in floats,
 * so that the innermost loop reads all its arrays at one index and the JIT vectorises it.
 */
final class ShiftCosts {
    /** No value counts for more than this many squared sigmas, so that a spike cannot pull a patch along. */
    static final float CAP = 16;

    /** In typical sigmas. Its square is still a float. */
    private static final double LARGEST = 1e12;

    /** By shift plus radius, then by patch. */
    final float[][] cost;

    private final int length;
    private final int lead;
    /** The phase at which the first patch begins. */
    private final int firstPhase;

    private final int radius;
    private final float[][] expected;
    private final float[] value;
    private final float[] precision;

    ShiftCosts(Blocks blocks, int firstPhase, int radius, Arena arena) {
        int patches = blocks.count();
        length = blocks.width();
        lead = blocks.lead();
        this.firstPhase = firstPhase;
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
        for (int row = 0; row < expected.length; row++) {
            readTemplate(shape, Math.floorMod(firstPhase + row - radius, shape.length), 1 / unit, expected[row]);
        }
        for (float[] row : cost) {
            Arrays.fill(row, CAP * length);
        }
        for (int offset = 0; offset < length; offset++) {
            if (offset % 64 == 0) {
                budget.checkCancelled();
            }
            readValues(x, sigma, offset, unit);
            for (int shift = 0; shift < cost.length; shift++) {
                accumulate(cost[shift], value, expected[offset + shift], precision);
            }
        }
    }

    private void readTemplate(double[] shape, int first, double scale, float[] row) {
        int advance = length % shape.length;
        for (int patch = 0, phase = first; patch < row.length; patch++) {
            row[patch] = (float) Quantiles.clamp(shape[phase] * scale, -LARGEST, LARGEST);
            phase += phase + advance >= shape.length ? advance - shape.length : advance;
        }
    }

    private void readValues(double[] x, double[] sigma, int offset, double unit) {
        double scale = 1 / unit;
        for (int patch = 0, t = offset - lead; patch < value.length; patch++, t += length) {
            boolean usable = t >= 0 && t < x.length && Math.abs(x[t] * scale) < LARGEST;
            value[patch] = usable ? (float) (x[t] * scale) : 0;
            precision[patch] = usable ? (float) (Math.sqrt(0.5) * unit / sigma[t]) : 0;
        }
    }

    /** Takes from the cap what each square lacks of it. With half the square, {@code x - |x|} does so quicker than a minimum. */
    private static void accumulate(float[] cost, float[] value, float[] expected, float[] precision) {
        for (int i = 0; i < cost.length; i++) {
            float z = (value[i] - expected[i]) * precision[i];
            float excess = z * z - CAP / 2;
            cost[i] += excess - Math.abs(excess);
        }
    }
}
