package org.robuststl.forecast;

import java.util.List;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/**
 * The parts of a model after its last place, each indexed by the distance from that place less one. Their sum is a blend
 * of simple forecasts, weighted by how well each did on the recent past.
 *
 * @param sigma of the value's distance from that sum; 0 where there is too little past to tell
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Forecast(double[] trend, double[][] seasons, double[] sigma) {
    /** All members' forecasts for one slot. */
    static final long WORK_PER_SLOT = 400;

    /** With fewer back-tests than this the decomposition is merely continued, or weekly members are left out. */
    private static final int FEWEST_ORIGINS = 3;

    /** Half of a step that has not yet proved itself is still expected after this share of its age. */
    private static final double BELIEVED = 1.0 / 3;

    /** The other outcome of such a step lies no more sigmas away than this. */
    private static final double SIGMAS_OF_DOUBT = 2;

    /** Forecasts so many slots. A longer horizon does not change the earlier ones. */
    public static Forecast of(Model model, int horizon, Arena arena) {
        Forecast forecast = new Forecast(
                arena.doubles(horizon), arena.doubles(model.periods().length, horizon), arena.doubles(horizon));
        if (horizon > 0) {
            arena.spend(WORK_PER_SLOT * horizon);
            try (Arena passing = new Arena(arena)) {
                Continuation continuation = Continuation.of(model, true, passing);
                forecast.extend(continuation);
                forecast.blend(model, continuation, passing);
            }
        }
        return forecast;
    }

    private void extend(Continuation continuation) {
        for (int i = 0; i < trend.length; i++) {
            trend[i] = continuation.trend(i + 1);
            for (int which = 0; which < seasons.length; which++) {
                seasons[which][i] = continuation.season(which, i + 1);
            }
        }
    }

    private void blend(Model model, Continuation continuation, Arena arena) {
        History history = new History(model, arena);
        long cycle = history.cycle;
        boolean weekly = model.main() >= 0 && model.last() >= (History.WEEK + 1 + FEWEST_ORIGINS) * cycle;
        long earliest = Math.max(model.longestPeriod(), (weekly ? History.WEEK + 1 : 2) * cycle);
        if (model.last() < earliest + FEWEST_ORIGINS * cycle) {
            return;
        }
        List<Member> members = (model.main() < 0 ? Member.WITHOUT_SEASON : Member.SEASONAL)
                .stream()
                        .filter(member -> weekly || !member.profile().isWeekly())
                        .toList();
        BackTest test = new BackTest(model, history, members, continuation, (int) earliest, trend.length, arena);
        Origin origin = new Origin(model, history, members, continuation, model.last());
        double[] forecasts = arena.doubles(members.size());
        double[] gains = arena.doubles(trend.length);
        int tested = Origin.HORIZON * history.cycle;
        for (int i = 0; i < trend.length; i++) {
            if (i % 4096 == 0) {
                arena.checkCancelled();
            }
            origin.forecast(i + 1, forecasts);
            double[] weights = test.weights(i + 1);
            // Beyond the back-tests only the fit says where the level goes, and the others follow it.
            double onward = i < tested
                    ? 0
                    : history.convert(trend[i], model.last()) - history.convert(trend[tested - 1], model.last());
            double blend = 0;
            for (int m = 0; m < forecasts.length; m++) {
                blend += weights[m] * (forecasts[m] + (members.get(m).profile() == Member.Profile.FIT ? 0 : onward));
            }
            // A young step is believed for a while, the longer the older it is, and the band allows for either outcome.
            double lives = (i + 1) / (BELIEVED * history.unprovenAge());
            double value = history.restore(blend + (forecasts[0] - blend) / (1 + lives * lives));
            double doubt =
                    history.unprovenAge() == 0 ? 0 : Math.abs(history.restore(forecasts[0]) - history.restore(blend));
            gains[i] = value - trend[i];
            for (int which = 0; which < seasons.length; which++) {
                gains[i] -= history.isForeign(which) ? 0 : seasons[which][i];
            }
            sigma[i] = Math.max(test.sigma(i + 1, history.height(value)), doubt / SIGMAS_OF_DOUBT);
        }
        share(gains, model.main(), history.cycle);
    }

    /** Gives the trend the mean over the last cycle of what the blend adds to the parts, and the main season the rest. */
    private void share(double[] gains, int main, int cycle) {
        double sum = 0;
        for (int i = 0; i < gains.length; i++) {
            sum += gains[i] - (i < cycle ? 0 : gains[i - cycle]);
            trend[i] += main < 0 ? gains[i] : sum / cycle;
            if (main >= 0) {
                seasons[main][i] += gains[i] - sum / cycle;
            }
        }
    }
}
