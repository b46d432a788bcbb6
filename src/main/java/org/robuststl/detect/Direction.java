package org.robuststl.detect;

/** The side of the baseline on which a deviation counts. */
public enum Direction {
    BOTH,
    UP,
    DOWN
}
