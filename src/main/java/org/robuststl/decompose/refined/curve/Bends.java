package org.robuststl.decompose.refined.curve;

import java.util.Arrays;
import org.robuststl.support.Arena;
import org.robuststl.support.Internal;

/** Abrupt changes of slope, as when a disk stops filling. A smooth curve would round them off, or need stairs. */
@Internal
public final class Bends {
    /** A step that is not yet fitted shows as bends, up to this many reaches away. */
    private static final int STEP_REACHES = 3;

    /** The sum of the bends found, at each bucket. */
    final double[] offset;

    Bends(int n, Arena arena) {
        offset = arena.doubles(n);
    }

    public void clear() {
        Arrays.fill(offset, 0);
    }

    /**
     * Adds each bend that gains more than the penalty, and more than any other bend or step near it. Says whether there
     * was one. A bend found again corrects its own size.
     *
     * @param smoother has just fitted the values less {@link #offset}
     * @param reach how far "near" is, and how far a bend must be from either end
     */
    boolean add(Smoother smoother, double penalty, int reach) {
        boolean added = false;
        double slope = 0;
        double sum = 0;
        int clear = reach;
        for (int t = 0; t < offset.length; t++) {
            sum += slope;
            offset[t] += sum;
            if (t >= clear
                    && t < offset.length - reach
                    && smoother.bendGains(t, penalty)
                    && isBest(smoother, t, reach)) {
                slope += smoother.proposedBend(t);
                clear = t + reach;
                added = true;
            }
        }
        return added;
    }

    private boolean isBest(Smoother smoother, int t, int reach) {
        double gain = smoother.bendGain(t);

        for (int distance = 1; distance <= STEP_REACHES * reach; distance++) {
            int before = Math.max(0, t - distance);
            int after = Math.min(offset.length - 1, t + distance);
            boolean bend = distance <= reach && (smoother.bendGains(before, gain) || smoother.bendGains(after, gain));
            if (bend || smoother.gains(before, gain) || smoother.gains(after, gain)) {
                return false;
            }
        }
        return true;
    }
}
