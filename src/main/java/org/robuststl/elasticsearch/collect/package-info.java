/** {@code robust_stl_series}: a whole series, collected on the shards and merged without an object for each bucket. */
@NullMarked
package org.robuststl.elasticsearch.collect;

import org.jspecify.annotations.NullMarked;
