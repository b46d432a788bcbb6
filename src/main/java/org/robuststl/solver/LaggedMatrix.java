package org.robuststl.solver;

import org.robuststl.support.Arena;

/**
 * A symmetric matrix with four bands. Index t of each holds the entry in row t that lies 0, 1, 2 or {@code lag} places
 * to the left of the diagonal. Bands that coincide add up.
 */
@SuppressWarnings("ArrayRecordComponent") // A workspace that is refilled in place, never compared.
record LaggedMatrix(int lag, double[] diagonal, double[] first, double[] second, double[] lagged) {
    static LaggedMatrix zero(int size, int lag, Arena arena) {
        return new LaggedMatrix(
                lag, arena.doubles(size), arena.doubles(size), arena.doubles(size), arena.doubles(size));
    }
}
