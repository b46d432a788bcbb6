package org.robuststl.alert;

import org.robuststl.support.Internal;

/** What speaks for or against a forecast error. Sizes are natural logs of ratios, and the rest are shares or flags. */
@Internal
public enum Feature {
    RARITY, RARITY_HIGH, AS_RATIO_FALL, AS_RATIO_RISE, TAIL, ROUTINE, RECORD, FREQUENT, NOISY_LATELY, SIZE, QUIET, FALL, YESTERDAY, LAST_WEEK, RECURRING, REVERSION, GROWING, SHORT_HISTORY, RELATIVE, EXTREME, JUMP
}
