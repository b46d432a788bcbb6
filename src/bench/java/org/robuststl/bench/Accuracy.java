package org.robuststl.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Sample;

/**
 * {@code mvn -Paccuracy}: prints a Markdown table of errors against the known trend and season, as means over seeds.
 *
 * <p>Our two methods get the periods and nothing else; the paper's, which takes one, gets the longest. For each kind of
 * series stl-decomp-4j gets the best of 32 settings, picked with the truth in hand by trend MSE + season MSE.
 */
public final class Accuracy {
    private static final int[] SEASONAL_WIDTHS = {7, 15, 35, 0};
    private static final double[] TREND_WIDTHS = {0, 0.25, 1, 4};

    private record Errors(double trendMse, double trendMae, double seasonMse, double seasonMae, double spikeKept) {
        static Errors of(Sample sample, double[] trend, double[] season) {
            return new Errors(
                    sample.meanSquaredError(sample.trend(), trend),
                    sample.meanAbsoluteError(sample.trend(), trend),
                    sample.meanSquaredError(sample.season(), season),
                    sample.meanAbsoluteError(sample.season(), season),
                    sample.spikeShareKept(trend, season));
        }

        static Errors mean(List<Sample> samples, Function<Sample, Errors> method) {
            List<Errors> each = samples.stream().map(method).toList();
            return new Errors(
                    average(each, Errors::trendMse),
                    average(each, Errors::trendMae),
                    average(each, Errors::seasonMse),
                    average(each, Errors::seasonMae),
                    average(each, Errors::spikeKept));
        }

        private static double average(List<Errors> each, ToDoubleFunction<Errors> figure) {
            return each.stream().mapToDouble(figure).average().orElseThrow();
        }
    }

    private Accuracy() {}

    public static void main(String[] args) {
        System.out.println(
                "| Series (cycles x period) | Method | Trend MSE | Trend MAE | Season MSE | Season MAE | Spike kept |");
        System.out.println("|---|---|--:|--:|--:|--:|--:|");
        for (Scenario scenario : Scenario.ALL) {
            List<Sample> samples = scenario.samples();
            print(scenario.name(), "refined", Errors.mean(samples, sample -> ours(sample, Options.Method.REFINED)));
            print("", "paper", Errors.mean(samples, sample -> ours(sample, Options.Method.PAPER)));
            print("", "stl-decomp-4j", bestClassic(samples));
        }
    }

    private static Errors ours(Sample sample, Options.Method method) {
        int[] periods = sample.periods();
        List<Integer> given = Arrays.stream(periods)
                .skip(method == Options.Method.PAPER ? periods.length - 1 : 0)
                .boxed()
                .toList();
        Options options = new Options(given, method, Options.Model.ADDITIVE, 0, null, Direction.BOTH, Tuning.AUTO);
        Analysis analysis = Analysis.run(Series.of(sample.values().clone()), options, Budget.UNLIMITED);
        return Errors.of(sample, column(sample, analysis::trend), column(sample, analysis::season));
    }

    private static Errors bestClassic(List<Sample> samples) {
        List<ClassicStl> settings = new ArrayList<>();
        for (int seasonalWidth : SEASONAL_WIDTHS) {
            for (double trendWidth : TREND_WIDTHS) {
                settings.add(new ClassicStl(seasonalWidth, trendWidth, true));
                settings.add(new ClassicStl(seasonalWidth, trendWidth, false));
            }
        }
        return settings.stream()
                .map(stl -> Errors.mean(samples, sample -> classic(sample, stl)))
                .min(Comparator.comparingDouble(errors -> errors.trendMse() + errors.seasonMse()))
                .orElseThrow();
    }

    private static Errors classic(Sample sample, ClassicStl stl) {
        Decomposition fit = stl.decompose(sample.values(), sample.periods());
        double[] season = column(
                sample, t -> Arrays.stream(fit.seasons()).mapToDouble(s -> s[t]).sum());
        return Errors.of(sample, fit.trend(), season);
    }

    private static double[] column(Sample sample, IntToDoubleFunction byBucket) {
        return IntStream.range(0, sample.values().length).mapToDouble(byBucket).toArray();
    }

    private static void print(String series, String method, Errors errors) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.4f | %.3f | %.4f | %.3f | %s |%n",
                series,
                method,
                errors.trendMse(),
                errors.trendMae(),
                errors.seasonMse(),
                errors.seasonMae(),
                Double.isNaN(errors.spikeKept()) ? "no spikes" : Math.round(100 * errors.spikeKept()) + "%");
    }
}
