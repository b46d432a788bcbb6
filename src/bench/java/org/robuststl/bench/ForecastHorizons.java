package org.robuststl.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.robuststl.analysis.Analysis;
import org.robuststl.bench.RealForecasts.Window;
import org.robuststl.support.Quantiles;

/** Forecasts the last two thirds of each real series from its first third, and prints how the error grows with distance. */
public final class ForecastHorizons {
    /** Each row runs from half of this share of the history's length up to all of it. */
    private static final double[] SHARES = {0.125, 0.25, 0.5, 1, 2};

    /** A shorter history leaves too few buckets for the first row. */
    private static final int SHORTEST_HISTORY = 32;

    private ForecastHorizons() {}

    /** The argument is the file that {@link RealForecasts} reads. */
    public static void main(String[] args) throws IOException {
        List<Window> windows = RealForecasts.read(Path.of(args[0])).stream()
                .filter(window -> history(window) >= SHORTEST_HISTORY)
                .toList();
        List<Analysis> forecasts =
                windows.stream().map(window -> window.forecast(history(window))).toList();
        System.out.println(windows.size() + " series");
        System.out.println("| Ahead, as a share of the history | Median error | 9 in 10 are under | In the 95% band |");
        System.out.println("|---|--:|--:|--:|");
        for (double share : SHARES) {
            row(share, windows, forecasts);
        }
    }

    private static int history(Window window) {
        return window.values().length / 3;
    }

    /** A series' error is its mean absolute error over its mean value. */
    private static void row(double share, List<Window> windows, List<Analysis> forecasts) {
        double[] errors = new double[windows.size()];
        double[] covers = new double[windows.size()];
        for (int i = 0; i < errors.length; i++) {
            Window window = windows.get(i);
            Analysis forecast = forecasts.get(i);
            double[] values = window.values();
            int from = (int) (history(window) * (1 + share / 2));
            int to = (int) (history(window) * (1 + share));
            errors[i] = window.mean(from, to, t -> Math.abs(forecast.baseline(t) - values[t]))
                    / window.mean(from, to, t -> Math.abs(values[t]));
            covers[i] = window.cover(forecast, from, to);
        }
        double[] known = Arrays.stream(errors).filter(Double::isFinite).toArray();
        System.out.printf(
                Locale.ROOT,
                "| %s | %.0f%% | %.0f%% | %.0f%% |%n",
                share < 1 ? "1/" + Math.round(1 / share) : Long.toString(Math.round(share)),
                100 * Quantiles.median(known, known.length),
                100 * Quantiles.quantile(known, known.length, 0.9),
                100 * Arrays.stream(covers).filter(Double::isFinite).average().orElseThrow());
    }
}
