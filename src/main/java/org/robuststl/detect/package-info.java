/** The verdict on each bucket, from the band, the level shifts and the incidents. */
@NullMarked
package org.robuststl.detect;

import org.jspecify.annotations.NullMarked;
