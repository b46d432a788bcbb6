package org.robuststl.solver;

import java.util.Arrays;
import org.robuststl.support.Arena;

/**
 * Mehrotra's primal-dual method for min ‖b - A x‖₁. The residual is split as b - A x = over - under with both positive.
 * The dual is max bᵀy with Aᵀy = 0 and |y| ≤ 1, held as its two slacks 1 - y and 1 + y so that neither loses digits near
 * 0. Both sides start feasible, so the duality gap is Σ over (1 - y) + under (1 + y).
 */
final class InteriorPoint {
    /** How much of the way to the boundary a step goes. */
    private static final double STEP_SHARE = 0.99;

    private final DifferenceRows rows;
    private final NormalEquations equations;
    private final int count;
    private final double[] over;
    private final double[] under;
    private final double[] overSlack;
    private final double[] underSlack;
    private final double[] weights;
    private final double[] overStep;
    private final double[] underStep;
    private final double[] dualStep;
    private final double[] scratch;
    private final double[] step;
    private final double[] x;
    private double primalLength;
    private double dualLength;
    private double gap;
    private double objective;

    /** Starts from x = 0. The target b is given for the first block of rows; NaN and the other blocks count as 0. */
    InteriorPoint(DifferenceRows rows, NormalEquations equations, double[] target, double[] x, Arena arena) {
        this.rows = rows;
        this.equations = equations;
        this.x = x;
        count = rows.count;
        over = arena.doubles(count);
        under = arena.doubles(count);
        overSlack = arena.doubles(count);
        underSlack = arena.doubles(count);
        weights = arena.doubles(count);
        overStep = arena.doubles(count);
        underStep = arena.doubles(count);
        dualStep = arena.doubles(count);
        scratch = arena.doubles(count);
        step = arena.doubles(rows.size);
        for (int t = rows.lag; t < rows.size; t++) {
            over[t] = target[t] > 0 ? target[t] : 0;
            under[t] = target[t] < 0 ? -target[t] : 0;
            objective += over[t] + under[t];
        }
        double margin = objective / rows.size;
        for (int i = 0; i < count; i++) {
            over[i] += margin;
            under[i] += margin;
        }
        Arrays.fill(overSlack, 1);
        Arrays.fill(underSlack, 1);
        gap = objective + 2 * margin * count;
    }

    /** An upper bound on how far the objective is above its optimum. */
    double gap() {
        return gap;
    }

    double objective() {
        return objective;
    }

    /** Takes one predictor-corrector step. Returns false, with x unchanged, when rounding leaves no way forward. */
    boolean advance() {
        for (int i = 0; i < count; i++) {
            weights[i] = overSlack[i] * underSlack[i] / (over[i] * underSlack[i] + under[i] * overSlack[i]);
            overStep[i] = -over[i];
            underStep[i] = -under[i];
        }
        equations.factorise(weights);
        direction(false);
        double shrink = predictedGap() / gap;
        double centre = shrink * shrink * shrink * gap / (2 * count);
        for (int i = 0; i < count; i++) {
            overStep[i] = (centre + overStep[i] * dualStep[i]) / overSlack[i] - over[i];
            underStep[i] = (centre - underStep[i] * dualStep[i]) / underSlack[i] - under[i];
        }
        direction(true);
        if (!(predictedGap() < Double.POSITIVE_INFINITY)) {
            return false;
        }
        move(STEP_SHARE * primalLength, STEP_SHARE * dualLength);
        return true;
    }

    /**
     * Completes a Newton direction and finds how far it can be followed. On entry the steps of over and under hold what
     * they would be if the dual stood still.
     */
    private void direction(boolean exact) {
        for (int i = 0; i < count; i++) {
            scratch[i] = weights[i] * (underStep[i] - overStep[i]) + 0.5 * (underSlack[i] - overSlack[i]);
        }
        rows.multiplyTransposed(scratch, step);
        if (exact) {
            equations.solve(weights, step);
        } else {
            equations.estimate(weights, step);
        }
        rows.multiply(step, scratch);
        double primalRate = 1;
        double dualRate = 1;
        for (int i = 0; i < count; i++) {
            double dual = weights[i] * (underStep[i] - overStep[i] - scratch[i]);
            double up = dual / overSlack[i];
            double down = -dual / underSlack[i];
            dualStep[i] = dual;
            overStep[i] += over[i] * up;
            underStep[i] += under[i] * down;
            if (up > dualRate || down > dualRate) {
                dualRate = Math.max(up, down);
            }
            if (-overStep[i] > primalRate * over[i] || -underStep[i] > primalRate * under[i]) {
                primalRate = Math.max(-overStep[i] / over[i], -underStep[i] / under[i]);
            }
        }
        primalLength = 1 / primalRate;
        dualLength = 1 / dualRate;
    }

    private double predictedGap() {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            double dual = dualLength * dualStep[i];
            sum += (over[i] + primalLength * overStep[i]) * (overSlack[i] - dual)
                    + (under[i] + primalLength * underStep[i]) * (underSlack[i] + dual);
        }
        return sum;
    }

    private void move(double primal, double dual) {
        for (int t = 0; t < x.length; t++) {
            x[t] += primal * step[t];
        }
        double gapSum = 0;
        double residualSum = 0;
        for (int i = 0; i < count; i++) {
            over[i] += primal * overStep[i];
            under[i] += primal * underStep[i];
            overSlack[i] -= dual * dualStep[i];
            underSlack[i] += dual * dualStep[i];
            gapSum += over[i] * overSlack[i] + under[i] * underSlack[i];
            residualSum += Math.abs(over[i] - under[i]);
        }
        gap = gapSum;
        objective = residualSum;
    }
}
