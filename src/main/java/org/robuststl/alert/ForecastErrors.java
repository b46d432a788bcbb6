package org.robuststl.alert;

import java.util.Arrays;
import java.util.List;
import org.robuststl.support.Arena;
import org.robuststl.support.Vectors;

/**
 * Each value against what was expected before it came, at one horizon after another. A season may or may not scale with
 * the level, and a change of level shows which too late. So an error is only what no {@link SeasonalModel} explains.
 */
final class ForecastErrors {
    /** A model whose errors are this many times the other's has no say. It would cancel half of them by chance. */
    private static final double FAR_WORSE = 1.7;

    /** They are compared up to this share of the metric's range, so that a step does not drown the difference. */
    private static final double CAP = 0.05;

    private final int learnt;
    private final double cap;
    private final List<LevelForecaster> forecasters;
    private final double[] errors;
    private final double[] others;

    ForecastErrors(Observed series, List<SeasonalModel> models, Arena arena) {
        double[] scratch = arena.doubles(series.size());
        forecasters = models.stream()
                .map(model -> new LevelForecaster(series, model, scratch, arena))
                .toList();
        learnt = series.learnt;
        cap = CAP * series.range();
        errors = arena.doubles(series.size());
        others = arena.doubles(series.size());
    }

    /** The one nearer to 0, or 0 if their signs differ. Absolute values cut at 0 quicker than a minimum does. */
    static double lesser(double one, double other) {
        double low = Math.min(one, other);
        double high = Math.max(one, other);
        return 0.5 * ((low + Math.abs(low)) + (high - Math.abs(high)));
    }

    /** The error of each value, until the next call. Horizons must come in order. */
    double[] at(Horizon horizon) {
        forecasters.get(0).forecast(horizon, errors);
        for (LevelForecaster forecaster : forecasters.subList(1, forecasters.size())) {
            forecaster.forecast(horizon, others);
            double own = Vectors.cappedSum(errors, horizon.ahead, learnt, cap);
            double other = Vectors.cappedSum(others, horizon.ahead, learnt, cap);
            if (own > FAR_WORSE * other) {
                System.arraycopy(others, 0, errors, 0, errors.length);
            } else if (other <= FAR_WORSE * own) {
                keepLesser();
            }
        }
        Arrays.fill(errors, 0, horizon.ahead, 0);
        return errors;
    }

    private void keepLesser() {
        for (int i = 0; i < errors.length; i++) {
            errors[i] = lesser(errors[i], others[i]);
        }
    }

    /** How far a value lies above its long-run level, by the model whose season scales if there is one. */
    double aboveLongRun(int i, Horizon horizon) {
        return forecasters.get(forecasters.size() - 1).aboveLongRun(i, horizon);
    }
}
