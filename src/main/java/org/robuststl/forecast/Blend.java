package org.robuststl.forecast;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.robuststl.support.Arena;

/** The seasonal {@link Member}s, weighted by their {@link BackTest}. */
final class Blend {
    /** With fewer back-tests than this there is no blend, or weekly members are left out. */
    private static final int FEWEST_ORIGINS = 3;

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

    /** At today's level, and without foreign seasons. */
    double value(int distance) {
        origin.forecast(distance, forecasts);
        double[] weights = test.weights(distance);
        double sum = 0;
        for (int m = 0; m < forecasts.length; m++) {
            sum += weights[m] * forecasts[m];
        }
        return history.restore(sum);
    }

    /** Of the error, where that value is expected. */
    double variance(int distance, double value) {
        double sigma = test.sigma(distance, history.height(value));
        return sigma * sigma;
    }
}
