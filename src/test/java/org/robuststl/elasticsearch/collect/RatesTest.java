package org.robuststl.elasticsearch.collect;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

/** Times are in seconds, and a bucket is 300 of them. */
class RatesTest {
    private static final long BUCKET = 300_000;

    private final List<Reading> readings = new ArrayList<>();
    private final Random random = new Random(1);
    private long charged;
    private long[] otherDocuments = {};

    private record Reading(String counter, long millis, double value) {}

    private void read(String counter, long from, long to, long every, LongToDoubleFunction value) {
        for (long second = from; second < to; second += every) {
            readings.add(new Reading(counter, 1_000 * second, value.applyAsDouble(second)));
        }
    }

    private static long key(long millis) {
        return Math.floorDiv(millis, BUCKET) * BUCKET;
    }

    private long[] keys() {
        return LongStream.concat(
                        LongStream.of(otherDocuments), readings.stream().mapToLong(reading -> key(reading.millis)))
                .distinct()
                .sorted()
                .toArray();
    }

    private Rates rates(int shards) {
        Map<List<Object>, Readings> parts = new LinkedHashMap<>();
        for (Reading reading : readings) {
            parts.computeIfAbsent(
                            List.of(reading.counter, random.nextInt(shards)),
                            part -> new Readings(RatesTest::key, bytes -> charged += bytes))
                    .add(reading.millis, reading.value);
        }
        List<Counter> counters = new ArrayList<>();
        parts.forEach((part, kept) -> counters.add(kept.finish(new BytesRef((String) part.get(0)))));
        PackedBuckets.Writer buckets = new PackedBuckets.Writer(0, false, bytes -> {});
        Arrays.stream(keys()).forEach(key -> buckets.add(key, 0, 0));
        Rates rates = new Rates(buckets.finish(), key -> key + BUCKET);
        new SeriesMerger(bytes -> {}, () -> {}).counters(counters).forEach(counter -> rates.add(counter, work -> {}));
        return rates;
    }

    private double[] perSecond(int shards) {
        return IntStream.range(0, keys().length)
                .mapToDouble(rates(shards)::perSecond)
                .toArray();
    }

    private void assertSteady(double rate, double tolerance) {
        double[] expected = new double[keys().length];
        Arrays.fill(expected, rate);
        assertArrayEquals(expected, perSecond(1), tolerance);
    }

    @Test
    void neitherOrderNorShardsChangeARate() {
        double[] total = {0};
        read("a", 0, 30_000, 10, second -> total[0] = (second % 7_010 == 0 ? 0 : total[0]) + random.nextInt(100));
        double[] inOrder = perSecond(1);
        Collections.reverse(readings);
        assertArrayEquals(inOrder, perSecond(1));
        Collections.shuffle(readings, random);
        assertArrayEquals(inOrder, perSecond(1));
        assertArrayEquals(inOrder, perSecond(3), 1e-9);
    }

    @Test
    void aStepBelongsToTheBucketOfItsLaterReading() {
        read("a", 0, 1_500, 300, second -> second < 900 ? second : second + 3_000);
        assertArrayEquals(new double[] {1, 1, 1, 11, 1}, perSecond(1), 1e-9);
    }

    @Test
    void restartsThatLoseCountsAreNoDip() {
        read(
                "a",
                0,
                3_000,
                60,
                second -> 2.0 * (second < 1_000 ? second + 9_999 : second < 1_100 ? second - 1_000 : second - 1_135));
        assertSteady(2, 1e-9);
    }

    @Test
    void whatIsCountedJustAfterARestartIsKept() {
        read("a", 0, 900, 60, second -> second < 400 ? 9_000 : 600);
        assertArrayEquals(new double[] {0, 2, 0}, perSecond(1), 1e-9);
    }

    @Test
    void aSuccessorIsNotAddedToItsPredecessor() {
        read("old", 0, 1_020, 60, second -> 5.0 * second);
        read("new", 1_020, 3_000, 60, second -> 5.0 * (second - 1_000));
        assertSteady(5, 1e-9);
    }

    @Test
    void aCounterThatMissesABucketStillCounts() {
        for (long due = 0; due < 30_000; due += 300) {
            read("a", due + 100, due + 101, 1, second -> second);
            read("jittery", due + 299 + (due == 0 ? 0 : random.nextInt(2)), due + 301, 5, second -> 3.0 * second);
        }
        readings.removeIf(reading -> reading.millis >= 30_000_000);
        assertSteady(4, 0.02);
    }

    @Test
    void aCounterThatDiesLeavesTheSum() {
        read("a", 0, 1_500, 60, second -> second);
        read("b", 0, 900, 60, second -> second);
        assertArrayEquals(new double[] {2, 2, 2, 1, 1}, perSecond(1), 1e-9);
    }

    @Test
    void theMeanOverAGapIsNotThatOfTheBucketAfterIt() {
        read("a", 0, 600, 60, second -> second);
        read("a", 30_000, 30_600, 60, second -> second + 1e6);
        assertSteady(1, 1e-9);
    }

    @Test
    void aBucketWithOtherDocumentsOnlyIsAGap() {
        read("a", 0, 300, 60, second -> second);
        read("a", 600, 900, 60, second -> second);
        otherDocuments = new long[] {BUCKET, 3 * BUCKET};
        assertArrayEquals(new double[] {1, Double.NaN, 1, Double.NaN}, perSecond(1), 1e-9);
    }

    @Test
    void oneReadingHasNoRate() {
        read("a", 0, 1, 1, second -> 7);
        read("a", 0, 1, 1, second -> 7);
        assertArrayEquals(new double[] {Double.NaN}, perSecond(2));
    }

    @Test
    void aGaugeOrMixedCountersAreToldFromCountersThatRestart() {
        Map<String, Runnable> wrong = new TreeMap<>();
        wrong.put("gauge", () -> read("", 0, 9_000, 60, second -> random.nextDouble()));
        wrong.put("in turn", () -> IntStream.range(0, 2).forEach(k -> read("", 20 * k, 9_000, 60, t -> t + 1e6 * k)));
        wrong.put("at once", () -> IntStream.range(0, 20).forEach(k -> read("", 0, 9_000, 60, t -> t + 1e6 * k)));
        wrong.forEach((name, load) -> {
            readings.clear();
            load.run();
            assertFalse(rates(2).areCounters(), name);
        });
        readings.clear();
        read("healthy", 0, 9_000, 60, second -> second);
        read("crashing", 0, 9_000, 60, second -> second % 240);
        assertTrue(rates(1).areCounters());
    }

    @Test
    void memoryGrowsWithBucketsAndNotWithReadings() {
        read("a", 0, 100 * 300, 1, second -> second);
        Collections.shuffle(readings, random);
        assertEquals(1, rates(1).perSecond(50), 1e-9);
        assertTrue(charged < 100 * 100, charged + " bytes");
    }
}
