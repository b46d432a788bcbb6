package org.robuststl.bench;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.robuststl.alert.Candidate;
import org.robuststl.alert.Policy;
import org.robuststl.alert.Weights;
import org.robuststl.bench.BagRegression.Bag;
import org.robuststl.bench.Trial.Tally;

/** The candidates of every trial with their labels, from which the table of weights is fitted. */
final class Training {
    static final String PLANTED = "planted";

    /** The false pages a week on production metrics at which each of {@link Weights#GRADES} begins. */
    private static final double[] FALSE_PAGES = {2.2, 0.76, 0.25, 0.06};

    /** Each grade is sought in a range of log odds this wide, by so many halvings. */
    private static final double REACH = 12;

    private static final int HALVINGS = 9;

    /** The incidents of each real source count for this much together, so that a small source has as much say as a large one. */
    private static final double OF_SOURCE = 500;

    /** A planted fault is no matter of opinion, and counts for more than a label of the largest source. */
    private static final double OF_PLANTED = 4;

    /** The generated metrics hold what the real ones lack, and what no user would forgive. */
    private static final double OF_GENERATED = 1.5;

    /** What an incident and a quiet run count for. */
    private record Say(double incident, double quiet) {
        /** As a source's own score weighs them: F1 about two to one, and NAB's by 2 to 0.11. */
        static Say of(String source, int incidents) {
            double each = OF_SOURCE / incidents;
            return switch (source) {
                case PLANTED -> new Say(OF_PLANTED, 0);
                case Simulations.SOURCE -> new Say(OF_GENERATED, OF_GENERATED);
                case NabReplay.SOURCE -> new Say(1.5 * each, 1.5 * each * NabReplay.FALSE_COST / 2);
                default -> new Say(each, each / 2);
            };
        }
    }

    private record Examples(QuickReplay replay, List<Bag> bags) {
        Trial trial() {
            return replay.trial;
        }
    }

    private final List<Examples> examples;

    /** Candidates within an incident cannot page, so they teach nothing. {@code earlier} tells where those are. */
    Training(List<QuickReplay> replays, Weights earlier) {
        Map<String, Integer> incidents = replays.stream()
                .map(replay -> replay.trial)
                .collect(Collectors.groupingBy(Trial::source, Collectors.summingInt(Trial::incidents)));
        examples = replays.parallelStream()
                .map(replay -> {
                    String source = replay.trial.source();
                    Say say = Say.of(source, incidents.getOrDefault(source, 1));
                    return new Examples(replay, bags(replay.trial, say, replay.candidates(earlier)));
                })
                .toList();
    }

    /** Whether the operators of a metric labelled it, so that its false pages are a fair measure. */
    static boolean isProduction(Trial trial) {
        return !List.of(NabReplay.SOURCE, PLANTED, Simulations.SOURCE).contains(trial.source());
    }

    /** One for each incident with the runs beside it, and one for each other run. */
    private static List<Bag> bags(Trial trial, Say say, List<List<Candidate>> byRun) {
        BitSet labelled = trial.labelled();
        List<Bag> bags = new ArrayList<>();
        for (int run = 0; run < byRun.size(); run++) {
            if (labelled.get(run)) {
                int end = labelled.nextClearBit(run);
                bags.add(bag(
                        byRun.subList(Math.max(0, run - 1), Math.min(byRun.size(), end + 1)), true, say.incident()));
                run = end;
            } else if (!labelled.get(run + 1)) {
                bags.add(bag(byRun.subList(run, run + 1), false, say.quiet()));
            }
        }
        return bags.stream().filter(bag -> !bag.inputs().isEmpty()).toList();
    }

    private static Bag bag(List<List<Candidate>> runs, boolean incident, double weight) {
        return new Bag(runs.stream().flatMap(List::stream).map(Weights::inputs).toList(), incident, weight);
    }

    /** From the chosen trials alone, rounded as the table is. Only the grade of a minor incident is sought unless {@code graded}. */
    Weights fit(Predicate<Trial> chosen, boolean graded) {
        List<Examples> used =
                examples.stream().filter(some -> chosen.test(some.trial())).toList();
        double[] weights = BagRegression.fit(
                used.stream().flatMap(some -> some.bags().stream()).toList());
        List<QuickReplay> production = used.stream()
                .map(Examples::replay)
                .filter(replay -> isProduction(replay.trial))
                .toList();
        double[] grades = new double[FALSE_PAGES.length];
        int minor = Weights.GRADES.indexOf(Policy.MINOR);
        grades[minor] = seek(FALSE_PAGES[minor], -REACH / 2, production, odds -> around(weights, odds), Policy.MINOR);
        if (!graded) {
            return around(weights, grades[minor]);
        }
        for (int grade = 0; grade < grades.length; grade++) {
            int which = grade;
            if (grade != minor) {
                grades[grade] = seek(
                        FALSE_PAGES[grade],
                        grades[minor] - (grade < minor ? REACH : 0),
                        production,
                        odds -> scaled(weights, grades[minor], which, odds),
                        Weights.GRADES.get(grade));
            }
        }
        return Weights.parse(new Weights(weights, grades).table());
    }

    private static Weights around(double[] weights, double minor) {
        return scaled(weights, minor, 0, minor - REACH / 4);
    }

    /** With severity straight through the log odds of a minor incident and those of one other grade. */
    private static Weights scaled(double[] weights, double minor, int grade, double logOdds) {
        double slope = (logOdds - minor) / (Weights.GRADES.get(grade) - Policy.MINOR);
        return new Weights(
                weights,
                Weights.GRADES.stream()
                        .mapToDouble(each -> minor + slope * (each - Policy.MINOR))
                        .toArray());
    }

    /** An incident hides later errors and grows more severe, so only a replay tells how many false pages a grade gives. */
    private static double seek(
            double falsePages, double least, List<QuickReplay> replays, DoubleFunction<Weights> table, int severity) {
        double low = least;
        for (int halving = 1; halving <= HALVINGS; halving++) {
            double middle = low + Math.scalb(REACH, -halving);
            Tally tally = QuickReplay.total(QuickReplay.tallies(replays, table.apply(middle), severity));
            low = tally.falsePages() > falsePages * tally.weeks() ? middle : low;
        }
        return low + Math.scalb(REACH, -HALVINGS);
    }

    /** Weights by which nothing is an incident, to begin with. */
    static Weights none() {
        return new Weights(
                new double[Weights.COUNT],
                IntStream.rangeClosed(10, 13).asDoubleStream().toArray());
    }
}
