/** Results, as JSON, on the wire and as other pipelines read them. */
@NullMarked
package org.robuststl.elasticsearch.response;

import org.jspecify.annotations.NullMarked;
