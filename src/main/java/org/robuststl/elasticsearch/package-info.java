/** The plugin class, which registers with the node what the packages below it provide. */
@NullMarked
package org.robuststl.elasticsearch;

import org.jspecify.annotations.NullMarked;
