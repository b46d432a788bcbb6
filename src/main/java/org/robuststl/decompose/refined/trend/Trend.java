package org.robuststl.decompose.refined.trend;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.curve.SteppedCurve;
import org.robuststl.decompose.refined.curve.Steps;
import org.robuststl.series.GappedSeries;
import org.robuststl.series.NoiseScale;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.Internal;
import org.robuststl.support.Ramp;
import org.robuststl.support.Vectors;

/** The trend step: steps and smooth drift, fitted to the values less their seasons. */
@Internal
public final class Trend {
    /** The least bandwidth, in spans. It halves a wave of 1.5 spans, about as classic STL's trend window does. */
    private static final double LEAST_BANDWIDTH = 1.5 / (2 * Math.PI);
    /** The share of that which is allowed under independent noise, since all that is correlated must then be trend. */
    private static final double WHITE_NOISE_SHARE = 0.7;
    /** The most that a smooth residual bends in one bucket, as a share of its size. White noise has about 2.5. */
    private static final double SMOOTH = 0.1;
    /** The least bandwidth for a curve with next to no noise on it, in buckets. */
    private static final double TIGHTEST = 1;
    /** A curve is first sketched at this bandwidth, with only the steps that are worth so many times their penalty. */
    private static final double SKETCH_BANDWIDTH = 4;

    private static final double SKETCH_PENALTY = 10;
    /** Added to 2 ln N, the most that noise alone is expected to offer a step. Errors are flat from 4 to 8. */
    private static final double LAMBDA1 = 6;
    /** A curve of this bandwidth bends around errors in the season, and so shows the sharp steps among them. */
    private static final double SHARP_BANDWIDTH = 10;
    /** The block at which noise is measured for sharp steps. */
    private static final int SHARP_BLOCK = 6;
    /** A sharp step stays if it is worth this many times its penalty at that scale, however much the series wanders. */
    private static final double SURE = 3;
    /** A bend pays this many times the penalty of a step. The curve follows weaker ones well enough without. */
    private static final double BEND = 3;
    /** The power of the inflation that a step pays. Against 1, it halves the false steps in strongly correlated noise. */
    private static final double WANDERING = 1.25;
    /** A series with more excursions than this is ragged: short levels in it are bursts, not trend. */
    private static final int RAGGED = 4;
    /** A burst has returned when it ends within this share of its height. */
    private static final double RAGGED_RETURN = 0.35;
    /** In a calm series, only an exact return is taken for an excursion. */
    private static final double CALM_RETURN = 0.02;

    private static final int ROUNDS = 4;
    private static final int WORK_PER_BUCKET = 30;

    /** How one fit looks for steps. */
    @Internal
    public enum Search {
        /** As {@link #SHARP}, with nothing known yet of bursts or of the correlation of the noise. */
        FROM_SCRATCH(10),
        /** Bends, then steps under a narrow bandwidth, then under the chosen one. A step stays if it is sharp. */
        SHARP(4),
        /** The same, but bends only if there were some, and a step must also stand out from slower wandering. */
        SHARP_AND_STRICT(4),
        /** Steps under the chosen bandwidth alone: the seasons are by now too good to hide any. */
        SMOOTH(4);

        /** The most revisions of the steps under each bandwidth. */
        private final int rounds;

        Search(int rounds) {
            this.rounds = rounds;
        }

        private boolean lenient() {
            return this == FROM_SCRATCH || this == SHARP;
        }
    }

    private final SteppedCurve curve;
    private final GappedSeries series;
    private final double[] weight;
    private final double[] residual;
    private final int span;
    private final int shortPeriod;
    private final int brief;
    private final double least;
    private final double penalty;
    private final boolean bandwidthGiven;
    /** Whether the series is a smooth curve, which bends would turn into a polygon and steps into stairs. */
    private final boolean curved;
    /** Whether that curve may be followed however tightly it turns. */
    private final boolean unbounded;

    private final Budget budget;
    private boolean bent;

    /** The inflations of the present residual, by block. */
    private final Map<Integer, Double> inflations = new HashMap<>();

    /**
     * Prepares to fit {@code y} less its seasons.
     *
     * @param span the length of time within which movement is not trend: the longest period, if there is one
     * @param shortPeriod the shortest period, or 0
     */
    public Trend(GappedSeries y, int span, int shortPeriod, NoiseScale noise, Tuning tuning, Arena arena) {
        Double lambda1 = tuning.lambda1();
        Double lambda2 = tuning.lambda2();
        this.span = span;
        this.shortPeriod = shortPeriod;
        budget = arena;
        brief = Math.max(2 * Steps.SHORTEST_LEVEL - 1, (shortPeriod == 0 ? span : shortPeriod) / 6);
        least = LEAST_BANDWIDTH * span;
        penalty = 2 * StrictMath.log(y.length()) + (lambda1 == null ? LAMBDA1 : lambda1);
        bandwidthGiven = lambda2 != null;
        double bandwidth = lambda2 == null ? least : least * Math.sqrt(1 + lambda2);
        // Blocks of whole cycles hide the season. Without one, a curve may be of any width.
        curved = shortPeriod > 0
                ? Curvature.dominates(y, span, arena)
                : Curvature.dominates(y, (int) least, arena) || Curvature.dominates(y, (int) least / 3, arena);
        unbounded = curved && shortPeriod == 0;
        int block = Math.max(2, unbounded ? (int) least / 6 : span / 6);
        curve = new SteppedCurve(y.blocks(block), bandwidth, 3, Steps.SHORTEST_LEVEL, arena);
        series = y;
        weight = arena.doubles(y.length());
        residual = arena.doubles(y.length());
        if (unbounded) {
            sketch(y.values(), noise);
        }
    }

    /** The ends of a steep curve would look like outliers, so it is followed closely before any is sought. */
    private void sketch(double[] y, NoiseScale noise) {
        noise.raiseFloor(Curvature.roughness(y, budget));
        noise.measure(residual, 0);
        Arrays.setAll(weight, t -> Double.isNaN(y[t]) ? 0 : 1);
        double bandwidth = curve.bandwidth();
        double sure = SKETCH_PENALTY * penalty * noise.sigma() * noise.sigma();
        curve.setBandwidth(Math.min(bandwidth, SKETCH_BANDWIDTH));
        curve.refit(y, weight);
        for (int round = 0;
                round < ROUNDS && curve.reviseSteps(y, weight, sure, sure, noise.sigma(), noise.local);
                round++) {
            curve.refit(y, weight);
        }
        curve.setBandwidth(bandwidth);
    }

    public double[] values() {
        return curve.fit;
    }

    public double[] steps() {
        return curve.steps.size;
    }

    /** Leaves to the season the steps that come in most cycles, which the alternation alone would never undo. */
    public void dropRecurringSteps(int period) {
        curve.steps.dropRecurring(series.blocks(period), curve.fit);
    }

    /** Fits the trend to {@code z}; {@code shifting} tells whether a season runs early or late. */
    public void fit(double[] z, NoiseScale noise, Search search, boolean shifting) {
        budget.spend((long) WORK_PER_BUCKET * z.length);
        boolean calm = search == Search.FROM_SCRATCH || excursions(z, noise) <= RAGGED;
        // Medians are biased on a slope, so the screen sees the values less the drift known so far.
        subtractDrift(z);
        OutlierScreen.weigh(series.with(residual), span, noise, calm, weight, budget);
        if (!bandwidthGiven && unbounded) {
            curve.chooseBandwidth(z, weight, TIGHTEST, noise.sigma(), true);
        }
        if (!bandwidthGiven && search != Search.FROM_SCRATCH) {
            curve.stiffenForHiddenStep(noise.sigma(), penalty * penaltyFactor(noise, (int) least));
        }
        double bandwidth = curve.bandwidth();
        if (search != Search.SMOOTH) {
            if (!curved && (search.lenient() || bent)) {
                findBends(z, noise);
            }
            curve.setBandwidth(unbounded ? Math.min(bandwidth, SHARP_BANDWIDTH) : SHARP_BANDWIDTH);
            findSteps(z, noise, SHARP_BLOCK, search);
            curve.setBandwidth(bandwidth);
        }
        findSteps(z, noise, (int) least, search);
        dropExcursions(z, noise, calm);
        weighInliers(noise);
        StepShrinkage.shrink(
                series.values(),
                series.with(z),
                curve,
                noise,
                shortPeriod,
                penalty,
                search == Search.FROM_SCRATCH || (shifting && search.lenient()),
                shifting,
                budget);
        if (!bandwidthGiven && (unbounded || isSmooth())) {
            curve.chooseBandwidth(z, weight, TIGHTEST, noise.sigma(), true);
        } else if (!bandwidthGiven) {
            double wandering = Ramp.of(inflation(noise, (int) least), 1.5, 4);
            curve.averageBandwidth(z, weight, bandwidthFloor(noise, search), noise.sigma(), wandering);
        }
        curve.refit(z, weight);
        curve.steps.release();
    }

    private void subtractDrift(double[] z) {
        inflations.clear();
        double stairs = 0;
        for (int t = 0; t < z.length; t++) {
            stairs += curve.steps.size[t];
            residual[t] = z[t] - (curve.fit[t] - stairs);
        }
    }

    private void weighInliers(NoiseScale noise) {
        for (int t = 0; t < weight.length; t++) {
            weight[t] = noise.weight[t] * NoiseScale.inlier(residual[t] * noise.precision[t]);
        }
    }

    private void findBends(double[] z, NoiseScale noise) {
        curve.setBandwidth(least);
        curve.bends.clear();
        bent = false;
        for (int round = 0; round < ROUNDS; round++) {
            refit(z);
            double variance = noise.sigma() * noise.sigma() * inflation(noise, (int) least);
            if (!curve.addBends(BEND * penalty * variance, span / 4 + Steps.SHORTEST_LEVEL)) {
                return;
            }
            bent = true;
        }
    }

    /** Noise that is correlated over a block of buckets looks like steps, so it raises their penalty. */
    private void findSteps(double[] z, NoiseScale noise, int block, Search search) {
        double unit = penalty * noise.sigma() * noise.sigma();
        for (int round = search.rounds; ; round--) {
            refit(z);
            if (round == 0) {
                return;
            }
            double sharp = unit * penaltyFactor(noise, Math.min(SHARP_BLOCK, block));
            double entryPenalty = block > SHARP_BLOCK ? Math.max(sharp, unit * penaltyFactor(noise, block)) : sharp;
            double stayPenalty = search.lenient() ? sharp : Math.min(entryPenalty, SURE * sharp);
            if (!curve.reviseSteps(z, weight, entryPenalty, stayPenalty, noise.sigma(), noise.local)) {
                return;
            }
        }
    }

    /** Somewhat more than the inflation of a block, because a step is also weighed against slower wandering. */
    private double penaltyFactor(NoiseScale noise, int block) {
        return StrictMath.pow(inflation(noise, block), WANDERING);
    }

    private double inflation(NoiseScale noise, int block) {
        return inflations.computeIfAbsent(block, unmeasured -> noise.inflation(residual, unmeasured));
    }

    private void dropExcursions(double[] z, NoiseScale noise, boolean calm) {
        int longest = calm ? brief : span / 2;
        double share = calm ? CALM_RETURN : RAGGED_RETURN;
        // A narrow bandwidth measures the levels on either side less well.
        double slack = noise.sigma() * Math.max(calm ? 0.5 : 1, 3 / Math.sqrt(curve.bandwidth()));
        if (curve.steps.dropExcursions(weight, longest, share, slack)) {
            refit(z);
        }
        int newest = z.length - 1;
        double reach = NoiseScale.OUTLIER * noise.local[newest];
        if (curve.steps.dropTransient(weight, longest + Steps.SHORTEST_LEVEL - 1, residual[newest], reach)
                || curve.steps.dropPremature(weight, residual)) {
            refit(z);
        }
    }

    private double bandwidthFloor(NoiseScale noise, Search search) {
        return search == Search.FROM_SCRATCH
                ? least
                : least * Math.min(1, WHITE_NOISE_SHARE * Math.sqrt(inflation(noise, SHARP_BLOCK)));
    }

    /** Whether the residual is mostly a curve with next to no noise on it. */
    private boolean isSmooth() {
        int balance = 0;
        for (int t = 2; t < residual.length && balance > t - residual.length; t++) {
            double bend = Math.abs(residual[t] - 2 * residual[t - 1] + residual[t - 2]);
            double bound = SMOOTH * Math.abs(residual[t - 1]);
            balance += (bend < bound ? 1 : 0) - (bend > bound ? 1 : 0);
        }
        return balance > 0;
    }

    private void refit(double[] z) {
        curve.refit(z, weight);
        Vectors.subtract(z, curve.fit, residual);
        inflations.clear();
    }

    /** Counts the runs of three or more outliers on one side of the trend. */
    private int excursions(double[] z, NoiseScale noise) {
        int count = 0;
        int run = 0;
        for (int t = 0; t < z.length; t++) {
            double deviation = z[t] - curve.fit[t];
            if (Math.abs(deviation) > NoiseScale.OUTLIER * noise.local[t]) {
                run = deviation > 0 ? Math.max(run, 0) + 1 : Math.min(run, 0) - 1;
                count += Math.abs(run) == 3 ? 1 : 0;
            } else if (run != 0 && deviation * run <= 0) {
                run = 0;
            }
        }
        return count;
    }
}
