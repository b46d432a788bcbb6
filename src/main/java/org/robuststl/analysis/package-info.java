/** The one analysis behind both aggregations: periods, decomposition, then detection. */
@NullMarked
package org.robuststl.analysis;

import org.jspecify.annotations.NullMarked;
