package org.robuststl.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.BilateralFilter;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.RefinedStl;
import org.robuststl.period.PeriodFinder;
import org.robuststl.solver.L1TrendFit;
import org.robuststl.support.Budget;
import org.robuststl.testing.Ledger;
import org.robuststl.testing.Synthetic;

/**
 * Prints the processor time that each kernel takes for a unit of the work that it announces. The limit on work bounds
 * time only as far as these rates agree. The argument is the number of runs, of which the fastest counts.
 */
public final class WorkRates {
    private static final int LENGTH = 8064;

    private WorkRates() {}

    public static void main(String[] args) {
        int runs = args.length == 0 ? 30 : Integer.parseInt(args[0]);
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        Map<String, Consumer<Budget>> kernels = kernels();
        Map<String, Double> rates = new LinkedHashMap<>();
        for (int run = 0; run < runs; run++) {
            kernels.forEach((name, kernel) -> {
                Ledger ledger = new Ledger();
                long start = threads.getCurrentThreadCpuTime();
                kernel.accept(ledger);
                rates.merge(name, (double) (threads.getCurrentThreadCpuTime() - start) / ledger.work(), Math::min);
            });
        }
        double usual = rates.values().stream().sorted().toList().get(rates.size() / 2);
        System.out.println("| Kernel | Nanoseconds a unit | Ratio to the median |");
        System.out.println("|---|--:|--:|");
        rates.forEach(
                (name, rate) -> System.out.printf(Locale.ROOT, "| %s | %.2f | %.2f |%n", name, rate, rate / usual));
    }

    private static Map<String, Consumer<Budget>> kernels() {
        double[] y = Synthetic.metric(1, 288, LENGTH / 288).build().normalised().values();
        double[] noise = Synthetic.of(1, LENGTH).noise(1).build().normalised().values();
        double[] ahead = Arrays.copyOf(y, LENGTH);
        Arrays.fill(ahead, 14 * 24, LENGTH, Double.NaN);
        Map<String, Consumer<Budget>> kernels = new LinkedHashMap<>();
        kernels.put("Finding periods", budget -> PeriodFinder.find(y, new int[] {12, 288, 2016}, budget));
        kernels.put("Finding none in noise", budget -> PeriodFinder.find(noise, new int[] {12, 288, 2016}, budget));
        for (int[] periods : new int[][] {{}, {7}, {288}, {4032}, {12, 288, 2016}}) {
            kernels.put(
                    "refined " + Arrays.toString(periods),
                    budget -> RefinedStl.decompose(y, periods, Tuning.AUTO, budget));
        }
        kernels.put(
                "refined, wide shifts",
                budget -> RefinedStl.decompose(y, new int[] {2016}, season(null, 1000), budget));
        kernels.put(
                "refined, many cycles", budget -> RefinedStl.decompose(y, new int[] {48}, season(20, null), budget));
        kernels.put("Bilateral filter", budget -> BilateralFilter.apply(y, 30, 15, 1, budget));
        for (int lag : new int[] {0, 7, 288}) {
            kernels.put("L1 fit at lag " + lag, budget -> L1TrendFit.solve(y, lag, 3, 0.4, 0.03, budget));
        }
        kernels.put("paper, wide filter", budget -> PaperStl.decompose(y, 288, season(4, 40), budget));
        kernels.put("Forecast", budget -> Analysis.run(Series.of(ahead), Options.of(List.of(24)), budget));
        kernels.put("Analysis", budget -> Analysis.run(Series.of(y), Options.of(List.of(288)), budget));
        return kernels;
    }

    private static Tuning season(@Nullable Integer cycles, @Nullable Integer radius) {
        return new Tuning(null, null, cycles, radius, null, null, null, null, null, null, null);
    }
}
