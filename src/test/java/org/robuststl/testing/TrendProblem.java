package org.robuststl.testing;

import java.util.Arrays;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.robuststl.solver.L1TrendFit;
import org.robuststl.support.Budget;
import org.robuststl.support.OjAlgo;

/** The paper's trend objective, written out independently of the solver. */
public record TrendProblem(double[] target, int lag, double lambda1, double lambda2) {
    /** The problem for a series: its seasonal differences, or its values when the period is 0. */
    public static TrendProblem of(double[] y, int period, double lambda1, double lambda2) {
        double[] target = new double[y.length];
        Arrays.setAll(target, t -> t < period ? Double.NaN : period == 0 ? y[t] : y[t] - y[t - period]);
        return new TrendProblem(target, period, lambda1, lambda2);
    }

    /** Our solver's answer, with the accuracy judged against the objective alone. */
    public double[] solve(Budget budget) {
        return L1TrendFit.solve(target, lag, lambda1, lambda2, Double.POSITIVE_INFINITY, budget);
    }

    public double objective(double[] x) {
        double sum = 0;
        for (int t = 0; t < x.length; t++) {
            sum += Double.isNaN(target[t]) ? 0 : Math.abs(target[t] - (lag == 0 ? x[t] : x[t] - x[t - lag]));
            sum += t < 1 ? 0 : lambda1 * Math.abs(x[t] - x[t - 1]);
            sum += t < 2 ? 0 : lambda2 * Math.abs(x[t] - 2 * x[t - 1] + x[t - 2]);
        }
        return sum;
    }

    /** The optimum according to ojAlgo's simplex method, on the dual: max bᵀy with Aᵀy = 0 and each |y| ≤ its weight. */
    public double optimum() {
        OjAlgo.confine();
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        Expression[] balance = new Expression[target.length];
        Arrays.setAll(balance, t -> model.addExpression().level(0));
        for (int t = 0; t < target.length; t++) {
            if (!Double.isNaN(target[t])) {
                Variable fit = model.addVariable().lower(-1).upper(1).weight(target[t]);
                balance[t].set(fit, 1);
                if (lag > 0) {
                    balance[t - lag].set(fit, -1);
                }
            }
            if (t >= 1) {
                Variable rise = model.addVariable().lower(-lambda1).upper(lambda1);
                balance[t].set(rise, 1);
                balance[t - 1].set(rise, -1);
            }
            if (t >= 2) {
                Variable bend = model.addVariable().lower(-lambda2).upper(lambda2);
                balance[t].set(bend, 1);
                balance[t - 1].set(bend, -2);
                balance[t - 2].set(bend, 1);
            }
        }
        Optimisation.Result result = model.maximise();
        if (!result.getState().isOptimal()) {
            throw new IllegalStateException("the oracle ended in state " + result.getState());
        }
        return result.getValue();
    }
}
