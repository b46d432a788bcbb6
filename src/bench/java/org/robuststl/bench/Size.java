package org.robuststl.bench;

import java.util.Arrays;

/** The {@code size} parameter of a benchmark, written as "cycles x period", such as {@code 7x1440}. */
public record Size(int cycles, int period) {
    /** Reads "cycles x period". */
    public static Size parse(String text) {
        int[] factors = factors(text);
        if (factors.length != 2) {
            throw new IllegalArgumentException("size [" + text + "] is not cycles x period, such as [7x1440]");
        }
        return new Size(factors[0], factors[1]);
    }

    /** The product of however many factors there are. */
    static long buckets(String text) {
        return Arrays.stream(factors(text)).asLongStream().reduce(1, (a, b) -> a * b);
    }

    static int[] factors(String text) {
        return Arrays.stream(text.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    }
}
