package org.robuststl.forecast;

/**
 * The newest values, cut into a few blocks, and how evenly they change from block to block.
 *
 * @param length in buckets
 * @param width of a block
 * @param slope the mean change for each bucket
 * @param error the standard error of that mean. One step alone gives an error as large as the slope.
 * @param newestSlope between the last two blocks
 */
record Stretch(int length, int width, double slope, double error, double newestSlope) {
    /** Of at least two buckets. Its first block reaches back before it, and must lie within the series. */
    static Stretch of(Deseasonalised series, int length, int blocks) {
        int changes = Math.min(length, blocks);
        int width = length / changes;
        int end = series.length();
        double slope = (series.mean(end, width) - series.mean(end - length, width)) / length;
        double squares = 0;
        double change = 0;
        for (int k = changes; k > 0; k--) {
            int from = end - (int) ((long) k * length / changes);
            int to = end - (int) ((k - 1L) * length / changes);
            change = (series.mean(to, width) - series.mean(from, width)) / (to - from);
            squares += (change - slope) * (change - slope);
            if (!series.isObserved(to, width)) {
                return new Stretch(length, width, slope, Double.POSITIVE_INFINITY, 0);
            }
        }
        return new Stretch(length, width, slope, Math.sqrt(squares / (changes - 1) / changes), change);
    }

    /** By how many standard errors the slope differs from another. */
    double score(double other) {
        return Math.abs(slope - other) / (error + Double.MIN_NORMAL);
    }

    /** Where its line stands at the last bucket. */
    double level(Deseasonalised series) {
        return series.mean(series.length(), width) + slope * (width - 1) / 2;
    }
}
