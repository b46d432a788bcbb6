package org.robuststl.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.Direction;

/**
 * The question that both aggregations ask, validated and with every duration counted in slots.
 *
 * @param periods distinct and ascending, each at least 2; empty to find them. {@link Method#PAPER} takes at most one.
 * @param threshold null for the default
 */
public record Options(
        List<Integer> periods,
        Method method,
        Model model,
        int holdout,
        @Nullable Double threshold,
        Direction direction,
        Tuning tuning) {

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
