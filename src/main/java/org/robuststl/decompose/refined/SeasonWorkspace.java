package org.robuststl.decompose.refined;

/** Arrays that all seasons share, since only one is fitted at a time. */
final class SeasonWorkspace {
    static final int BYTES_PER_SLOT = 4 * Double.BYTES + Integer.BYTES;

    /** What {@link Season} passes to its parts. */
    final double[] input;
    /** The slots in the order of their phases, for {@link Template}. */
    final int[] members;

    /** With {@link #second} and {@link #third}: any part may overwrite it, so nothing lasts beyond a call. */
    final double[] first;

    final double[] second;
    /** One longer than the series. */
    final double[] third;

    SeasonWorkspace(int n) {
        input = new double[n];
        members = new int[n];
        first = new double[n];
        second = new double[n];
        third = new double[n + 1];
    }
}
