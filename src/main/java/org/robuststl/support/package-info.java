/** What every numerical package shares: the budget and order statistics. */
@NullMarked
package org.robuststl.support;

import org.jspecify.annotations.NullMarked;
