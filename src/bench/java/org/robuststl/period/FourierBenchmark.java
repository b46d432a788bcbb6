package org.robuststl.period;

import java.util.Random;
import org.ojalgo.data.transform.DiscreteFourierTransform;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.scalar.ComplexNumber;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.OjAlgo;

/** A periodogram of real values. Both build their tables beforehand, as a search does once for many transforms. */
@State(Scope.Thread)
public class FourierBenchmark {
    @Param({"8192", "131072"})
    public String size;

    private double[] x;
    private Fourier fourier;
    private DiscreteFourierTransform transform;

    @Setup
    public void generate() {
        OjAlgo.confine();
        x = new Random(1).doubles(Integer.parseInt(size)).toArray();
        fourier = new Fourier(x.length, new Arena(Budget.UNLIMITED));
        transform = DiscreteFourierTransform.newInstance(x.length);
    }

    @Benchmark
    public Object kernel() {
        return fourier.power(x, x.length, new Arena(Budget.UNLIMITED));
    }

    @Benchmark
    public Object ojAlgo() {
        MatrixStore<ComplexNumber> spectrum = transform.transform(x);
        float[] power = new float[x.length / 2 + 1];
        for (int k = 0; k < power.length; k++) {
            ComplexNumber z = spectrum.get(k, 0);
            power[k] = (float) (z.getReal() * z.getReal() + z.getImaginary() * z.getImaginary());
        }
        return power;
    }
}
