package org.robuststl.bench;

import com.github.servicenow.ds.stats.stl.SeasonalTrendLoess;
import java.util.Arrays;
import org.robuststl.decompose.Decomposition;

/**
 * The peer: stl-decomp-4j.
 *
 * @param seasonalWidth in cycles; 0 for a season that never changes
 * @param trendWidth in periods; 0 for the library's default
 */
record ClassicStl(int seasonalWidth, double trendWidth, boolean robust) {
    /** What R's {@code stl(y, 7, robust = TRUE)} does. */
    static final ClassicStl ROBUST = new ClassicStl(7, 0, true);

    SeasonalTrendLoess.Decomposition decompose(double[] y, int period) {
        SeasonalTrendLoess.Builder builder =
                new SeasonalTrendLoess.Builder().setPeriodLength(period).setRobustFlag(robust);
        if (seasonalWidth == 0) {
            builder.setPeriodic();
        } else {
            builder.setSeasonalWidth(seasonalWidth);
        }
        if (trendWidth > 0) {
            builder.setTrendWidth(Math.max(5, (int) (trendWidth * period)));
        }
        return builder.buildSmoother(y).decompose();
    }

    /** Adds what the library lacks: gaps are interpolated, and several seasons are fitted in turn, as in MSTL. */
    Decomposition decompose(double[] values, int[] periods) {
        double[] rest = interpolated(values);
        double[] trend = new double[rest.length];
        double[][] seasons = new double[periods.length][rest.length];
        for (int round = 0; round < (periods.length > 1 ? 2 : 1); round++) {
            for (int which = 0; which < periods.length; which++) {
                double[] old = seasons[which];
                Arrays.setAll(rest, t -> rest[t] + old[t]);
                SeasonalTrendLoess.Decomposition fit = decompose(rest.clone(), periods[which]);
                seasons[which] = fit.getSeasonal();
                trend = fit.getTrend();
                Arrays.setAll(rest, t -> rest[t] - fit.getSeasonal()[t]);
            }
        }
        return new Decomposition(trend, seasons, new double[rest.length]);
    }

    private static double[] interpolated(double[] values) {
        double[] y = values.clone();
        int known = 0;
        for (int t = 1; t < y.length; t++) {
            if (!Double.isNaN(y[t])) {
                for (int j = known + 1; j < t; j++) {
                    y[j] = y[known] + (y[t] - y[known]) * (j - known) / (t - known);
                }
                known = t;
            }
        }
        return y;
    }
}
