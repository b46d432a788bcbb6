package org.robuststl.analysis;

import org.robuststl.detect.Detection;
import org.robuststl.detect.Fit;

/** Reads the verdicts on a fit in the metric's units, and adds those of the bounds. {@link Analysis} documents each. */
final class Outcome {
    /** A score and a reach may disagree on a value this close to the band's edge, as a share of the reach. */
    private static final double ROUNDING = 1e-9;

    private final double[] values;
    private final Units units;
    private final Fit fit;
    private final Expectation expected;
    private final Bounds bounds;
    private final Detection detection;

    /** The limits of what there can be. */
    private final double lowest;

    private final double highest;

    Outcome(double[] values, Units units, Fit fit, Expectation expected, Detection detection) {
        this.values = values;
        this.units = units;
        this.fit = fit;
        this.expected = expected;
        bounds = expected.bounds();
        this.detection = detection;
        lowest = Math.max(-Double.MAX_VALUE, bounds.min());
        highest = Math.min(Double.MAX_VALUE, bounds.max());
    }

    Fit fit() {
        return fit;
    }

    Detection detection() {
        return detection;
    }

    Expectation expected() {
        return expected;
    }

    double baseline(int t) {
        return expected.baseline(t);
    }

    double remainder(int t) {
        return Double.isFinite(values[t]) ? units.remainder(values[t], baseline(t)) : Double.NaN;
    }

    double lower(int t) {
        return -edge(t, -1);
    }

    double upper(int t) {
        return edge(t, 1);
    }

    /** An edge of the band, times its side. Rounding must not carry it across the value and contradict the verdict. */
    private double edge(int t, int side) {
        double reach = detection.reach(t, side);
        double edge = side * expected.baseline(t, side * reach);
        double value = side * values[t];
        double beyond = side * (fit.values()[t] - fit.baseline()[t]) - reach;
        boolean wellInside = value <= edge && beyond < -ROUNDING * reach;
        if (wellInside || !Double.isFinite(value) || outside(t) != 0) {
            return edge;
        }
        if (anomaly(t) == side) {
            return beyond >= -ROUNDING * reach ? Math.min(edge, Math.nextDown(value)) : edge;
        }
        return beyond <= ROUNDING * reach || isPinned(t) ? Math.max(edge, value) : edge;
    }

    double score(int t) {
        int side = breach(t);
        if (side == 0) {
            return isPinned(t) || outside(t) != 0 ? 0 : detection.score(t);
        }
        // The band ends at the bound, so the score is at the threshold there and rises as it does beyond any edge.
        double excess = Math.abs(units.normalise(values[t]) - units.normalise(bounds.clamp(values[t])));
        double distance = Math.abs(fit.values()[t] - fit.baseline()[t]);
        double stretch = (1 + ROUNDING) * (detection.reach(t, side) + excess) / distance;
        double score = detection.score(t) * Math.max(1, stretch);
        // A breach too small for the fit's units has no distance to stretch.
        return score > 0 && Double.isFinite(score) ? score : Math.nextUp(detection.threshold());
    }

    int anomaly(int t) {
        if (outside(t) != 0) {
            return breach(t);
        }
        return isPinned(t) ? 0 : detection.anomaly(t);
    }

    /** The side on which the value lies beyond the bounds, or 0. */
    private int outside(int t) {
        return Double.isFinite(values[t]) ? bounds.side(values[t]) : 0;
    }

    /** The same, if that side counts. */
    private int breach(int t) {
        int side = outside(t);
        return side == 0 || Double.isNaN(detection.reach(t, side)) ? 0 : side;
    }

    /** Whether the value is at the limit of what there can be, and no less is expected: no band could lie beyond it. */
    private boolean isPinned(int t) {
        double value = values[t];
        int side = value == highest ? 1 : 0;
        side -= value == lowest ? 1 : 0;
        return side != 0 && (baseline(t) == value || side * (fit.baseline()[t] - fit.values()[t]) > 0);
    }

    double baselineBeforeShift(int t) {
        return expected.baseline(t, -detection.levelShift(t));
    }

    double shiftScore(int t) {
        return detection.shiftScore(t);
    }

    double levelShift(int t) {
        double size = detection.levelShift(t);
        return size == 0 ? 0 : expected.change(t, size);
    }
}
