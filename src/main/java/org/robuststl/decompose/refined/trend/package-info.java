/** The trend step of the refined method. */
@NullMarked
package org.robuststl.decompose.refined.trend;

import org.jspecify.annotations.NullMarked;
