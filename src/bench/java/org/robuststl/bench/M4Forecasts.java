package org.robuststl.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;

/**
 * Forecasts the last two days of M4's hourly series with {@code holdout}, and prints the competition's errors beside
 * those of repeating the last day. The forecast's constants were chosen on the first, third, fifth… series of the file.
 */
public final class M4Forecasts {
    private static final int DAY = 24;
    private static final int HORIZON = 48;

    /** Of one series; {@code flagged} is the share of its held-out hours outside the band. */
    private record Errors(double smape, double mase, double flagged) {}

    private M4Forecasts() {}

    public static void main(String[] args) {
        print(Path.of(args[0]));
    }

    /** Each line of the file is a name and the values, of which the last 48 are the test. */
    static void print(Path hourlyCsv) {
        List<double[]> series = read(hourlyCsv);
        List<Errors> naive = series.stream().map(M4Forecasts::lastDayRepeated).toList();
        List<Errors> found = series.stream().map(y -> ours(y, List.of())).toList();
        List<Errors> given = series.stream().map(y -> ours(y, List.of(DAY))).toList();
        System.out.println("| Series | Forecast | sMAPE | Of naive | MASE | Flagged |");
        System.out.println("|---|---|--:|--:|--:|--:|");
        for (int half = 0; half < Math.min(2, series.size()); half++) {
            String name = (half == 0 ? "Tuned on" : "Others") + " (" + (series.size() + 1 - half) / 2 + ")";
            row(name, "Defaults", found, naive, half);
            row("", "`period: 1d`", given, naive, half);
            row("", "Last day repeated", naive, naive, half);
        }
    }

    private static List<double[]> read(Path file) {
        try {
            return Files.readAllLines(file).stream()
                    .filter(line -> !line.isBlank())
                    .map(line -> values(line.split(",", -1)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read M4's hourly series from [" + file + "]", e);
        }
    }

    private static double[] values(String[] fields) {
        if (fields.length <= HORIZON + 2 * DAY) {
            throw new IllegalArgumentException("series [" + fields[0] + "] needs two days before its 48 test values");
        }
        return Arrays.stream(fields).skip(1).mapToDouble(Double::parseDouble).toArray();
    }

    private static Errors ours(double[] y, List<Integer> periods) {
        Options options = new Options(
                periods, Options.Method.REFINED, Options.Model.ADDITIVE, HORIZON, null, Direction.BOTH, Tuning.AUTO);
        Analysis analysis =
                Analysis.run(new Series(y, y.length, null, DAY, new int[] {DAY, 7 * DAY}), options, Budget.UNLIMITED);
        return errors(y, analysis::baseline, mean(y.length - HORIZON, y.length, t -> Math.abs(analysis.anomaly(t))));
    }

    private static Errors lastDayRepeated(double[] y) {
        int end = y.length - HORIZON;
        return errors(y, t -> y[end - DAY + (t - end) % DAY], Double.NaN);
    }

    private static Errors errors(double[] y, IntToDoubleFunction forecast, double flagged) {
        int end = y.length - HORIZON;
        IntToDoubleFunction error = t -> Math.abs(forecast.applyAsDouble(t) - y[t]);
        return new Errors(
                mean(
                        end,
                        y.length,
                        t -> 200 * error.applyAsDouble(t) / (Math.abs(forecast.applyAsDouble(t)) + Math.abs(y[t]))),
                mean(end, y.length, error) / mean(DAY, end, t -> Math.abs(y[t] - y[t - DAY])),
                flagged);
    }

    private static double mean(int from, int to, IntToDoubleFunction figure) {
        return IntStream.range(from, to).mapToDouble(figure).average().orElseThrow();
    }

    private static double mean(List<Errors> all, int half, ToDoubleFunction<Errors> figure) {
        return mean(0, (all.size() + 1 - half) / 2, i -> figure.applyAsDouble(all.get(2 * i + half)));
    }

    private static void row(String series, String forecast, List<Errors> errors, List<Errors> naive, int half) {
        double smape = mean(errors, half, Errors::smape);
        double flagged = mean(errors, half, Errors::flagged);
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.2f | %.2f | %.3f | %s |%n",
                series,
                forecast,
                smape,
                smape / mean(naive, half, Errors::smape),
                mean(errors, half, Errors::mase),
                Double.isNaN(flagged) ? "" : String.format(Locale.ROOT, "%.2f%%", 100 * flagged));
    }
}
