package org.robuststl.decompose;

import java.util.function.Supplier;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/**
 * The budget of a loop of like passes. Once the loop is expected to run to its end, what one pass announces is charged for
 * all that remain, so that too many are refused at once rather than when their sum reaches the limit.
 */
@Internal
public final class PassBudget implements Budget {
    /** A loop that has not settled after so many passes is expected not to. No default allows more. */
    public static final int PATIENCE = 10;

    private final Budget budget;
    private final int passes;
    private final int typical;
    private int repeats = 1;
    private double prepaid;

    /** @param typical the pass, counted from 0, that stands for all after it */
    public PassBudget(Budget budget, int passes, int typical) {
        this.budget = budget;
        this.passes = passes;
        this.typical = typical;
    }

    public void begin(int pass) {
        repeats = pass == typical ? passes - pass : 1;
    }

    @Override
    public void spend(long work) {
        if (repeats > 1) {
            budget.spend((long) ((double) work * repeats));
            prepaid += (double) work * (repeats - 1);
        } else {
            long covered = Math.min(work, (long) prepaid);
            prepaid -= (double) covered;
            budget.spend(work - covered);
        }
    }

    @Override
    public void reserve(long bytes) {
        budget.reserve(bytes);
    }

    @Override
    public void release(long bytes) {
        budget.release(bytes);
    }

    @Override
    public double[] doubles(long length) {
        return budget.doubles(length);
    }

    @Override
    public void recycle(double[] array) {
        budget.recycle(array);
    }

    @Override
    public void checkCancelled() {
        budget.checkCancelled();
    }

    @Override
    public void explain(Supplier<String> line) {
        budget.explain(line);
    }
}
