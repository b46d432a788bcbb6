// The parts of a search that every panel shares. Kibana replaces the %tokens% before it sends the request.

/**
 * What the dashboard shows.
 * @typedef {object} Target
 * @property {string} index An index, alias, data stream or pattern.
 * @property {string} field The numeric field.
 * @property {string} aggregation How the readings in one bucket combine.
 * @property {string} group The keyword field that tells hosts or services apart.
 * @property {string} timeField
 * @property {string} timeZone The zone whose days and weeks the seasons follow.
 */

export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;

/**
 * The start or end of the time picker's range, moved by some days.
 * @param {"min" | "max"} edge
 */
export const picked = (edge, days = 0) => ({ "%timefilter%": edge, ...(days && { shift: days, unit: "day" }) });

/**
 * @param {Target} target
 * @param {Record<string, object>} bounds
 */
export const during = (target, bounds) => ({ range: { [target.timeField]: { ...bounds, format: "epoch_millis" } } });

/**
 * A Vega data source that obeys the query bar and the filters. It cannot use %context%, which would confine it to the
 * visible range and leave no history to learn from.
 * @param {Target} target
 * @param {object} start
 * @param {object} aggs
 * @returns {import("vega").Data}
 */
export function search(target, start, aggs) {
  const bool = {
    must: ["%dashboard_context-must_clause%"],
    must_not: ["%dashboard_context-must_not_clause%"],
    filter: ["%dashboard_context-filter_clause%", during(target, { gte: start, lte: picked("max") })],
  };
  const url = { index: target.index, body: { size: 0, query: { bool }, aggs } };
  // Vega's types know a url only as text; the object is Kibana's extension.
  return { name: "response", url: /** @type {string} */ (/** @type {unknown} */ (url)) };
}

/**
 * The histogram `over_time` with the metric `metric`. Empty buckets up to the end of the range hold the forecast.
 * @param {Target} target
 * @param {object} interval
 * @param {object} [pipelines]
 */
export function overTime(target, interval, pipelines) {
  return {
    date_histogram: {
      field: target.timeField,
      ...interval,
      time_zone: target.timeZone,
      extended_bounds: { max: picked("max") },
    },
    aggs: { metric: { [target.aggregation]: { field: target.field } }, ...pipelines },
  };
}

/** The range cuts through the first and the last bucket, so neither may be fitted or judged. */
export const WHOLE_BUCKETS = { partial_buckets: "both" };
