package org.robuststl.bench;

import static org.robuststl.bench.Scoreboard.print;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.bench.Trial.Tally;
import org.robuststl.support.Quantiles;

/** Fits the alert's table of weights, writes it into the source, and prints how it does on sources that it was not fitted to. */
public final class Refit {
    private static final Path TABLE = Path.of("src/main/resources/org/robuststl/alert/weights.txt");

    /** Each round leaves out what lies within the incidents of the round before. */
    private static final int ROUNDS = 3;

    /** Their incidents are so few that the slight lookahead of a quick replay would flatter the fit. */
    private static final List<String> SMALL_SOURCES = List.of("microsoft", NabReplay.SOURCE);

    private static final int RESAMPLES = 2_000;

    private final List<NabReplay> nab;
    private final List<QuickReplay> replays;

    private Refit(Path data) throws IOException {
        List<LabelledMetric> metrics = LabelledMetric.readAll(data.resolve("kpi"));
        nab = NabReplay.readAll(data.resolve("nab"));
        List<Trial> trials = new ArrayList<>(Simulations.trials());
        nab.forEach(file -> trials.add(file.trial()));
        for (LabelledMetric metric : metrics) {
            trials.add(metric.trial());
            for (Drill drill : Drill.laterDays(metric)) {
                Arrays.stream(Drill.Fault.values())
                        .filter(fault -> fault != Drill.Fault.NONE && fault != Drill.Fault.FROZEN)
                        .forEach(fault -> trials.add(drill.trial(fault, metric.source())));
            }
        }
        replays = trials.parallelStream()
                .map(trial -> new QuickReplay(trial, SMALL_SOURCES.contains(trial.source())))
                .toList();
    }

    /** The argument is the folder of the data. */
    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !Files.isDirectory(Path.of(args[0])) || !Files.isRegularFile(TABLE)) {
            throw new IllegalArgumentException(
                    "run this in the project's folder, and give a folder of data laid out as docs/accuracy.md says");
        }
        Refit refit = new Refit(Path.of(args[0]));
        Training training = new Training(refit.replays, Training.none());
        for (int round = 1; round < ROUNDS; round++) {
            training = new Training(refit.replays, training.fit(trial -> true, false));
        }
        Weights weights = training.fit(trial -> true, true);
        Files.writeString(TABLE, weights.table());
        print("%s%nWith all of these weights, by min_severity:", weights.table());
        refit.printGrades(weights);
        refit.printNab(weights);
        refit.printCaught(
                trial -> !Training.isProduction(trial) && !trial.source().equals(NabReplay.SOURCE), weights);
        print("%nEach source by weights fitted without it, with 90%% intervals over its metrics:");
        refit.crossValidate(training);
    }

    private List<QuickReplay> chosen(Predicate<Trial> which) {
        return replays.stream().filter(replay -> which.test(replay.trial)).toList();
    }

    private List<String> sources() {
        return chosen(Training::isProduction).stream()
                .map(replay -> replay.trial.source())
                .distinct()
                .toList();
    }

    private static Tally total(List<QuickReplay> some, Weights weights, int minSeverity) {
        return QuickReplay.total(QuickReplay.tallies(some, weights, minSeverity));
    }

    private void printGrades(Weights weights) {
        for (String source : sources()) {
            Tally tally = total(chosen(trial -> trial.source().equals(source)), weights, Policy.MINOR);
            print("%-10s %d: %s", source, Policy.MINOR, tally.describe());
        }
        for (int grade : Weights.GRADES) {
            print(
                    "%-10s %d: %s",
                    "all three",
                    grade,
                    total(chosen(Training::isProduction), weights, grade).describe());
        }
    }

    private void printNab(Weights weights) {
        List<QuickReplay> files = chosen(trial -> trial.source().equals(NabReplay.SOURCE));
        NabReplay.Tally total = IntStream.range(0, nab.size())
                .parallel()
                .mapToObj(k -> nab.get(k).replay(files.get(k).watch(weights, Policy.MINOR)))
                .toList()
                .stream()
                .reduce(NabReplay.Tally.NONE, NabReplay.Tally::plus);
        print("%-10s %s", "nab", total.describe());
    }

    /** By the kind of fault. */
    private void printCaught(Predicate<Trial> which, Weights weights) {
        Map<String, List<QuickReplay>> kinds = chosen(which).stream()
                .collect(Collectors.groupingBy(replay -> replay.trial.name(), LinkedHashMap::new, Collectors.toList()));
        kinds.forEach((name, some) -> {
            Tally tally = total(some, weights, Policy.MINOR);
            print(
                    "  %-34s caught %3d of %3d, %d false pages",
                    name, tally.caught(), tally.incidents(), tally.falsePages());
        });
    }

    private void crossValidate(Training training) {
        for (String source : sources()) {
            Weights weights = training.fit(trial -> !trial.background().equals(source), true);
            List<QuickReplay> own = chosen(trial -> trial.source().equals(source));
            List<Tally> ours = QuickReplay.tallies(own, weights, Policy.MINOR);
            List<Tally> plain = own.parallelStream()
                    .map(replay -> replay.trial.replay(Pager.PLAIN_RULE))
                    .toList();
            print("%-10s %s", source, describe(ours));
            print("%-10s %s", "  plain", describe(plain));
            print("%-10s %s", "  at 75", total(own, weights, 75).describe());
            printCaught(
                    trial -> trial.source().equals(Training.PLANTED)
                            && trial.background().equals(source),
                    weights);
        }
        printNab(training.fit(trial -> !trial.source().equals(NabReplay.SOURCE), false));
    }

    /** With an interval for F1, by the bootstrap. */
    private static String describe(List<Tally> tallies) {
        Random random = new Random(0);
        double[] scores = new double[RESAMPLES];
        Arrays.setAll(
                scores,
                k -> random.ints(tallies.size(), 0, tallies.size())
                        .mapToObj(tallies::get)
                        .reduce(Tally.NONE, Tally::plus)
                        .f1());
        return String.format(
                Locale.ROOT,
                "%s; F1 from %.2f to %.2f",
                QuickReplay.total(tallies).describe(),
                Quantiles.quantile(scores, RESAMPLES, 0.05),
                Quantiles.quantile(scores, RESAMPLES, 0.95));
    }
}
