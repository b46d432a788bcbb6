/** Least-absolute-deviation fits and their linear algebra. */
@NullMarked
package org.robuststl.solver;

import org.jspecify.annotations.NullMarked;
