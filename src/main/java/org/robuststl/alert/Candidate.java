package org.robuststl.alert;

import org.robuststl.support.Internal;

/**
 * A value that may begin an incident, or add to one.
 *
 * @param index among the observed values
 * @param since the first value that it is about, or that its forecast did not know
 * @param error signed: from the forecast, or from the bound
 * @param features one for each {@link Feature}; empty unless the cause is a forecast error
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
@Internal
public record Candidate(
        Cause cause, int index, int since, int bucket, Horizon horizon, double error, float[] features) {
    /** What is wrong with the value. */
    public enum Cause {
        FORECAST_ERROR,
        FROZEN_VALUE,
        BROKEN_BOUND
    }

    /** 1 above, -1 below, and 0 for a frozen value, which is wrong on whichever side it lies. */
    int side() {
        return (int) Math.signum(error);
    }
}
