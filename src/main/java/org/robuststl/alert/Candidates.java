package org.robuststl.alert;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;

/** The forecast errors of a metric that stand out, and all that is needed to follow them up. */
@Internal
public final class Candidates {
    /** A horizon needs this many times its length of history. */
    private static final int HORIZONS_OF_HISTORY = 10;

    final Observed series;
    final List<SeasonalModel> models;
    final List<Candidate> list = new ArrayList<>();
    private final PhaseNoise noise;
    private final List<double[]> usual = new ArrayList<>();

    /** The memory that the result needs stays reserved. */
    public Candidates(Metric metric, Budget budget) {
        Arena kept = new Arena(budget);
        series = new Observed(metric, kept);
        models = SeasonalModel.of(series, kept);
        noise = new PhaseNoise(series, kept);
        try (Arena passing = new Arena(budget)) {
            ForecastErrors forecasts = new ForecastErrors(series, models, passing);
            SeasonalModel model = models.get(models.size() - 1);
            Floors floors = new Floors(series, models.get(0));
            double[] scratch = passing.doubles(series.size());
            for (Horizon horizon : Horizon.values()) {
                budget.checkCancelled();
                if (series.learnt >= HORIZONS_OF_HISTORY * horizon.ahead) {
                    ErrorJudge judge = new ErrorJudge(series, model, forecasts, horizon, noise, floors, scratch);
                    judge.find(scratch, list);
                    usual.add(java.util.Arrays.stream(judge.weights).map(weight -> judge.usual / weight).toArray());
                }
            }
        }
        FrozenValues.find(series, list);
        BrokenBounds.find(series, list);
        list.sort(Comparator.comparingInt(Candidate::index));
    }

    /** In time order. */
    public List<Candidate> list() {
        return list;
    }

    /** The error that a forecast from so many values back makes now and then, at the phase of a value. */
    double usualError(int i, int ahead) {
        double error = 0;
        for (int h = 0; h < usual.size() && (h == 0 || ahead > Horizon.values()[h - 1].ahead); h++) {
            error = Math.max(error, usual.get(h)[noise.group(i)]);
        }
        return error;
    }
}
