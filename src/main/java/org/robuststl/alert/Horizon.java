package org.robuststl.alert;

import org.robuststl.support.Internal;

/** How far ahead a forecast looks. Each is about the mean of three times as many values as the one before. */
@Internal
public enum Horizon {
    /** Spikes, dips and steps. */
    NEXT(1, 1, 0),
    /** Changes that take a few values. */
    SHORT(4, 3, 1),
    /** Ramps, and a season that fails to arrive. */
    LONG(36, 9, 2),
    /** The same for fine buckets or slow faults. */
    LONGEST(108, 27, 3);

    /** From the last value that the forecast knows to the last that it is about. */
    final int ahead;

    /** The forecast is of the mean of this many values. */
    final int width;

    /** That width is 3 to this power. */
    final int scale;

    Horizon(int ahead, int width, int scale) {
        this.scale = scale;
        this.ahead = ahead;
        this.width = width;
    }

    boolean isSlow() {
        return compareTo(LONG) >= 0;
    }

    /** For how many values a step goes on misleading this forecast. */
    int memory() {
        return ahead + 9 * width;
    }
}
