/** What a search may use, and the accounts of its memory, work and cancellation. */
@NullMarked
package org.robuststl.elasticsearch.limits;

import org.jspecify.annotations.NullMarked;
