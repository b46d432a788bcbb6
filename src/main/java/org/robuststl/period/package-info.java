/** Finds the periods of a series. docs/method/periods.md describes the method. */
@NullMarked
package org.robuststl.period;

import org.jspecify.annotations.NullMarked;
