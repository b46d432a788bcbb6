package org.robuststl.decompose;

/**
 * Trend and seasons of a series, finite in every bucket, gaps included.
 *
 * @param seasons one centred season for each period, shortest first
 * @param steps the part of {@code trend[t] - trend[t - 1]} that is an abrupt step rather than drift, else 0
 */
@SuppressWarnings("ArrayRecordComponent") // Flat arrays are handed over, not shared or compared.
public record Decomposition(double[] trend, double[][] seasons, double[] steps) {}
