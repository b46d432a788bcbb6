/** The demo, and the launcher of real nodes that it shares with the integration tests. Not part of the plugin. */
@NullMarked
package org.robuststl.demo;

import org.jspecify.annotations.NullMarked;
