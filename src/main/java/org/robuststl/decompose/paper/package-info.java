/** Algorithm 1 of the paper, with a class for each step. */
@NullMarked
package org.robuststl.decompose.paper;

import org.jspecify.annotations.NullMarked;
