package org.robuststl.alert;

import org.robuststl.support.Internal;

/** What an event looks like. */
@Internal
public enum Kind {
    /** Suddenly above what was expected. */
    SPIKE,
    /** Suddenly below it. */
    DIP,
    /** A lasting change that the trend has taken up. */
    LEVEL_SHIFT,
    /** Away from it by steps that were each too small to notice. */
    DRIFT,
    /** The same value again and again, from a metric that always moves. */
    STUCK
}
