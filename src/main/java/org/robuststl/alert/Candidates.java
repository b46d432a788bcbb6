package org.robuststl.alert;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The forecast errors of a metric that stand out, and all that is needed to follow them up. */
@Internal
public final class Candidates {
    /** A horizon needs this many times its length of history. */
    private static final int HORIZONS_OF_HISTORY = 10;

    /** For each bucket and each of its periods. Candidates are charged as they are found. */
    private static final long WORK = 300;

    private static final long PERIOD_WORK = 100;

    /** For the block maxima of one horizon, whose number has a bound. */
    private static final long HORIZON_BYTES = 64 * 1024;

    private static final long HORIZON_BYTES_PER_VALUE = 192;
    private static final long CANDIDATE_BYTES = 136;

    private static final List<Horizon> HORIZONS = List.of(Horizon.values());

    final Observed series;
    final List<SeasonalModel> models;
    final List<Candidate> list = new ArrayList<>();
    private final PhaseNoise noise;
    private final List<double[]> usual = new ArrayList<>();

    /** Without those that have no severity at all. The memory that the result needs stays reserved. */
    public Candidates(Metric metric, Budget budget) {
        this(metric, candidate -> Weights.FITTED.severity(Weights.FITTED.logOdds(candidate)) > 0, budget);
    }

    /** With only the forecast errors that are {@code wanted}. */
    public Candidates(Metric metric, Predicate<Candidate> wanted, Budget budget) {
        budget.spend((WORK + PERIOD_WORK * metric.periods().length) * metric.values().length);
        Arena kept = new Arena(budget);
        series = new Observed(metric, kept);
        models = SeasonalModel.of(series, kept);
        noise = new PhaseNoise(series, kept);
        try (Arena passing = new Arena(budget)) {
            findErrors(new ForecastErrors(series, models, passing), wanted, kept, passing);
        }
        FrozenValues.find(series, list);
        BrokenBounds.find(series, list);
        list.sort(Comparator.comparingInt(Candidate::index));
    }

    private void findErrors(ForecastErrors forecasts, Predicate<Candidate> wanted, Arena kept, Arena passing) {
        Screening.Shared shared = null;
        for (Horizon horizon : HORIZONS) {
            kept.checkCancelled();
            if (series.learnt < HORIZONS_OF_HISTORY * horizon.ahead) {
                return;
            }
            double[] errors = forecasts.at(horizon);
            if (shared == null) {
                NoiseFloor floor = new NoiseFloor(series, models.get(0));
                SeasonalModel model = models.get(models.size() - 1);
                Recurrence sudden = new Recurrence(series, passing.copyOf(errors), horizon);
                EdgeTiming timing = new EdgeTiming(series, model);
                Jumps jumps = new Jumps(series, model, timing, passing);
                shared = new Screening.Shared(series, forecasts, noise, floor, timing, jumps, sudden);
            }
            try (Arena arena = new Arena(passing)) {
                arena.reserve(Math.min(HORIZON_BYTES, HORIZON_BYTES_PER_VALUE * series.size()));
                Screening screening = new Screening(shared, horizon, errors, arena);
                usual.add(screening.usualByPhase());
                screening.find(candidate -> {
                    kept.reserve(CANDIDATE_BYTES);
                    if (wanted.test(candidate)) {
                        list.add(candidate);
                    } else {
                        kept.release(CANDIDATE_BYTES);
                    }
                });
            }
        }
    }

    /** In time order. */
    public List<Candidate> list() {
        return list;
    }

    /** The error that a forecast from so many values back makes now and then, at the phase of a value. */
    double usualError(int i, int ahead) {
        double error = 0;
        for (int h = 0; h < usual.size() && (h == 0 || ahead > HORIZONS.get(h - 1).ahead); h++) {
            error = Math.max(error, usual.get(h)[noise.group(i)]);
        }
        return error;
    }
}
