/** Level shifts: the steps of the trend that are worth a report. */
@NullMarked
package org.robuststl.detect.shift;

import org.jspecify.annotations.NullMarked;
