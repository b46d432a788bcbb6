package org.robuststl.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.robuststl.support.Quantiles;

/** Prints how the default alert and its peers do on real data, with no node. */
public final class Scoreboard {
    private static final List<String> PARTS = List.of("kpi", "nab", "drills", "m4", "forecasts", "steadiness");

    private Scoreboard() {}

    /** The arguments are the folder of the data and, to print only some parts, their names. */
    public static void main(String[] args) throws IOException {
        List<String> parts = args.length > 1 ? List.of(args).subList(1, args.length) : PARTS;
        if (args.length == 0 || !Files.isDirectory(Path.of(args[0])) || !PARTS.containsAll(parts)) {
            throw new IllegalArgumentException(
                    "give a folder laid out as docs/accuracy.md says, then none or some of " + PARTS);
        }
        Path data = Path.of(args[0]);
        for (String part : parts) {
            switch (part) {
                case "kpi" -> printIncidents(LabelledMetric.readAll(data.resolve("kpi")));
                case "nab" -> printNab(NabReplay.readAll(data.resolve("nab")));
                case "m4" -> M4Forecasts.print(data.resolve("m4").resolve("hourly.csv"));
                case "forecasts" -> RealForecasts.print(data.resolve("windows.jsonl.gz"));
                case "steadiness" -> Steadiness.print(LabelledMetric.readAll(data.resolve("kpi")));
                default -> printDrills(Drill.backgrounds(LabelledMetric.readAll(data.resolve("kpi"))));
            }
            System.out.println();
        }
    }

    private static void printIncidents(List<LabelledMetric> metrics) {
        for (String source :
                metrics.stream().map(LabelledMetric::source).distinct().toList()) {
            for (Pager pager : Pager.RIVALS) {
                Trial.Tally tally = metrics.parallelStream()
                        .filter(metric -> metric.source().equals(source))
                        .map(metric -> metric.trial().replay(pager))
                        .reduce(Trial.Tally.NONE, Trial.Tally::plus);
                print("%-10s %-18s %s", source, pager.title(), tally.describe());
            }
        }
    }

    private static void printNab(List<NabReplay> files) {
        for (Pager pager : Pager.RIVALS) {
            print("NAB %-18s %s", pager.title(), NabReplay.total(files, pager).describe());
        }
    }

    private static void printDrills(List<Drill> drills) {
        for (Drill.Fault fault : Drill.Fault.values()) {
            print("Traffic %s (deadline %s)", fault.title, fault.deadline);
            for (Pager pager : Pager.RIVALS) {
                double[] minutes = drills.parallelStream()
                        .flatMapToInt(drill -> drill.minutesToPage(fault, pager).stream())
                        .asDoubleStream()
                        .toArray();
                String median = minutes.length == 0
                        ? ""
                        : ", after a median of " + Math.round(Quantiles.median(minutes, minutes.length)) + " min";
                print("  %-18s paged on %2d of %d%s", pager.title(), minutes.length, drills.size(), median);
            }
        }
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
    static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
