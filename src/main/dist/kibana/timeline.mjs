// What the two panels with a time axis share: the search, and the choice of bucket size.

import { formulas, signals } from "./frame.mjs";
import { bucketing, DAY, during, enough, history, MINUTE, parameters, picked, SIZES, search } from "./search.mjs";

/**
 * Kibana's %autointerval% looks at the visible range alone, so an hour with weeks of history would need too many
 * buckets. The search therefore asks for each size over no more than the days it suits, and the panel draws the finest
 * that covers the range and that the data fills.
 * @param {import("./search.mjs").Target} target
 */
function decompositions(target) {
  const entries = SIZES.map((size) => {
    const { name, label, step, days } = size;
    const over_time = {
      date_histogram: { field: target.timeField, ...bucketing(target, size) },
      aggs: {
        metric: { [target.aggregation]: { field: target.field } },
        stl: { robust_stl: { buckets_path: "metric", ...parameters(target, step) } },
      },
    };
    const summary = { robust_stl_summary: { buckets_path: "over_time>metric", ...parameters(target, step) } };
    return [
      name,
      {
        // These bounds cut nothing from a range that this size suits, and leave nothing of a much longer one.
        filter: during(target, { gte: picked("max", -days - history(target)), lte: picked("min", days + 1) }),
        // Elasticsearch returns `meta` as it is, which is how the panel learns the picked range.
        meta: { label, step, longest: days * DAY, from: picked("min"), to: picked("max") },
        aggs: { over_time, summary },
      },
    ];
  });
  return search(target, picked("min", -history(target)), Object.fromEntries(entries));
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
        // An excluded bucket has no remainder either, but its value is worth seeing.
        whole: "datum.time + datum.step <= min(now(), datum.size.meta.to)",
        filled:
          "isValid(datum.stl.remainder) || (datum.whole && datum.bucket.doc_count && isValid(datum.stl.baseline))",
        value: "datum.filled ? datum.bucket.metric.value : null",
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
  {
    name: "refused",
    source: "sizes",
    transform: [{ type: "filter", expr: "indexof(['ok', 'insufficient_data'], datum.size.summary.status) < 0" }],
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
  ": !step && length(data('refused')) ? ['Cannot decompose this metric.', data('refused')[0].size.summary.reason]",
  ": !step ? ['Too little data to decompose: it takes ' + enough + ' of history.', 'If the data is recent, pick a shorter time range.']",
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
    { name: "enough", value: enough(target) },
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
