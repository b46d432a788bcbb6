/** From the keys of buckets to the indices of a regular series: intervals, gaps, clock changes and partial buckets. */
@NullMarked
package org.robuststl.elasticsearch.timeline;

import org.jspecify.annotations.NullMarked;
