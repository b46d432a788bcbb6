/** A smooth curve with steps and bends: the model of a trend, and of one cycle of a season. */
@NullMarked
package org.robuststl.decompose.refined.curve;

import org.jspecify.annotations.NullMarked;
