package org.robuststl.alert;

/** How large the errors at one horizon usually are, in one measure of them. */
final class ErrorScale {
    /** Normal noise passes this many sigmas in about one block of ten. */
    static final double USUAL_SIGMAS = 2.5;

    /** And this many in every other one, if the blocks are not short. */
    private static final double TYPICAL_SIGMAS = 1.9;

    private static final double USUAL_QUANTILE = 0.9;

    /** A scale from few independent errors is widened by this much over their number, much as Student's t is. */
    private static final double SMALL_SAMPLE = 4;

    /** Bursts can be too short to fill one block in ten. What comes daily is usual at this share of its size. */
    private static final int DAILY = 14;

    private static final double OF_DAILY = 0.6;

    private static final double ABOUT_DAILY = 1.25;

    /** And what comes every other day at this share. More would let a few incidents hide the next. */
    private static final int EVERY_OTHER_DAY = 8;

    private static final double OF_EVERY_OTHER_DAY = 0.15;

    /** Noise has risen for good as far as the median of so many blocks exceeds the typical one by more than this factor. */
    private static final int RISEN_BLOCKS = 16;

    private static final double RISEN = 1.3;

    final BlockMaxima maxima;

    /** What one block in ten reaches, and what every other one does. */
    final double usual;

    final double typical;

    private final double[] scratch = new double[RISEN_BLOCKS];

    /** The errors begin at the horizon, and {@code floor} is the least sigma. */
    ErrorScale(Observed series, double[] errors, Horizon horizon, double floor) {
        maxima = new BlockMaxima(series, errors, horizon.ahead);
        double high = maxima.quantile(USUAL_QUANTILE);
        double sigma = Math.max(floor, maxima.sigma(errors, high));
        usual = Math.max(high, USUAL_SIGMAS * sigma) * (1 + SMALL_SAMPLE * horizon.ahead / series.learnt);
        typical = Math.max(TYPICAL_SIGMAS * sigma, maxima.quantile(0.5));
    }

    /** How many times larger the errors had become before a value's forecast was made; 1 unless that is plain. */
    double risen(int i, Horizon horizon) {
        double plainly = RISEN * typical;
        return Math.max(plainly, maxima.medianBefore(i - horizon.ahead, plainly, scratch)) / plainly;
    }

    /** Whether bursts of about this size come daily. Few values may be that high, but it is routine. */
    boolean comesDaily(double size, int i, int side) {
        return size < ABOUT_DAILY * maxima.reachedBy(DAILY, i, side);
    }

    /** The usual error on one side (1 or -1), for judging a value. */
    double usual(int i, int side) {
        double bursts = Math.max(
                OF_DAILY * maxima.reachedBy(DAILY, i, side),
                OF_EVERY_OTHER_DAY * maxima.reachedBy(EVERY_OTHER_DAY, i, side));
        return Math.max(usual, bursts);
    }
}
