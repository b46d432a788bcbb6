/** Spread, bands, scores, level shifts and the alert decision. */
@NullMarked
package org.robuststl.detect;

import org.jspecify.annotations.NullMarked;
