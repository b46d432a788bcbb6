/**
 * Finds incidents, in stages that each read only the one before:
 *
 * <ol>
 *   <li>{@link org.robuststl.alert.ForecastErrors}: each value against what was expected before it came, at four horizons.
 *   <li>{@link org.robuststl.alert.Candidates}: the errors that stand out, each with named features.
 *   <li>{@link org.robuststl.alert.Weights}: one fitted table, from features to a severity.
 *   <li>{@link org.robuststl.alert.Incidents}: open, recovered or accepted, within the user's minimums.
 * </ol>
 *
 * <p>They read the values and the periods, but not the decomposition: a fit has seen the fault, and can explain it away.
 */
@NullMarked
package org.robuststl.alert;

import org.jspecify.annotations.NullMarked;
