package org.robuststl.solver;

import java.util.Random;
import org.ojalgo.matrix.decomposition.SparseQDLDL;
import org.ojalgo.matrix.store.R064CSC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.robuststl.bench.Size;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.OjAlgo;

/**
 * The numeric factorisation that each interior-point iteration repeats. ojAlgo gets the same order,
 * its matrix already permuted and its elimination tree ready.
 */
@State(Scope.Thread)
public class FactorisationBenchmark {
    @Param({"520x7", "25x24", "14x288", "210x288", "7x1440"})
    public String size;

    private LaggedMatrix matrix;
    private FrontalCholesky cholesky;
    private R064CSC permuted;
    private SparseQDLDL peer;
    private SparseQDLDL.EliminationTree tree;

    @Setup
    public void prepare() {
        OjAlgo.confine();
        Size parsed = Size.parse(size);
        int lag = parsed.period();
        int n = lag * parsed.cycles();
        Arena arena = new Arena(Budget.UNLIMITED);
        matrix = LaggedMatrix.zero(n, lag, arena);
        new DifferenceRows(new double[n], lag, 10, 0.5, arena)
                .normalMatrix(new Random(1).doubles(3L * n, 0.1, 10).toArray(), matrix);
        matrix.diagonal()[0] *= 2;
        Fronts fronts = new Fronts(n, lag, arena);
        cholesky = new FrontalCholesky(fronts, arena);
        R064CSC.Builder upper = R064CSC.newBuilder(n);
        int[] position = fronts.dissection.position;
        addBand(upper, matrix.diagonal(), 0, position);
        addBand(upper, matrix.first(), 1, position);
        addBand(upper, matrix.second(), 2, position);
        addBand(upper, matrix.lagged(), lag, position);
        permuted = upper.build();
        peer = new SparseQDLDL();
        tree = peer.computeEliminationTree(permuted);
        if (!ojAlgo()) {
            throw new IllegalStateException("ojAlgo gave up on the matrix, so its time would mean nothing");
        }
    }

    @Benchmark
    public Object frontal() {
        cholesky.factorise(matrix);
        return cholesky;
    }

    @Benchmark
    public boolean ojAlgo() {
        return peer.factor(permuted, tree);
    }

    private static void addBand(R064CSC.Builder upper, double[] band, int offset, int[] position) {
        for (int t = offset; t < band.length; t++) {
            int a = position[t];
            int b = position[t - offset];
            upper.add(Math.min(a, b), Math.max(a, b), band[t]);
        }
    }
}
