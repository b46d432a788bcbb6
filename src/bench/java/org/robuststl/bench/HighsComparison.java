package org.robuststl.bench;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.support.Budget;
import org.robuststl.support.Quantiles;
import org.robuststl.testing.Synthetic;
import org.robuststl.testing.TrendProblem;

/** The trend of a week of minutes, by our solver and by HiGHS. Needs {@code python3} with SciPy. */
final class HighsComparison {
    private static final int PERIOD = 1440;
    private static final int CYCLES = 7;
    private static final String SCRIPT = "src/bench/python/highs.py";

    /** The paper's own penalties, our defaults for this period, and a pair that smooths heavily. */
    private static final double[][] LAMBDAS = {{10, 0.5}, {26.6, 0.4}, {200, 200}};

    private HighsComparison() {}

    static void run() throws IOException, InterruptedException {
        double[] y = Synthetic.metric(1, PERIOD, CYCLES).build().normalised().values();
        System.out.println("| lambda1 | lambda2 | HiGHS, ms | Solver, ms | Ratio | Above HiGHS's optimum by "
                + "| Whole method, ms | Ratio |");
        System.out.println("|--:|--:|--:|--:|--:|--:|--:|--:|");
        for (double[] lambdas : LAMBDAS) {
            TrendProblem problem = TrendProblem.of(y, PERIOD, lambdas[0], lambdas[1]);
            Tuning tuning = new Tuning(lambdas[0], lambdas[1], null, null, null, null, null, null, null, null, null);
            double[] highs = highs(problem);
            double solver = medianMillis(() -> problem.solve(Budget.UNLIMITED));
            double whole = medianMillis(() -> PaperStl.decompose(y, PERIOD, tuning, Budget.UNLIMITED));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.0f | %.0f | %.3f | %.0e | %.0f | %.3f |%n",
                    lambdas[0],
                    lambdas[1],
                    highs[0],
                    solver,
                    solver / highs[0],
                    problem.objective(problem.solve(Budget.UNLIMITED)) / highs[1] - 1,
                    whole,
                    whole / highs[0]);
        }
    }

    /** Returns the milliseconds and the optimum. */
    private static double[] highs(TrendProblem problem) throws IOException, InterruptedException {
        Process python = new ProcessBuilder(
                        "python3", SCRIPT, "" + problem.lag(), "" + problem.lambda1(), "" + problem.lambda2())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (var input = python.outputWriter(StandardCharsets.UTF_8)) {
            for (int t = problem.lag(); t < problem.target().length; t++) {
                input.write(problem.target()[t] + "\n");
            }
        }
        try (var output = python.inputReader(StandardCharsets.UTF_8)) {
            double[] figures = output.lines().mapToDouble(Double::parseDouble).toArray();
            if (python.waitFor() != 0) {
                throw new IOException(SCRIPT + " failed; it needs python3 with SciPy");
            }
            return figures;
        }
    }

    /** The first half of the runs warms up. */
    private static double medianMillis(Supplier<Object> task) {
        double[] millis = new double[14];
        Object[] results = new Object[millis.length];
        for (int i = 0; i < millis.length; i++) {
            long start = System.nanoTime();
            results[i] = task.get();
            millis[i] = (System.nanoTime() - start) / 1e6;
        }
        int half = results.length / 2;
        return Quantiles.median(Arrays.copyOfRange(millis, half, millis.length), half);
    }
}
