package org.robuststl.elasticsearch.request;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;

/** Reads the paper's parameters. */
final class TuningReader {
    static final List<String> NAMES = List.of(
            "lambda1",
            "lambda2",
            "season_cycles",
            "season_radius",
            "season_time_sigma",
            "season_value_sigma",
            "denoise_radius",
            "denoise_time_sigma",
            "denoise_value_sigma",
            "max_iterations",
            "tolerance");

    /** Beyond the number of buckets a larger penalty changes nothing, and this is far beyond. */
    private static final long MAX_LAMBDA = 1_000_000_000;

    private static final int MAX_RADIUS = 10_000;
    private static final int MAX_REPEATS = 1_000;

    private TuningReader() {}

    static Tuning read(Arguments arguments) {
        Tuning tuning = new Tuning(
                arguments.one("lambda1").map(given -> given.upTo(MAX_LAMBDA)).orElse(null),
                arguments.one("lambda2").map(given -> given.upTo(MAX_LAMBDA)).orElse(null),
                whole(arguments, "season_cycles", 1, MAX_REPEATS),
                whole(arguments, "season_radius", 0, MAX_RADIUS),
                sigma(arguments, "season_time_sigma"),
                sigma(arguments, "season_value_sigma"),
                whole(arguments, "denoise_radius", 0, MAX_RADIUS),
                sigma(arguments, "denoise_time_sigma"),
                sigma(arguments, "denoise_value_sigma"),
                whole(arguments, "max_iterations", 1, MAX_REPEATS),
                arguments.one("tolerance").map(given -> given.upTo(MAX_LAMBDA)).orElse(null));
        refuseIdle(arguments, "season_time_sigma", "season_radius", tuning.seasonRadius(), 0);
        refuseIdle(arguments, "denoise_time_sigma", "denoise_radius", tuning.denoiseRadius(), 0);
        refuseIdle(arguments, "denoise_value_sigma", "denoise_radius", tuning.denoiseRadius(), 0);
        refuseIdle(arguments, "tolerance", "max_iterations", tuning.maxIterations(), 1);
        return tuning;
    }

    private static @Nullable Integer whole(Arguments arguments, String name, int min, int max) {
        return arguments.one(name).map(given -> given.whole(min, max)).orElse(null);
    }

    private static @Nullable Double sigma(Arguments arguments, String name) {
        return arguments.one(name).map(Argument::positive).orElse(null);
    }

    private static void refuseIdle(Arguments arguments, String name, String other, @Nullable Integer value, int off) {
        if (arguments.has(name) && value != null && value == off) {
            throw arguments
                    .shown(name)
                    .refusal("it has no effect when [" + other + "] is [" + off + "]; leave it out or raise [" + other
                            + "]");
        }
    }
}
