/** The plugin: requests to a question, buckets to a regular series, and the analysis back to buckets or a summary. */
@NullMarked
package org.robuststl.elasticsearch;

import org.jspecify.annotations.NullMarked;
