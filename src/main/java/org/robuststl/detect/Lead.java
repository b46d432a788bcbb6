package org.robuststl.detect;

/** How far ahead a forecast looks. The margins were chosen on labelled metrics and planted faults. */
enum Lead {
    /** Spikes, dips and steps. */
    NEXT(1, 1, 2, 1.73),
    /** Changes that take a few values. */
    SHORT(4, 3, 2, 3),
    /** Ramps, and a season that fails to arrive. */
    LONG(36, 9, 3, 2.05),
    /** The same for fine buckets or slow faults. */
    LONGEST(108, 27, 4, 3.8);

    private static final double SLOW_SIGMAS = 3.2;

    /** From the last value that the forecast knows to the last that it is about. */
    final int values;

    /** The forecast is of the mean of this many values: three times those of the lead before. */
    final int width;

    /** The scale of {@link Levels} that nothing as short as that mean would move. */
    final int steadyScale;

    /** On the limit that {@link Peaks} gives. */
    final double margin;

    Lead(int values, int width, int steadyScale, double margin) {
        this.values = values;
        this.width = width;
        this.steadyScale = steadyScale;
        this.margin = margin;
    }

    boolean isSlow() {
        return compareTo(LONG) >= 0;
    }

    /** No surprise under this many sigmas is unusual. A slow lead has fewer chances to get there by luck. */
    double sigmas() {
        return isSlow() ? SLOW_SIGMAS : Detection.DEFAULT_THRESHOLD;
    }

    /** For how many values a step goes on surprising this forecast. */
    int memory() {
        return values + 3 * Math.max(SHORT.width, width);
    }
}
