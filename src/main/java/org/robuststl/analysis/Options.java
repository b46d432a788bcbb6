package org.robuststl.analysis;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;

/**
 * What to analyse a series with, with every duration counted in buckets.
 *
 * @param periods distinct and ascending, each at least 2; empty to find them. {@link Method#PAPER} takes at most one.
 * @param holdout not negative
 * @param threshold above 0, or null for the default
 */
public record Options(
        List<Integer> periods,
        Method method,
        Model model,
        int holdout,
        @Nullable Double threshold,
        Direction direction,
        Tuning tuning) {

    /** Throws {@link IllegalArgumentException} for a value that is not as described above, and names it. */
    public Options {
        periods = List.copyOf(periods);
        Objects.requireNonNull(method, "method");
        Objects.requireNonNull(model, "model");
        Objects.requireNonNull(direction, "direction");
        Objects.requireNonNull(tuning, "tuning");
        int previous = 1;
        for (int period : periods) {
            if (period <= previous) {
                throw new IllegalArgumentException(
                        "periods must be distinct, ascending and at least 2, but are " + periods);
            }
            previous = period;
        }
        if (method == Method.PAPER && periods.size() > 1) {
            throw new IllegalArgumentException("method PAPER takes one period, but periods are " + periods);
        }
        if (holdout < 0) {
            throw new IllegalArgumentException("holdout must not be negative, but is " + holdout);
        }
        if (threshold != null && !(threshold > 0 && Double.isFinite(threshold))) {
            throw new IllegalArgumentException("threshold must be finite and above 0, or null, but is " + threshold);
        }
    }

    /** How the series is decomposed. */
    public enum Method {
        REFINED,
        PAPER
    }

    /** How the parts combine into the value. */
    public enum Model {
        ADDITIVE,
        MULTIPLICATIVE
    }

    /** The defaults, with these periods. */
    public static Options of(List<Integer> periods) {
        return new Options(periods, Method.REFINED, Model.ADDITIVE, 0, null, Direction.BOTH, Tuning.AUTO);
    }
}
