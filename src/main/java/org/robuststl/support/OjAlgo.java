package org.robuststl.support;

import org.ojalgo.OjAlgoUtils;

/** Keeps ojAlgo on the calling thread: a plugin may not start threads, and results must not depend on them. */
public final class OjAlgo {
    static {
        OjAlgoUtils.limitThreadsTo(1);
        OjAlgoUtils.pushUpConcurrencyThresholds(Integer.MAX_VALUE);
    }

    private OjAlgo() {}

    /** Call before any other use of ojAlgo. The class initialiser does the work, once and safely from any thread. */
    public static void confine() {}
}
