/** The spread of the remainder, which sets the band and the scores. */
@NullMarked
package org.robuststl.detect.band;

import org.jspecify.annotations.NullMarked;
