package org.robuststl.analysis;

import org.robuststl.detect.Detection;
import org.robuststl.detect.Fit;

/** Reads a fit and its verdicts in the metric's units. {@link Analysis} documents each number. */
final class Outcome {
    private final double[] values;
    private final Units units;
    private final double[] trend;
    private final double[][] seasons;
    private final double[] baseline;
    private final Detection detection;

    Outcome(double[] values, Units units, Fit fit, Detection detection) {
        this.values = values;
        this.units = units;
        trend = fit.trend();
        seasons = fit.seasons();
        baseline = fit.baseline();
        this.detection = detection;
    }

    Detection detection() {
        return detection;
    }

    double trend(int t) {
        return units.level(trend[t]);
    }

    double season(int t) {
        double sum = 0;
        for (double[] season : seasons) {
            sum += season[t];
        }
        return units.part(sum);
    }

    double season(int which, int t) {
        return units.part(seasons[which][t]);
    }

    double baseline(int t) {
        return units.level(baseline[t]);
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
        double edge = side * units.level(baseline[t] + side * detection.reach(t, side));
        if (!Double.isFinite(values[t])) {
            return edge;
        }
        double value = side * values[t];
        return anomaly(t) == side ? Math.min(edge, Math.nextDown(value)) : Math.max(edge, value);
    }

    double score(int t) {
        return saturated(t) ? 0 : detection.score(t);
    }

    int anomaly(int t) {
        return saturated(t) ? 0 : detection.anomaly(t);
    }

    /** Whether the value is the largest there is, and the baseline no smaller: no band could lie beyond it. */
    private boolean saturated(int t) {
        return Math.abs(values[t]) == Double.MAX_VALUE && baseline(t) == values[t];
    }

    /** Whether an anomaly or level shift in {@code [from, to)} stands out against what the series routinely does. */
    boolean unusual(int from, int to) {
        return detection.unusual(from, to);
    }

    double baselineBeforeShift(int t) {
        return units.level(baseline[t] - detection.levelShift(t));
    }

    double shiftScore(int t) {
        return detection.shiftScore(t);
    }

    double levelShift(int t) {
        double size = detection.levelShift(t);
        return size == 0 ? 0 : units.change(trend[t], size);
    }
}
