/** A series with gaps, and what every stage asks of one. */
@NullMarked
package org.robuststl.series;

import org.jspecify.annotations.NullMarked;
