/** The pipeline aggregations, which find their series in a search and have it analysed. */
@NullMarked
package org.robuststl.elasticsearch.pipeline;

import org.jspecify.annotations.NullMarked;
