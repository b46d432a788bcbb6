package org.robuststl.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.support.Budget;

/** Forecasts the ends of real series with the defaults, and prints the errors by family beside those of R's forecasts. */
public final class RealForecasts {
    /** The threshold of a 95% band. */
    static final double THRESHOLD = 1.96;

    private static final Map<String, Interval> STEPS = Map.of(
            "5m", Interval.ofMillis(5 * Interval.MINUTE),
            "30m", Interval.ofMillis(30 * Interval.MINUTE),
            "1h", Interval.ofMillis(Interval.HOUR),
            "1d", Interval.ofMillis(Interval.DAY),
            "1w", Interval.ofMillis(Interval.WEEK),
            "1M", Interval.ofMonths(1),
            "1q", Interval.ofMonths(3));

    /** @param peer R's forecast of the last values */
    @SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
    record Window(String family, Interval step, double[] values, double[] peer) {
        /** From the values before {@code origin} alone, with a 95% band. */
        Analysis forecast(int origin) {
            double[] past = values.clone();
            Arrays.fill(past, origin, past.length, Double.NaN);
            Options options = new Options(
                    List.of(),
                    Options.Method.REFINED,
                    Options.Model.ADDITIVE,
                    0,
                    THRESHOLD,
                    Direction.BOTH,
                    Tuning.AUTO);
            return Analysis.run(
                    new Series(past, past.length, null, step.day(), step.calendarPeriods()), options, Budget.UNLIMITED);
        }

        /** Over the buckets of {@code [from, to)} that have a value; NaN if none has. */
        double mean(int from, int to, IntToDoubleFunction figure) {
            return IntStream.range(from, to)
                    .filter(t -> !Double.isNaN(values[t]))
                    .mapToDouble(figure)
                    .average()
                    .orElse(Double.NaN);
        }

        /** The share of those values that lie in the band. */
        double cover(Analysis forecast, int from, int to) {
            return mean(from, to, t -> values[t] >= forecast.lower(t) && values[t] <= forecast.upper(t) ? 1 : 0);
        }
    }

    /** Our mean absolute error over R's, and the band's cover of the first and last third of the horizon. */
    private record Score(double ratio, double near, double far) {}

    private RealForecasts() {}

    public static void main(String[] args) throws IOException {
        print(Path.of(args[0]));
    }

    /** The file has gzipped JSON lines, each with {@code family}, {@code step}, {@code values} and {@code peer}. */
    static void print(Path windows) throws IOException {
        Map<String, List<Score>> families = new LinkedHashMap<>();
        for (Window window : read(windows)) {
            families.computeIfAbsent(window.family(), family -> new ArrayList<>())
                    .add(score(window));
        }
        System.out.println("| Family | Series | Error over R's | In the 95% band, first third | Last third |");
        System.out.println("|---|--:|--:|--:|--:|");
        List<Score> means = new ArrayList<>();
        families.forEach((family, scores) -> {
            double ratio = Math.exp(mean(scores, score -> Math.log(score.ratio())));
            means.add(row(family, scores, ratio, scores.size()));
        });
        int count = families.values().stream().mapToInt(List::size).sum();
        row("Mean of the families", means, mean(means, Score::ratio), count);
    }

    static List<Window> read(Path file) throws IOException {
        ObjectMapper json = new ObjectMapper();
        List<Window> windows = new ArrayList<>();
        try (BufferedReader lines = new BufferedReader(
                new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                JsonNode row = json.readTree(line);
                Interval step = STEPS.get(row.required("step").asText());
                if (step == null) {
                    throw new IOException("line " + (windows.size() + 1) + " of [" + file + "] has an unknown [step]");
                }
                windows.add(new Window(
                        row.required("family").asText(),
                        step,
                        numbers(row.required("values")),
                        numbers(row.required("peer"))));
            }
        }
        return windows;
    }

    private static double[] numbers(JsonNode array) {
        return IntStream.range(0, array.size())
                .mapToDouble(
                        i -> array.get(i).isNull() ? Double.NaN : array.get(i).asDouble())
                .toArray();
    }

    private static Score score(Window window) {
        double[] values = window.values();
        int end = values.length;
        int origin = end - window.peer().length;
        int third = Math.max(1, window.peer().length / 3);
        Analysis forecast = window.forecast(origin);
        return new Score(
                window.mean(origin, end, t -> Math.abs(forecast.baseline(t) - values[t]))
                        / window.mean(origin, end, t -> Math.abs(window.peer()[t - origin] - values[t])),
                window.cover(forecast, origin, origin + third),
                window.cover(forecast, end - third, end));
    }

    private static double mean(List<Score> scores, ToDoubleFunction<Score> figure) {
        return scores.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static Score row(String name, List<Score> scores, double ratio, int count) {
        Score mean = new Score(ratio, mean(scores, Score::near), mean(scores, Score::far));
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.2f | %.0f%% | %.0f%% |%n",
                name,
                count,
                ratio,
                100 * mean.near(),
                100 * mean.far());
        return mean;
    }
}
