package org.robuststl.period;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.robuststl.period.Cases.Case;

/** Prints the tables of docs/method/periods.md. */
public final class PeriodRates {
    /** The constants were chosen on the seeds below this one. */
    private static final int FIRST_SEED = 1000;

    private static final int SEEDS = 500;
    private static final int[] LENGTHS = {20, 60, 150, 400, 1000, 4032};

    private PeriodRates() {}

    public static void main(String[] args) {
        printHits(Cases.plain());
        printHits(Cases.hard());
        System.out.print("| Noise, by length |");
        Arrays.stream(LENGTHS).forEach(length -> System.out.print(" " + length + " |"));
        System.out.println("\n|---|" + "--:|".repeat(LENGTHS.length));
        List<Case> kinds = Cases.noise(LENGTHS[0]);
        for (int kind = 0; kind < kinds.size(); kind++) {
            System.out.print("| " + kinds.get(kind).name() + " |");
            for (int length : LENGTHS) {
                System.out.printf(
                        Locale.ROOT,
                        " %.1f |",
                        100 - percentRight(Cases.noise(length).get(kind)));
            }
            System.out.println();
        }
    }

    private static void printHits(List<Case> cases) {
        System.out.println("| Series | Buckets | Periods | On the calendar | Exact, % |\n|---|--:|---|---|--:|");
        for (Case c : cases) {
            boolean named =
                    Arrays.stream(c.periods()).allMatch(period -> Arrays.binarySearch(c.calendar(), period) >= 0);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %d | %s | %s | %.1f |%n",
                    c.name(),
                    c.length(),
                    Arrays.toString(c.periods()).replaceAll("[\\[\\]]", ""),
                    named ? "yes" : "no",
                    percentRight(c));
        }
        System.out.println();
    }

    private static double percentRight(Case c) {
        return 100.0
                * IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS)
                        .filter(c::isRight)
                        .count()
                / SEEDS;
    }
}
