/** What every numerical package shares: the budget, the arena and order statistics. */
@NullMarked
package org.robuststl.support;

import org.jspecify.annotations.NullMarked;
