/** What every message between nodes shares: the types' names and a versioned header. */
@NullMarked
package org.robuststl.elasticsearch.wire;

import org.jspecify.annotations.NullMarked;
