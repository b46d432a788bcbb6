package org.robuststl.support;

import java.math.BigDecimal;
import java.math.MathContext;

/** The terms in which {@link Budget#explain} is told of slots and sizes. */
@Internal
public final class Wording {
    /** Verdicts are explained for so many of the newest slots or values. */
    public static final int NEWEST = 48;

    private static final MathContext DIGITS = new MathContext(3);

    private Wording() {}

    /** Counted back from the end of a series of that many slots: the last is -1. */
    public static String bucket(int slot, int slots) {
        return "bucket " + (slot - slots);
    }

    /** To three digits. */
    public static String number(double x) {
        return Double.toString(Double.isFinite(x) ? new BigDecimal(x, DIGITS).doubleValue() : x);
    }
}
