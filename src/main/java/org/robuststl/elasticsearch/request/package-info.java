/** Parameters as they were typed, and their meaning. */
@NullMarked
package org.robuststl.elasticsearch.request;

import org.jspecify.annotations.NullMarked;
