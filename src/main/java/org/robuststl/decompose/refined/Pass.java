package org.robuststl.decompose.refined;

import org.robuststl.decompose.refined.season.Season;
import org.robuststl.decompose.refined.season.Season.Scope;
import org.robuststl.decompose.refined.trend.CoarseTrend;
import org.robuststl.decompose.refined.trend.Trend.Search;

/**
 * The schedule: all that differs from one pass to the next. Each pass fits the seasons, then the trend.
 *
 * <p>A step of the trend and a shift of the season can each stand in for the other, and would stay so. The first passes
 * therefore keep each from the evidence that the other could explain.
 */
enum Pass {
    FIRST(Scope.TEMPLATE_ONLY, LocalNoise.AFTER_SEASONS, ShiftAllowance.FULL, Search.FROM_SCRATCH, 0),
    /** It also undoes what the first did for want of shifts, so its change overstates what is left to do. */
    SECOND(Scope.FIRST_SHIFT_SEARCH, LocalNoise.AFTER_SEASONS, ShiftAllowance.HALF, Search.SHARP, 0.15),
    THIRD(Scope.SECOND_SHIFT_SEARCH, LocalNoise.BEFORE_SEASONS, ShiftAllowance.NONE, Search.SHARP_AND_STRICT, 0.1),
    LATER(Scope.FULL, LocalNoise.BEFORE_SEASONS, ShiftAllowance.NONE, Search.SMOOTH, 0.1);

    /** When noisy phases are sought. Until shifts have had their turn, one that is early or late would pass for noisy. */
    enum LocalNoise {
        BEFORE_SEASONS,
        AFTER_SEASONS
    }

    /** How far the trend allows that a season may still be early or late, as a share of the reach of its shifts. */
    enum ShiftAllowance {
        FULL,
        /** And none for a season that has shown only slight shifts, or none. */
        HALF,
        NONE;

        int buckets(Season season) {
            // A template of few cycles would keep a step that the trend had put off.
            if (this == NONE || season.values.length / season.period < CoarseTrend.MANY_CYCLES) {
                return 0;
            }
            return this == FULL ? season.reach() : season.shiftsMuch() ? (season.reach() + 1) / 2 : 0;
        }
    }

    private final Scope seasons;
    final LocalNoise noise;
    final ShiftAllowance allowance;
    final Search trend;

    /** By default, the root mean square change of trend plus season, in noise sigmas, that ends the passes. The first never does. */
    final double tolerance;

    Pass(Scope seasons, LocalNoise noise, ShiftAllowance allowance, Search trend, double tolerance) {
        this.seasons = seasons;
        this.noise = noise;
        this.allowance = allowance;
        this.trend = trend;
        this.tolerance = tolerance;
    }

    static Pass of(int index) {
        Pass[] schedule = values();
        return schedule[Math.min(index, schedule.length - 1)];
    }

    /** A last pass can put nothing off. */
    Scope seasons(boolean last) {
        return last && seasons == Scope.TEMPLATE_ONLY ? Scope.FIRST_SHIFT_SEARCH : seasons;
    }
}
