package org.robuststl.elasticsearch.request;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.pipeline.BucketHelpers.GapPolicy;
import org.jspecify.annotations.Nullable;
import org.robuststl.analysis.Bounds;
import org.robuststl.analysis.Options;
import org.robuststl.detect.Direction;
import org.robuststl.elasticsearch.timeline.Interval;
import org.robuststl.elasticsearch.timeline.PartialBuckets;
import org.robuststl.support.Internal;

/**
 * The parameters that both aggregations take, read and checked as far as they can be without the histogram.
 *
 * @param periods empty for {@code auto}
 * @param base the options that no interval changes
 * @param pattern of {@code format}
 */
@Internal
public record Parameters(
        Arguments arguments,
        List<Length> periods,
        Length holdout,
        GapPolicy gapPolicy,
        PartialBuckets partialBuckets,
        Options base,
        Bounds bounds,
        Exclusions exclusions,
        @Nullable String pattern) {

    public static final Set<String> NAMES = Stream.concat(
                    TuningReader.NAMES.stream(),
                    Stream.of(
                            Arguments.BUCKETS_PATH,
                            Arguments.PERIOD,
                            Arguments.BOUNDS,
                            Arguments.EXCLUDE,
                            "method",
                            "model",
                            "gap_policy",
                            "partial_buckets",
                            "holdout",
                            "threshold",
                            "direction",
                            "format"))
            .collect(Collectors.toUnmodifiableSet());

    /** Every number of every bucket is written in this pattern, so its length multiplies the response. */
    private static final int MAX_PATTERN = 64;

    public static Parameters read(Arguments arguments) {
        Options base = new Options(
                List.of(),
                arguments.choice("method", Options.Method.REFINED),
                arguments.choice("model", Options.Model.ADDITIVE),
                0,
                arguments.one("threshold").map(Argument::positive).orElse(null),
                arguments.choice("direction", Direction.BOTH),
                TuningReader.read(arguments));
        List<Length> periods = periods(arguments);
        // Whether a month is one of the method's periods or a season of its own depends on the interval.
        checkPaper(
                arguments,
                base,
                periods.stream()
                        .filter(period -> !period.isMonthOf(Interval.ofMillis(Interval.DAY)))
                        .count());
        return new Parameters(
                arguments,
                periods,
                Length.parse(arguments.one("holdout").orElse(new Argument(arguments.owner(), "holdout", "0")), 0),
                arguments.choice("gap_policy", GapPolicy.SKIP),
                arguments.choice("partial_buckets", PartialBuckets.AUTO),
                base,
                arguments
                        .one(Arguments.BOUNDS)
                        .map(given -> bounds(given, base.model()))
                        .orElse(Bounds.DEFAULT),
                Exclusions.read(arguments),
                arguments.one("format").map(Parameters::pattern).orElse(null));
    }

    private static void checkPaper(Arguments arguments, Options base, long periods) {
        if (base.method() == Options.Method.PAPER && periods > 1) {
            throw arguments
                    .shown(Arguments.PERIOD)
                    .refusal("[method] [paper] takes one period; give one, or use [method] [refined]");
        }
    }

    private static Bounds bounds(Argument given, Options.Model model) {
        if (given.is("none")) {
            return Bounds.NONE;
        }
        Map<String, Object> ends = given.text().startsWith("{") ? given.object("min", "max") : Map.of();
        if (ends.isEmpty()) {
            throw given.refusal("give an object with [min], [max] or both, or [none]");
        }
        double min = bound(given, "min", ends.get("min"), Double.NEGATIVE_INFINITY);
        double max = bound(given, "max", ends.get("max"), Double.POSITIVE_INFINITY);
        if (min >= max) {
            throw given.refusal("[min] must be below [max]");
        }
        if (model == Options.Model.MULTIPLICATIVE && max <= 0) {
            throw given.refusal("[model] [multiplicative] needs values above 0; raise [max], or use [additive]");
        }
        return new Bounds(min, max, true);
    }

    private static double bound(Argument bounds, String end, @Nullable Object given, double none) {
        return given == null
                ? none
                : new Argument(bounds.owner(), bounds.name() + "." + end, given.toString())
                        .finite("use a finite number, in the metric's units");
    }

    private static List<Length> periods(Arguments arguments) {
        List<Argument> given = arguments.all(Arguments.PERIOD);
        if (given.stream().noneMatch(period -> period.is("auto"))) {
            return given.stream().map(period -> Length.parse(period, 2)).toList();
        }
        if (given.size() > 1) {
            throw arguments.shown(Arguments.PERIOD).refusal("use [auto] alone, or list every period");
        }
        return List.of();
    }

    private static String pattern(Argument format) {
        String fix = "use a DecimalFormat pattern of at most " + MAX_PATTERN + " characters, such as [0.00]";
        if (format.text().length() > MAX_PATTERN
                || !(format.text().contains("0") || format.text().contains("#"))) {
            throw format.refusal(fix);
        }
        try {
            new DocValueFormat.Decimal(format.text()).format(0.0);
        } catch (IllegalArgumentException malformed) {
            throw format.refusal(fix + " (" + malformed.getMessage() + ")");
        }
        return format.text();
    }

    /** A new one each time, since a decimal format is not safe to share between threads. */
    public DocValueFormat format() {
        return pattern == null ? DocValueFormat.RAW : new DocValueFormat.Decimal(pattern);
    }

    /**
     * Counts every duration in buckets, and refuses what does not fit them.
     *
     * @param chosen whether the user chose the interval, and can be asked for a whole number of them
     */
    public Options options(Interval interval, boolean chosen) {
        List<Integer> counts = periods.stream()
                .filter(period -> !period.isMonthOf(interval))
                .map(period ->
                        period.isYearOf(interval) ? (int) Math.round(interval.year()) : period.buckets(interval, 2))
                .sorted()
                .toList();
        if (new HashSet<>(counts).size() < counts.size()) {
            throw arguments.shown(Arguments.PERIOD).refusal("in buckets that is " + counts + "; list each period once");
        }
        if (periods.size() > counts.size() + 1) {
            throw arguments.shown(Arguments.PERIOD).refusal("list each period once");
        }
        Integer radius = base.tuning().seasonRadius();
        if (radius != null && !counts.isEmpty() && radius > counts.get(0) / 2) {
            throw arguments
                    .shown("season_radius")
                    .refusal("use at most " + counts.get(0) / 2 + ", half the period of " + counts.get(0) + " buckets");
        }
        int held = chosen ? holdout.buckets(interval, 1) : holdout.bucketsToCover(interval);
        return new Options(
                counts, base.method(), base.model(), held, base.threshold(), base.direction(), base.tuning());
    }

    /** Whether 365 days or 52 weeks stand for the calendar's year: under {@code auto} and {@code 1y}, but not {@code 52w}. */
    public boolean meansYear(Interval interval) {
        return interval.year() > 0
                && (periods.isEmpty() || periods.stream().anyMatch(period -> period.isYearOf(interval)));
    }

    /** Whether {@code period} lists the season by day of the month, which {@link #options} leaves out. */
    public boolean listsMonth(Interval interval) {
        return periods.stream().anyMatch(period -> period.isMonthOf(interval));
    }
}
