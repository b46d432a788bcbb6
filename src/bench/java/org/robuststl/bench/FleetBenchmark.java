package org.robuststl.bench;

import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.robuststl.analysis.Analysis;
import org.robuststl.analysis.Options;
import org.robuststl.analysis.Series;
import org.robuststl.decompose.Tuning;
import org.robuststl.detect.AlertOn;
import org.robuststl.detect.Direction;
import org.robuststl.support.Budget;
import org.robuststl.testing.Synthetic;

/** Many short series, each analysed up to the summary's alert decision. */
@State(Scope.Thread)
public class FleetBenchmark {
    /** Hosts x cycles x period. */
    @Param("100x25x24")
    public String size;

    private int period;
    private List<Series> hosts;

    @Setup
    public void generate() {
        int[] factors = Size.factors(size);
        period = factors[2];
        hosts = IntStream.range(0, factors[0])
                .mapToObj(host ->
                        Synthetic.metric(host, period, factors[1]).build().values())
                .map(y -> new Series(y, y.length, null, period, new int[] {period, 7 * period}))
                .toList();
    }

    @Benchmark
    public void analysis(Blackhole sink) {
        summarise(Options.of(List.of(period)), sink);
    }

    @Benchmark
    public void analysisAutoPeriod(Blackhole sink) {
        summarise(Options.of(List.of()), sink);
    }

    @Benchmark
    public void analysisPaper(Blackhole sink) {
        summarise(
                new Options(
                        List.of(period),
                        Options.Method.PAPER,
                        Options.Model.ADDITIVE,
                        0,
                        null,
                        Direction.BOTH,
                        Tuning.AUTO),
                sink);
    }

    @Benchmark
    public void stlDecomp4j(Blackhole sink) {
        hosts.forEach(host -> sink.consume(ClassicStl.ROBUST.decompose(host.values(), period)));
    }

    private void summarise(Options options, Blackhole sink) {
        hosts.forEach(host ->
                sink.consume(Analysis.run(host, options, Budget.UNLIMITED).recent(1, AlertOn.UNUSUAL)));
    }
}
