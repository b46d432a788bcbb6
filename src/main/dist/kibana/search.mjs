// The parts of a search that every panel shares. Kibana replaces the %tokens% before it sends the request.

/**
 * What the dashboard shows.
 * @typedef {object} Target
 * @property {string} index An index, alias, data stream or pattern.
 * @property {Metric} metric
 * @property {string} group The keyword field that tells hosts or services apart.
 * @property {string} timeField
 * @property {string} timeZone The zone whose days and weeks the seasons follow.
 * @property {Period[]} periods None lets the plugin find them.
 * @property {Capacity} [capacity]
 * @property {Record<string, unknown>} series Further parameters of each series.
 * @property {Record<string, unknown>} summary Further parameters of each summary.
 */

/**
 * How the readings in one bucket combine.
 * @typedef {object} Metric
 * @property {string} name For people.
 * @property {string} [aggregation] As the user gave it.
 * @property {{ field?: string, metric?: string, percent?: number, filter?: object }} parameters Of the series.
 */

/** @typedef {{ side: "min" | "max", limit: number, days: number }} Capacity */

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
 * @param {Record<string, object | string>} bounds
 */
export const during = (target, bounds) => ({ range: { [target.timeField]: { ...bounds, format: "epoch_millis" } } });

/**
 * A Vega data source that obeys the query bar and the filters. It cannot use %context%, which would confine it to the
 * visible range and leave no history to learn from.
 * @param {Target} target
 * @param {object} start A query for the documents from the start of the history on.
 * @param {object} aggs
 * @returns {import("vega").Data}
 */
export function search(target, start, aggs) {
  const { field } = target.metric.parameters;
  // Indices of metrics hold documents of many kinds, and those without the field would hide that it has stopped.
  const measured = field === undefined ? [] : [{ exists: { field } }];
  const bool = {
    must: ["%dashboard_context-must_clause%"],
    must_not: ["%dashboard_context-must_not_clause%"],
    filter: ["%dashboard_context-filter_clause%", ...measured, start, during(target, { lte: picked("max") })],
  };
  const url = { index: target.index, body: { size: 0, query: { bool }, aggs } };
  // Vega's types know a url only as text; the object is Kibana's extension.
  return { name: "response", url: /** @type {string} */ (/** @type {unknown} */ (url)) };
}

/**
 * The parameters of a `robust_stl_series`. Empty buckets up to the end of the range hold the forecast.
 * @param {Target} target
 * @param {Size} size
 */
export const series = (target, size) => ({
  ...target.metric.parameters,
  time_field: target.timeField,
  ...size.interval,
  time_zone: target.timeZone,
  extended_bounds: { max: picked("max") },
  ...target.series,
});

/**
 * The time of the newest reading. A series' own `last_key` does not tell it, since that follows `extended_bounds`.
 * @param {Target} target
 */
export const lastSeen = (target) => ({ max: { field: target.timeField } });

/**
 * The days to fetch before what is shown: twice the longest of a week, the seasons and the time that capacity looks
 * ahead, and one day to spare.
 * @param {Target} target
 */
export const history = ({ periods, capacity }) =>
  2 * Math.max(7, capacity?.days ?? 0, ...periods.map(({ length }) => Math.ceil(length / DAY))) + 1;

/**
 * The least history, in words.
 * @param {Target} target
 */
export const enough = (target) => (target.periods.some(({ length }) => length > DAY) ? "two cycles" : "two days");

/**
 * The parameters of a `robust_stl_summary` of the aggregation `series`. Periods that this size cannot hold are left out.
 * @param {Target} target
 * @param {Size} size
 */
export function summary({ periods, capacity, summary }, { step }) {
  const period = periods.filter(({ length }) => length >= 2 * step && length % step === 0).map(({ name }) => name);
  return {
    buckets_path: "series",
    // The range cuts through the first and the last bucket, so neither may be fitted or judged.
    partial_buckets: "both",
    ...(period.length > 0 && { period }),
    // Weeks ahead are not told any better by minutes than by hours.
    ...(capacity &&
      step > 5 * MINUTE && { capacity: { [capacity.side]: capacity.limit, within: `${capacity.days}d` } }),
    ...summary,
  };
}
