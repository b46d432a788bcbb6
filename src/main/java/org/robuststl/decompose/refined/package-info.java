/** The default method: the paper's steps, alternated, with every setting taken from the data. */
@NullMarked
package org.robuststl.decompose.refined;

import org.jspecify.annotations.NullMarked;
