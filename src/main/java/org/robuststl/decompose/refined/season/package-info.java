/** The season step of the refined method. */
@NullMarked
package org.robuststl.decompose.refined.season;

import org.jspecify.annotations.NullMarked;
