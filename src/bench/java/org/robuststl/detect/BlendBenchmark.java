package org.robuststl.detect;

import java.util.Arrays;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.R064Store;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.robuststl.support.OjAlgo;

/** The five normal equations of a forecast's blend, from plain arrays and back. */
@State(Scope.Thread)
public class BlendBenchmark {
    @Param("5")
    public String size;

    private int terms;
    private double[][] gram;
    private double[] moments;

    @Setup
    public void generate() {
        OjAlgo.confine();
        terms = Integer.parseInt(size);
        gram = new double[terms][terms];
        moments = new double[terms];
        for (int row = 0; row < terms; row++) {
            Arrays.fill(gram[row], 1);
            gram[row][row] += row + 1;
            moments[row] = row;
        }
    }

    @Benchmark
    public double[] kernel() {
        return Blend.solve(Arrays.stream(gram).map(double[]::clone).toArray(double[][]::new), moments.clone());
    }

    @Benchmark
    public double[] ojAlgo() {
        R064Store left = R064Store.FACTORY.make(terms, terms);
        for (int row = 0; row < terms; row++) {
            for (int column = 0; column < terms; column++) {
                left.set(row, column, gram[row][column]);
            }
        }
        Cholesky<Double> cholesky = Cholesky.R064.make(left);
        cholesky.decompose(left);
        return cholesky.getSolution(R064Store.FACTORY.column(moments)).toRawCopy1D();
    }
}
