/** Splits a regular series into trend and seasons. */
@NullMarked
package org.robuststl.decompose;

import org.jspecify.annotations.NullMarked;
