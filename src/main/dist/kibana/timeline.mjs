// What the two panels with a time axis share: the search, and the choice of bucket size.

import { formulas, signals } from "./frame.mjs";
import { DAY, during, MINUTE, overTime, picked, search, WHOLE_BUCKETS } from "./search.mjs";

/** Days fetched before the visible range: two cycles of a weekly season, and one day to spare. */
const HISTORY = 15;

/**
 * Kibana's %autointerval% looks at the visible range alone, so an hour with weeks of history would need too many
 * buckets. The search therefore asks for each of these sizes over no more than the `days` it suits, and the panel draws
 * the finest that covers the range and that the data fills.
 */
const SIZES = [
  { name: "minutes", label: "5-minute", interval: { fixed_interval: "5m" }, step: 5 * MINUTE, days: 3 },
  { name: "hours", label: "hourly", interval: { fixed_interval: "1h" }, step: 60 * MINUTE, days: 100 },
  { name: "days", label: "daily", interval: { calendar_interval: "1d" }, step: DAY, days: 11_000 },
];

/** @param {import("./search.mjs").Target} target */
function decompositions(target) {
  const entries = SIZES.map(({ name, label, interval, step, days }) => [
    name,
    {
      // These bounds cut nothing from a range that this size suits, and leave nothing of a much longer one.
      filter: during(target, { gte: picked("max", -days - HISTORY), lte: picked("min", days + 1) }),
      // Elasticsearch returns `meta` as it is, which is how the panel learns the picked range.
      meta: { label, step, longest: days * DAY, from: picked("min"), to: picked("max") },
      aggs: {
        over_time: overTime(target, interval, {
          stl: { robust_stl: { buckets_path: "metric", ...WHOLE_BUCKETS } },
        }),
        summary: { robust_stl_summary: { buckets_path: "over_time>metric", ...WHOLE_BUCKETS } },
      },
    },
  ]);
  return search(target, picked("min", -HISTORY), Object.fromEntries(entries));
}

/** @type {import("vega").Data[]} */
const CHOICE = [
  {
    name: "sizes",
    source: "response",
    transform: [
      // A pattern that matches no index gives a response without aggregations.
      { type: "filter", expr: "datum.aggregations" },
      ...formulas({ size: `[${SIZES.map(({ name }) => `datum.aggregations.${name}`).join(", ")}]` }),
      { type: "flatten", fields: ["size"] },
      // The extra hour lets in a range of whole days that holds a clock change.
      { type: "filter", expr: `datum.size.meta.to - datum.size.meta.from <= datum.size.meta.longest + ${60 * MINUTE}` },
    ],
  },
  {
    name: "all_buckets",
    source: "sizes",
    transform: [
      { type: "flatten", fields: ["size.over_time.buckets"], as: ["bucket"] },
      ...formulas({
        step: "datum.size.meta.step",
        time: "datum.bucket.key",
        stl: "datum.bucket.stl",
        // A bucket that is empty or partial has no remainder.
        value: "isValid(datum.stl.remainder) ? datum.bucket.metric.value : null",
      }),
    ],
  },
  {
    name: "usable",
    source: "all_buckets",
    transform: [
      { type: "filter", expr: "isValid(datum.value)" },
      {
        type: "aggregate",
        groupby: ["step"],
        fields: ["time", "time", "time"],
        ops: ["min", "max", "count"],
        as: ["first", "last", "filled"],
      },
      { type: "filter", expr: `datum.last - datum.first >= ${2 * DAY}` },
      ...formulas({ sparse: "datum.filled * datum.step < 0.6 * (datum.last - datum.first)" }),
      { type: "collect", sort: { field: ["sparse", "step"] } },
    ],
  },
  { name: "chosen", source: "sizes", transform: [{ type: "filter", expr: "datum.size.meta.step === step" }] },
  {
    name: "buckets",
    source: "all_buckets",
    transform: [
      { type: "filter", expr: "datum.step === step && datum.time >= picked[0] && datum.time + step <= picked[1]" },
      { type: "window", ops: ["lag", "lead"], fields: ["value", "value"], as: ["before", "after"] },
      ...formulas({
        ahead: "datum.time > newest",
        // A line cannot show a value between two gaps.
        alone: "isValid(datum.value) && !isValid(datum.before) && !isValid(datum.after)",
      }),
    ],
  },
  { name: "observed", source: "buckets", transform: [{ type: "filter", expr: "isValid(datum.value)" }] },
  { name: "anomalies", source: "observed", transform: [{ type: "filter", expr: "datum.stl.anomaly" }] },
  {
    name: "shifts",
    source: "buckets",
    transform: [
      { type: "filter", expr: "datum.stl.level_shift" },
      { type: "window", ops: ["lead"], fields: ["time"], as: ["next"] },
    ],
  },
];

const MESSAGE = [
  "data('response')[0].aggregations && !length(data('sizes')) ? ['Pick a time range of at most 30 years.']",
  ": !length(data('all_buckets')) ? ['No data matches this time range and these filters.']",
  ": !step ? ['Too little data to decompose: it takes two days of history.', 'If the data is recent, pick a shorter time range.']",
  ": !length(data('buckets')) ? ['This time range is shorter than one ' + size.meta.label + ' bucket.']",
  ": !length(data('observed')) && picked[0] < now() ? ['No data in this time range.']",
  ": null",
].join(" ");

/**
 * The data, signals and scale `x` of a panel whose chart lies between the signals `left`, `top`, `width` and `bottom`.
 * @param {import("./search.mjs").Target} target
 * @param {number} top
 */
export function timeline(target, top) {
  /** @type {import("vega").Signal[]} */
  const all = [
    { name: "metric", value: `${target.aggregation}(${target.field})` },
    ...signals({
      left: "48",
      top: `${top}`,
      bottom: `max(height - 20, ${top + 40})`,
      step: "length(data('usable')) ? data('usable')[0].step : 0",
      newest: "step ? data('usable')[0].last : 0",
      size: "length(data('chosen')) ? data('chosen')[0].size : null",
      picked: "size ? [size.meta.from, size.meta.to] : [0, 1]",
      seasons: "size ? join(pluck(size.summary.periods, 'duration'), ', ') : ''",
      caption:
        "size ? metric + ' · ' + size.meta.label + ' buckets · ' + (seasons ? 'repeats every ' + seasons : 'no season found') : ''",
      slotWidth: "step * (width - left) / span(picked)",
      lineWidth: "slotWidth < 1 ? 1 : 1.5",
      message: MESSAGE,
    }),
    {
      name: "pointed",
      value: null,
      on: [
        { events: "@slots:pointerover", update: "datum" },
        { events: "@slots:pointerout", update: "null" },
      ],
    },
  ];
  /** @type {import("vega").Scale} */
  const x = { name: "x", type: "time", domain: { signal: "picked" }, range: { signal: "[left, width]" } };
  return { data: [decompositions(target), ...CHOICE], signals: all, x };
}
