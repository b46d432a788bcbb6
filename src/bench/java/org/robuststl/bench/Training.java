package org.robuststl.bench;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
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
    private static final double[] FALSE_PAGES = {2.2, 0.76, 0.27, 0.07};

    /** Grades are sought among the severities up to this one, each so much in log odds. */
    private static final int STEPS = 75;

    private static final double STEP = 0.2;

    /**
     * What an incident and a quiet run of a source count for. Small sources count for more, so that each has a like say. NAB's
     * windows are few, and it charges little for a false page.
     */
    private record Say(double incident, double quiet) {}

    private static final Map<String, Say> SAYS = Map.of(
            "aiops",
            new Say(1.5, 1.5),
            "microsoft",
            new Say(26, 5),
            "wsd",
            new Say(0.6, 0.6),
            NabReplay.SOURCE,
            new Say(30, 2.5),
            PLANTED,
            new Say(4.5, 0),
            Simulations.SOURCE,
            new Say(0.8, 0.7));

    private record Examples(QuickReplay replay, List<Bag> bags) {
        Trial trial() {
            return replay.trial;
        }
    }

    private final List<Examples> examples;

    /** Candidates within an incident cannot page, so they teach nothing. {@code earlier} tells where those are. */
    Training(List<QuickReplay> replays, Weights earlier) {
        examples = replays.parallelStream()
                .map(replay -> new Examples(replay, bags(replay.trial, replay.candidates(earlier))))
                .toList();
    }

    /** Whether the operators of a metric labelled it, so that its false pages are a fair measure. */
    static boolean isProduction(Trial trial) {
        return !List.of(NabReplay.SOURCE, PLANTED, Simulations.SOURCE).contains(trial.source());
    }

    /** One for each incident with the runs beside it, and one for each other run. */
    private static List<Bag> bags(Trial trial, List<List<Candidate>> byRun) {
        Say say = SAYS.getOrDefault(trial.source(), new Say(1, 1));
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

    /** From the chosen trials alone, rounded as the table is. The grades are only rough unless {@code graded}. */
    Weights fit(Predicate<Trial> chosen, boolean graded) {
        List<Examples> used =
                examples.stream().filter(some -> chosen.test(some.trial())).toList();
        double[] weights = BagRegression.fit(
                used.stream().flatMap(some -> some.bags().stream()).toList());
        List<Examples> production =
                used.stream().filter(some -> isProduction(some.trial())).toList();
        double weeks =
                production.stream().mapToDouble(some -> some.trial().weeks()).sum();
        double[] quiet = production.stream()
                .flatMap(some -> some.bags().stream())
                .filter(bag -> !bag.incident())
                .mapToDouble(bag -> BagRegression.logOdds(bag, weights))
                .sorted()
                .toArray();
        int minor = Weights.GRADES.indexOf(Policy.MINOR);
        double rough = quiet[Math.max(0, quiet.length - 1 - (int) (FALSE_PAGES[minor] * weeks))];
        IntToDoubleFunction logOdds = severity -> rough + STEP * (severity - Policy.MINOR);
        Weights even = new Weights(
                weights,
                Weights.GRADES.stream().mapToDouble(logOdds::applyAsDouble).toArray());
        return Weights.parse((graded ? new Weights(weights, grades(even, logOdds, production)) : even).table());
    }

    /** An incident hides later errors and grows more severe, so only a replay tells how many false pages a grade gives. */
    private static double[] grades(Weights even, IntToDoubleFunction logOdds, List<Examples> production) {
        List<Integer> severities = IntStream.rangeClosed(0, STEPS).boxed().toList();
        List<Tally> tallies = QuickReplay.total(production.parallelStream()
                .map(some -> some.replay().tallies(even, severities))
                .toList());
        double[] grades = new double[FALSE_PAGES.length];
        for (int grade = 0, step = 1; grade < grades.length; grade++, step++) {
            while (step < STEPS
                    && tallies.get(step).falsePages()
                            > FALSE_PAGES[grade] * tallies.get(step).weeks()) {
                step++;
            }
            grades[grade] = logOdds.applyAsDouble(step);
        }
        return grades;
    }

    /** Weights by which nothing is an incident, to begin with. */
    static Weights none() {
        return new Weights(
                new double[Weights.COUNT],
                IntStream.rangeClosed(10, 13).asDoubleStream().toArray());
    }
}
