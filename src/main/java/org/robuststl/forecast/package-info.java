/** Carries a decomposition beyond the values that it was fitted to. */
@NullMarked
package org.robuststl.forecast;

import org.jspecify.annotations.NullMarked;
