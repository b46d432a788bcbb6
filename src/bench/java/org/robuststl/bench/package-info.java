/** Speed, memory and accuracy, each measured beside a peer in the same run. */
@NullMarked
package org.robuststl.bench;

import org.jspecify.annotations.NullMarked;
