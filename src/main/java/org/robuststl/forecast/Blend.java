package org.robuststl.forecast;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;
import org.robuststl.support.Vectors;

/** The seasonal {@link Member}s, weighted by their {@link BackTest}. */
final class Blend {
    /** With fewer back-tests than this there is no blend, or weekly members are left out. */
    private static final int FEWEST_ORIGINS = 3;

    /** The weights were chosen on the errors that are measured, so the true variance is larger by this factor. */
    private static final double INFLATION = 1.2;

    /** The share that the smoothing's forecast gets when there is little to test on, and far beyond the tests. */
    private static final double SIMPLE = 0.6;

    /** That share is halved when the back-tests span this many buckets, or end this many cycles before the distance. */
    private static final double ENOUGH_BUCKETS = 200;

    private static final double FAR_CYCLES = 4;

    /** With this many times enough buckets the share is too small to be worth the smoothing's cost. */
    private static final double AMPLE = 4;

    private final History history;
    private final BackTest test;
    private final Origin origin;
    private final double[] forecasts;

    private Blend(Model model, History history, List<Member> members, int earliest, int horizon, Arena arena) {
        this.history = history;
        test = new BackTest(model, history, members, earliest, horizon, arena);
        origin = new Origin(model, history, members, model.last());
        forecasts = arena.doubles(members.size());
    }

    /** Null without a season, or with too few cycles to test on. */
    static @Nullable Blend of(Model model, History history, int horizon, Arena arena) {
        long cycle = history.cycle;
        boolean weekly = model.last() >= (History.WEEK + 1 + FEWEST_ORIGINS) * cycle;
        long earliest = Math.max(model.longestPeriod(), (weekly ? History.WEEK + 1 : 2) * cycle);
        if (model.main() < 0 || model.last() < earliest + FEWEST_ORIGINS * cycle) {
            return null;
        }
        List<Member> members = Member.ALL.stream()
                .filter(member -> weekly || !member.profile().isWeekly())
                .toList();
        return new Blend(model, history, members, (int) earliest, horizon, arena);
    }

    /** At today's level, and without non-weekly seasons. */
    double value(int distance) {
        origin.forecast(distance, forecasts);
        return history.restore(Vectors.dot(test.weights(distance), forecasts));
    }

    /** Of the error, where that value is expected. */
    double variance(int distance, double value) {
        double sigma = test.sigma(distance, history.height(value));
        return INFLATION * sigma * sigma;
    }

    /** From 0 to 1: how far the blend is drawn towards the smoothed level plus the fit's seasons. */
    double shrinkage(int distance) {
        double tested = Math.min((double) BackTest.ORIGINS * history.cycle, history.length()) / ENOUGH_BUCKETS;
        double beyond = Math.max(0, (double) distance / history.cycle - Origin.HORIZON) / FAR_CYCLES;
        double near = tested > AMPLE ? 0 : 1 / (1 + tested * tested * tested * tested);
        return SIMPLE * (near + beyond) / (1 + beyond);
    }
}
