package org.robuststl.testing;

import java.util.function.DoubleUnaryOperator;

/** One cycle of a season, swinging between about -1 and 1. */
public enum Shape {
    SINE(phase -> StrictMath.sin(2 * Math.PI * phase)),
    /** Smooth, with a morning and a larger evening peak. */
    TWO_PEAKS(phase -> 1.4 * bump(phase, 0.35, 0.08) + 2 * bump(phase, 0.75, 0.1) - 1),
    /** High for half of the cycle. */
    SQUARE(phase -> phase >= 0.3 && phase < 0.8 ? 1 : -1),
    /** Climbs and drops, like a disk that is cleaned up. */
    SAWTOOTH(phase -> 2 * ((phase + 0.4) % 1) - 1),
    /** High for a tenth of the cycle, like a nightly job. */
    PULSE(phase -> phase >= 0.2 && phase < 0.3 ? 1 : -1),
    /** Low for the last two sevenths. */
    WEEKEND(phase -> phase * 7 < 5 - 1e-9 ? 1 : -1);

    private final DoubleUnaryOperator curve;

    Shape(DoubleUnaryOperator curve) {
        this.curve = curve;
    }

    /** The value at a phase in [0, 1). */
    public double at(double phase) {
        return curve.applyAsDouble(phase);
    }

    private static double bump(double phase, double centre, double width) {
        double distance = Math.IEEEremainder(phase - centre, 1) / width;
        return StrictMath.exp(-distance * distance / 2);
    }
}
