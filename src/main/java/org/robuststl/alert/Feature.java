package org.robuststl.alert;

import org.robuststl.support.Internal;

/**
 * What speaks for or against a forecast error. Each is a share from 0 to 1, or the natural log of a ratio within limits, so
 * that no one of them can outvote a large error.
 */
@Internal
public enum Feature {
    /** The error over the usual one, which the metric makes in one hour of ten. */
    RARITY(1, 0),
    /** The same as far as it also holds by size alone, whatever the time of day or the level: operators go by the chart. */
    SIZE(1, 0),
    /** Rarity beyond its limit, unless the metric is bursty. Labels do not tell bad from worse, but severity must. */
    FAR_BEYOND(1, 4),
    /** The error over the largest of the history, if it is larger. */
    RECORD(1, 1.5),
    /** The error as a share of the metric's level, as far as it is rare. The same holds. */
    RELATIVE_SIZE(1, 1),
    /** The error over the height of the metric's chart. */
    VISIBLE_SIZE(1, 0),
    /** The share of the error that lies beyond the range of the history's values. */
    NEW_EXTREME(1, 0),
    /** The share of it that lies beyond the values of nearly all other cycles at this phase. 0 where errors are erratic, and few cycles show them. */
    PHASE_EXTREME(1, 0),
    /** 1 for a fall. */
    FALL(1, 0),
    /** The usual error over the median one: how bursty the metric is. Half of that for a clear record. */
    HEAVY_TAIL(-1, 0),
    /** In how many hours of the last two days the metric erred by half as much. */
    FREQUENT_LATELY(-1, 0),
    /** The share of the error that also came at this time one cycle before. */
    SAME_LAST_CYCLE(-1, 0),
    /** The same seven cycles before: a week, for a daily season. */
    SAME_LAST_WEEK(-1, 0),
    /** The share of the error that only leads back to the long-run level. */
    MEAN_REVERSION(-1, 0),
    /** For a slow error, the share by which the values moved. The rest is a season that did not come. */
    MOVED(1, 0),
    /** For a slow error, the share that came in one jump, which had its chance to page when it came. */
    ONE_JUMP(-1, 0),
    /** How far the history falls short of what shows the tail of such errors. Half of that for a clear record. */
    SHORT_HISTORY(-1, 2.5);

    private final int sign;
    private final double least;

    Feature(int sign, double least) {
        this.sign = sign;
        this.least = least;
    }

    /** The nearest weight that makes sense for this feature. A fit to few labels could give it any, or none. */
    public double constrain(double weight) {
        return sign * Math.max(least, sign * weight);
    }
}
