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
 * @property {Period[]} periods None lets the plugin find them.
 * @property {object | "none"} [bounds]
 * @property {object[]} [exclude]
 */

/** @typedef {{ name: string, length: number }} Period As the plugin reads it, and in milliseconds at the most. */

export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;

/** The sizes of bucket, each with the longest range that it suits, in days. */
export const SIZES = /** @type {const} */ ([
  { name: "minutes", label: "5-minute", interval: { fixed_interval: "5m" }, step: 5 * MINUTE, days: 3 },
  { name: "hours", label: "hourly", interval: { fixed_interval: "1h" }, step: 60 * MINUTE, days: 100 },
  { name: "days", label: "daily", interval: { calendar_interval: "1d" }, step: DAY, days: 11_000 },
]);

/** @typedef {(typeof SIZES)[number]} Size */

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
 * What a histogram and a series have in common. Empty buckets up to the end of the range hold the forecast.
 * @param {Target} target
 * @param {Size} size
 */
export const bucketing = (target, size) => ({
  ...size.interval,
  time_zone: target.timeZone,
  extended_bounds: { max: picked("max") },
});

/**
 * The days to fetch before what is shown: two cycles of the longest season, or else of a week, and one day to spare.
 * @param {Target} target
 */
export const history = (target) => 2 * Math.max(7, ...target.periods.map(({ length }) => Math.ceil(length / DAY))) + 1;

/**
 * The least history, in words.
 * @param {Target} target
 */
export const enough = (target) => (target.periods.some(({ length }) => length > DAY) ? "two cycles" : "two days");

/**
 * The parameters for buckets of one size. Periods that this size cannot hold are left out.
 * @param {Target} target
 * @param {number} step
 */
export function parameters({ periods, bounds, exclude }, step) {
  const period = periods.filter(({ length }) => length >= 2 * step && length % step === 0).map(({ name }) => name);
  // The range cuts through the first and the last bucket, so neither may be fitted or judged.
  return { partial_buckets: "both", ...(period.length > 0 && { period }), bounds, exclude };
}
