package org.robuststl.analysis;

import org.robuststl.decompose.month.MonthSeason;

/** Tells the user why a series was not decomposed, and what to change. */
final class Reasons {
    private Reasons() {}

    static String nonPositive(int count) {
        return "[model] is [multiplicative], which needs values above zero, but the series has " + buckets(count)
                + " at or below zero; use [additive], or a longer interval if those buckets are merely empty";
    }

    static String fewValues(int observed, int fewest, Options options) {
        long needed = options.periods().stream().mapToLong(p -> 2L * p).max().orElse(fewest);
        return "the series has " + buckets(observed) + " with a value" + beforeHoldout(options)
                + ", but two cycles take at least " + needed + fix(options);
    }

    static String fewCycles(Grid grid, int period, Options options) {
        int span = grid.values().length;
        String lack = grid.spansTwoCycles(period)
                ? ", but with only " + grid.observed() + " values it has too many gaps to compare cycles of " + period
                : ", but two cycles of " + period + " take " + 2L * period;
        return "the series spans " + buckets(span) + beforeHoldout(options) + lack + fix(options);
    }

    static String fewMonths(int days, Options options) {
        return "the series spans " + days + (days == 1 ? " day" : " days") + beforeHoldout(options)
                + ", but two cycles of [1M] take " + MonthSeason.TWO_MONTHS + "; query a longer time range"
                + (options.holdout() > 0 ? " or reduce [holdout]" : "") + " (M means months; minutes are m)";
    }

    private static String buckets(int count) {
        return count + (count == 1 ? " bucket" : " buckets");
    }

    private static String beforeHoldout(Options options) {
        return options.holdout() > 0 ? " before the holdout" : "";
    }

    private static String fix(Options options) {
        return "; query a longer time range"
                + (options.periods().isEmpty() ? " or use a shorter interval" : " or use a shorter [period]")
                + (options.holdout() > 0 ? ", or reduce [holdout]" : "");
    }
}
