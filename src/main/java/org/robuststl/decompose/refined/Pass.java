package org.robuststl.decompose.refined;

import org.robuststl.decompose.refined.season.Season;
import org.robuststl.decompose.refined.season.Season.Freedom;
import org.robuststl.decompose.refined.trend.CoarseTrend;
import org.robuststl.decompose.refined.trend.Trend.Search;

/**
 * The schedule: all that differs from one pass to the next. Each pass fits the seasons, then the trend.
 *
 * <p>A step of the trend and a shift of the season can each stand in for the other, and would stay so. The first passes
 * therefore keep each from the evidence that the other could explain.
 */
enum Pass {
    FIRST(Freedom.NONE, LocalNoise.AFTER_SEASONS, ShiftDoubt.FULL, Search.FROM_SCRATCH, 0),
    /** It also undoes what the first did for want of shifts, so its change overstates what is left to do. */
    SECOND(Freedom.WARY, LocalNoise.AFTER_SEASONS, ShiftDoubt.HALF, Search.SHARP, 0.15),
    THIRD(Freedom.WARY_LAST_SEARCH, LocalNoise.BEFORE_SEASONS, ShiftDoubt.NONE, Search.SHARP_AND_STRICT, 0.1),
    LATER(Freedom.FULL, LocalNoise.BEFORE_SEASONS, ShiftDoubt.NONE, Search.SMOOTH, 0.1);

    /** When noisy phases are sought. Until shifts have had their turn, one that is early or late would pass for noisy. */
    enum LocalNoise {
        BEFORE_SEASONS,
        AFTER_SEASONS
    }

    /** How far the trend allows that a season may still be early or late, as a share of the reach of its shifts. */
    enum ShiftDoubt {
        FULL,
        /** And none for a season that has shown only slight shifts, or none. */
        HALF,
        NONE;

        int slots(Season season) {
            // A template of few cycles would keep a step that the trend had put off.
            if (this == NONE || season.values.length / season.period < CoarseTrend.MANY_CYCLES) {
                return 0;
            }
            return this == FULL ? season.reach() : season.shiftsMuch() ? (season.reach() + 1) / 2 : 0;
        }
    }

    private final Freedom seasons;
    final LocalNoise noise;
    final ShiftDoubt doubt;
    final Search trend;

    /** By default, the root mean square change of trend plus season, in noise sigmas, that ends the passes. The first never does. */
    final double tolerance;

    Pass(Freedom seasons, LocalNoise noise, ShiftDoubt doubt, Search trend, double tolerance) {
        this.seasons = seasons;
        this.noise = noise;
        this.doubt = doubt;
        this.trend = trend;
        this.tolerance = tolerance;
    }

    static Pass of(int index) {
        Pass[] schedule = values();
        return schedule[Math.min(index, schedule.length - 1)];
    }

    /** A last pass can put nothing off. */
    Freedom seasons(boolean last) {
        return last && seasons == Freedom.NONE ? Freedom.WARY : seasons;
    }
}
