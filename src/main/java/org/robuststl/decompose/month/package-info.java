/** The season by day of the month, which has no fixed period. */
@NullMarked
package org.robuststl.decompose.month;

import org.jspecify.annotations.NullMarked;
