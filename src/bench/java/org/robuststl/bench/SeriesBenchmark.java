package org.robuststl.bench;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.PaperStl;
import org.robuststl.decompose.Tuning;
import org.robuststl.decompose.refined.RefinedStl;
import org.robuststl.period.PeriodFinder;
import org.robuststl.support.Budget;
import org.robuststl.testing.Synthetic;

/** One service metric at default settings. An analysis is the default method with detection. */
@State(Scope.Thread)
public class SeriesBenchmark {
    @Param({"520x7", "14x288", "21x288", "210x288", "7x1440", "30x1440"})
    public String size;

    private int period;
    private double[] y;
    private Series series;

    @Setup
    public void generate() {
        Size parsed = Size.parse(size);
        period = parsed.period();
        y = Synthetic.metric(1, period, parsed.cycles()).build().normalised().values();
        series = new Series(y, y.length, null, period, new int[] {period, 7 * period});
    }

    @Benchmark
    public Object refined() {
        return RefinedStl.decompose(y, new int[] {period}, Tuning.AUTO, Budget.UNLIMITED);
    }

    @Benchmark
    public Object paper() {
        return PaperStl.decompose(y, period, Tuning.AUTO, Budget.UNLIMITED);
    }

    @Benchmark
    public Object analysis() {
        return Analysis.run(series, Options.of(List.of(period)), Budget.UNLIMITED);
    }

    @Benchmark
    public Object analysisAutoPeriod() {
        return Analysis.run(series, Options.of(List.of()), Budget.UNLIMITED);
    }

    @Benchmark
    public Object periodDetection() {
        return PeriodFinder.find(y, series.calendarPeriods(), Budget.UNLIMITED);
    }

    @Benchmark
    public Object stlDecomp4j() {
        return ClassicStl.ROBUST.decompose(y, period);
    }
}
