package org.robuststl.period;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.ojalgo.data.transform.DiscreteFourierTransform;
import org.robuststl.support.Arena;
import org.robuststl.support.Budget;
import org.robuststl.support.OjAlgo;

class FourierTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 8, 9, 31, 64, 100, 1000, 2048})
    void agreesWithOjAlgoAtEverySizeUpToItsCapacity(int length) {
        OjAlgo.confine();
        double[] x = new Random(length).doubles(length, -1, 1).toArray();
        int size = Fourier.sizeFor(length);
        var expected = DiscreteFourierTransform.newInstance(size).transform(Arrays.copyOf(x, size));

        float[] power = new Fourier(2048, new Arena(Budget.UNLIMITED)).power(x, size, new Arena(Budget.UNLIMITED));

        assertEquals(size / 2 + 1, power.length);
        for (int k = 0; k < power.length; k++) {
            assertEquals(expected.get(k, 0).norm(), Math.sqrt(power[k]), 1e-5, "bin " + k);
        }
    }
}
