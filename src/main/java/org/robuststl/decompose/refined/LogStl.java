package org.robuststl.decompose.refined;

import java.util.Arrays;
import org.robuststl.decompose.Decomposition;
import org.robuststl.decompose.Tuning;
import org.robuststl.series.LogScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/** Decomposes a series whose seasons scale with its level: on logs, and back into parts that add up. */
@Internal
public final class LogStl {
    /** A log or an exponential. */
    private static final long WORK_PER_FUNCTION = 40;

    private LogStl() {}

    /** As {@link RefinedStl#decompose}, with at least one period. */
    public static Decomposition decompose(
            double[] values, CalendarContext calendar, LogScale scale, int[] periods, Tuning tuning, Arena arena) {
        arena.spend(WORK_PER_FUNCTION * (2 + periods.length) * values.length);
        double unit = Math.max(-scale.log(-1), scale.log(1));
        double[] logs = arena.doubles(values.length);
        Arrays.setAll(logs, t -> scale.log(values[t]) / unit);
        Decomposition parts =
                RefinedStl.decompose(logs, calendar, periods, tuning.inUnitsOf(unit * scale.typical()), arena);
        toAdditive(parts, scale, periods, unit, arena);
        return parts;
    }

    /**
     * Turns a decomposition of logs, divided by {@code unit}, into parts that add up, in place. The trend becomes the
     * mean level of a cycle, and each season what it adds to the trend and the shorter seasons.
     */
    private static void toAdditive(Decomposition parts, LogScale scale, int[] periods, double unit, Arena arena) {
        double[] trend = parts.trend();
        double[][] seasons = parts.seasons();
        int whole = trend.length - trend.length % periods[periods.length - 1];
        double[] factor = arena.doubles(trend.length);
        Arrays.fill(factor, 1);
        double mean = 1;
        for (double[] season : seasons) {
            double sum = 0;
            for (int t = 0; t < trend.length; t++) {
                season[t] = factor[t] * StrictMath.exp(unit * within(season[t]));
                sum += t < whole ? season[t] : 0;
            }
            double before = mean;
            mean = sum / whole;
            for (int t = 0; t < trend.length; t++) {
                double next = season[t];
                season[t] = next / mean - factor[t] / before;
                factor[t] = next;
            }
        }
        double[] steps = parts.steps();
        for (int t = 0; t < trend.length; t++) {
            double level = mean * scale.typical() * StrictMath.exp(unit * within(trend[t]));
            trend[t] = scale.origin() + level;
            steps[t] = steps[t] == 0 ? 0 : -level * StrictMath.expm1(-unit * within(steps[t]));
            for (double[] season : seasons) {
                season[t] *= level;
            }
        }
    }

    /** The logs lie within 1 of 0. A part that overshoots in a gap must not be blown up by the exponential. */
    private static double within(double part) {
        return Math.max(-2, Math.min(2, part));
    }
}
