package org.robuststl.elasticsearch.collect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.HdrHistogram.DoubleHistogram;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SketchTest {
    private final Sketch sketch = new Sketch(bytes -> {});

    private BytesRef of(double... values) {
        Arrays.stream(values).forEach(value -> sketch.add(Sketch.bin(value), 1));
        return BytesRef.deepCopyOf(sketch.encode());
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 100})
    void aPercentileIsWithinOnePercentHoweverTheValuesAreSplit(double spread) {
        Random random = new Random(1);
        for (int size : new int[] {1, 2, 30, 100, 5_000}) {
            double[] values = DoubleStream.generate(
                            () -> (random.nextInt(8) - 1) * StrictMath.exp(spread * random.nextGaussian()))
                    .limit(size)
                    .toArray();
            int cut = random.nextInt(size + 1);
            BytesRef one = of(Arrays.copyOf(values, cut));
            BytesRef other = of(Arrays.copyOfRange(values, cut, size));
            sketch.add(one);
            sketch.add(other);
            BytesRef merged = BytesRef.deepCopyOf(sketch.encode());
            assertEquals(of(values), merged);
            Arrays.sort(values);
            for (int percent = 0; percent <= 100; percent++) {
                double exact = values[Math.max(0, (percent * size + 99) / 100 - 1)];
                assertEquals(exact, sketch.percentile(merged, percent), Math.abs(exact) / 128);
            }
        }
    }

    @Test
    void smallWholeNumbersAreExactAndTheEndsOfADoubleFinite() {
        IntStream.rangeClosed(-128, 128).forEach(value -> assertEquals(value, sketch.percentile(of(value), 50)));
        assertEquals(-Double.MAX_VALUE, sketch.percentile(of(-Double.MAX_VALUE), 50), Double.MAX_VALUE / 100);
        assertEquals(Double.NaN, sketch.percentile(of(), 50));
    }

    /** The sizes that docs/operations.md gives. */
    @Test
    void aSketchIsFarSmallerThanTheOneThatElasticsearchShips() {
        Random random = new Random(1);
        for (int[] documentsAndBytes : new int[][] {{30, 40}, {100, 110}, {1_000, 600}}) {
            double[] latencies = DoubleStream.generate(() -> 100 * StrictMath.exp(random.nextGaussian()))
                    .limit(documentsAndBytes[0])
                    .toArray();
            DoubleHistogram shipped = new DoubleHistogram(2);
            Arrays.stream(latencies).forEach(shipped::recordValue);
            int bytes = of(latencies).length;
            String sizes = bytes + " and " + shipped.getEstimatedFootprintInBytes() + " bytes";
            assertTrue(bytes <= documentsAndBytes[1] && 20 * bytes < shipped.getEstimatedFootprintInBytes(), sizes);
        }
    }
}
