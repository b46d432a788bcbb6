package org.robuststl.support;

import java.math.BigDecimal;
import java.math.MathContext;

/** The terms in which {@link Budget#explain} is told of buckets and sizes. */
@Internal
public final class Wording {
    /** Verdicts are explained for so many of the newest buckets or values. */
    public static final int NEWEST = 48;

    private static final MathContext DIGITS = new MathContext(3);

    private Wording() {}

    /** Counted back from the end of a series of that many buckets: the last is -1. */
    public static String bucket(int index, int buckets) {
        return "bucket " + (index - buckets);
    }

    /** To three digits. */
    public static String number(double x) {
        return Double.toString(Double.isFinite(x) ? new BigDecimal(x, DIGITS).doubleValue() : x);
    }
}
