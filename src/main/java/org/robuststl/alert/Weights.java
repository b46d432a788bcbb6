package org.robuststl.alert;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.robuststl.support.Internal;

/**
 * The one fitted table: a logistic regression from a candidate's features to the log odds that it is a real incident, and
 * the log odds at which each grade of severity begins. {@code mvn -Prefit} writes it.
 */
@SuppressWarnings("EnumOrdinal") // Features and horizons index flat arrays. The table itself is read by name.
@Internal
public final class Weights {
    /** The severities whose log odds are in the table. Others are interpolated. */
    public static final List<Integer> GRADES = List.of(10, 25, 50, 75);

    private static final int HORIZONS = Horizon.values().length;

    /** The two slow horizons share a column: few labelled incidents are slow. */
    private static final int COLUMNS = 3;

    /** For each horizon its intercept, then for each feature its weight in each column. */
    public static final int COUNT = HORIZONS + COLUMNS * Feature.values().length;

    public static final Weights FITTED = load();

    /** No labels tell how bad a frozen value or a broken bound is. The metric cannot be trusted, so they are major. */
    private static final int OF_RULES = GRADES.indexOf(50);

    /**
     * Slow faults are known mostly from planted ones, so their log odds tell whether to page but hardly how bad it is. Only
     * this share of what exceeds a minor incident counts, and the incident's length tells the rest.
     */
    private static final double SLOW_SHARE = 1 / 3.0;

    private final double[] weights;
    private final double[] grades;

    /** There are {@link #COUNT} weights, and ascending log odds for the {@link #GRADES}. */
    public Weights(double[] weights, double[] grades) {
        this.weights = weights.clone();
        this.grades = grades.clone();
    }

    private static Weights load() {
        try (InputStream in = Objects.requireNonNull(Weights.class.getResourceAsStream("weights.txt"))) {
            return parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads what {@link #table} wrote. */
    public static Weights parse(String table) {
        Map<String, double[]> rows = table.lines()
                .filter(line -> !line.startsWith("#") && !line.isBlank())
                .map(line -> line.split(" +", -1))
                .collect(Collectors.toMap(
                        cells -> cells[0],
                        cells -> Stream.of(cells)
                                .skip(1)
                                .mapToDouble(Double::parseDouble)
                                .toArray()));
        Stream<String> names =
                Stream.concat(Stream.of("horizon"), Stream.of(Feature.values()).map(Weights::name));
        return new Weights(
                names.flatMapToDouble(name -> Arrays.stream(row(rows, name))).toArray(), row(rows, "severity"));
    }

    private static double[] row(Map<String, double[]> rows, String name) {
        return Objects.requireNonNull(rows.get(name), () -> "the table of weights has no row for " + name);
    }

    /** As text, a row for each feature. */
    public String table() {
        StringBuilder table =
                new StringBuilder("# Written by mvn -Prefit.\n# The intercept of each horizon, shortest first:\n");
        table.append(row("horizon", weights, 0, Horizon.values().length));
        table.append("# The weight of each feature, at 1 bucket ahead, at 4, and further:\n");
        for (Feature feature : Feature.values()) {
            table.append(row(name(feature), weights, indexOf(feature, Horizon.NEXT), COLUMNS));
        }
        table.append("# The log odds at a severity of " + GRADES + ":\n");
        return table.append(row("severity", grades, 0, grades.length)).toString();
    }

    private static String row(String name, double[] numbers, int from, int count) {
        return Arrays.stream(numbers, from, from + count)
                .mapToObj(number -> String.format(Locale.ROOT, "%7.2f", number))
                .collect(Collectors.joining("", String.format(Locale.ROOT, "%-16s", name), "\n"));
    }

    private static String name(Feature feature) {
        return feature.name().toLowerCase(Locale.ROOT);
    }

    /** Where the weight of a feature is among the {@link #COUNT}. */
    public static int indexOf(Feature feature, Horizon horizon) {
        return HORIZONS + COLUMNS * feature.ordinal() + Math.min(COLUMNS - 1, horizon.ordinal());
    }

    /** The nearest value that makes sense for one of the {@link #COUNT} weights. */
    public static double constrain(int index, double weight) {
        int feature = index - Horizon.values().length;
        return feature < 0 ? weight : Feature.values()[feature / COLUMNS].constrain(weight);
    }

    /** What the weights multiply, for a candidate whose cause is a forecast error. */
    public static float[] inputs(Candidate candidate) {
        float[] inputs = new float[COUNT];
        inputs[candidate.horizon().ordinal()] = 1;
        for (Feature feature : Feature.values()) {
            inputs[indexOf(feature, candidate.horizon())] = candidate.features()[feature.ordinal()];
        }
        return inputs;
    }

    /** The terms whose sum is the candidate's log odds, by name. */
    public Map<String, Double> factors(Candidate candidate) {
        Map<String, Double> factors = new LinkedHashMap<>();
        if (candidate.cause() != Candidate.Cause.FORECAST_ERROR) {
            return Map.of(candidate.cause().name().toLowerCase(Locale.ROOT), logOdds(candidate));
        }
        factors.put("horizon", weights[candidate.horizon().ordinal()]);
        for (Feature feature : Feature.values()) {
            double weight = weights[indexOf(feature, candidate.horizon())];
            factors.put(name(feature), weight * candidate.features()[feature.ordinal()] + 0.0);
        }
        if (candidate.horizon().isSlow()) {
            factors.merge(
                    "horizon", logOdds(candidate) - factors.values().stream().reduce(0.0, Double::sum), Double::sum);
        }
        return factors;
    }

    /** The sum of the {@link #factors}. */
    public double logOdds(Candidate candidate) {
        if (candidate.cause() != Candidate.Cause.FORECAST_ERROR) {
            return grades[OF_RULES];
        }
        float[] features = candidate.features();
        double sum = weights[candidate.horizon().ordinal()];
        for (int k = 0, at = indexOf(Feature.RARITY, candidate.horizon()); k < features.length; k++, at += COLUMNS) {
            sum += weights[at] * features[k];
        }
        double minor = grades[GRADES.indexOf(Policy.MINOR)];
        return candidate.horizon().isSlow() && sum > minor ? minor + SLOW_SHARE * (sum - minor) : sum;
    }

    /** From 0 to 100: straight between the grades, down to 0 on the first line, and ever more slowly up to 100. */
    public double severity(double logOdds) {
        int grade = 1;
        while (grade + 1 < grades.length && logOdds > grades[grade]) {
            grade++;
        }
        int high = GRADES.get(grade);
        double rise = (high - GRADES.get(grade - 1)) * (logOdds - grades[grade]) / (grades[grade] - grades[grade - 1]);
        return Math.max(0, high + (rise > 0 ? rise * (100 - high) / (rise + 100 - high) : rise));
    }
}
