// What the two panels with a time axis share: the search, and the choice of bucket size.

import { formulas, signals } from "./frame.mjs";
import { INCIDENTS, MEMBERSHIP } from "./incidents.mjs";
import { DAY, during, enough, history, lastSeen, MINUTE, picked, SIZES, search, series, summary } from "./search.mjs";

const MOST_INCIDENTS = 1000;

/**
 * Kibana's %autointerval% looks at the visible range alone, so an hour with weeks of history would need too many
 * buckets. The search therefore asks for each size over no more than the days it suits, and the panel draws the finest
 * that covers the range and that the data fills.
 * @param {import("./search.mjs").Target} target
 */
function decompositions(target) {
  const entries = SIZES.map((size) => {
    const { name, label, step, days } = size;
    // Where a range holds a clock change or cuts through buckets, it has a few more than its days give.
    const buckets = (days * DAY + Math.max(step, 60 * MINUTE)) / step + 2;
    const gaps = target.metric.aggregation === "value_count" && { min_doc_count: 1 };
    const aggs = {
      last_seen: lastSeen(target),
      series: { robust_stl_series: { ...gaps, ...series(target, size) } },
      summary: { robust_stl_summary: { ...summary(target, size), buckets, size: MOST_INCIDENTS } },
    };
    return [
      name,
      {
        // These bounds cut nothing from a range that this size suits, and leave nothing of a much longer one.
        filter: during(target, { gte: picked("max", -days - history(target)), lte: picked("min", days + 1) }),
        // Elasticsearch returns `meta` as it is, which is how the panel learns the picked range.
        meta: { label, step, longest: days * DAY, from: picked("min"), to: picked("max") },
        aggs,
      },
    ];
  });
  return search(target, during(target, { gte: picked("min", -history(target)) }), Object.fromEntries(entries));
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
  { name: "filled", source: "sizes", transform: [{ type: "filter", expr: "datum.size.series.filled_buckets" }] },
  {
    name: "usable",
    source: "filled",
    transform: [
      ...formulas({
        span: "datum.size.last_seen.value - datum.size.series.first_key",
        sparse: "datum.size.series.filled_buckets * datum.size.meta.step < 0.6 * datum.span",
      }),
      { type: "filter", expr: `datum.size.summary.status === 'ok' && datum.span >= ${2 * DAY}` },
      { type: "collect", sort: { field: ["sparse", "size.meta.step"] } },
    ],
  },
  {
    name: "refused",
    source: "sizes",
    transform: [{ type: "filter", expr: "indexof(['ok', 'insufficient_data'], datum.size.summary.status) < 0" }],
  },
  { name: "chosen", source: "sizes", transform: [{ type: "filter", expr: "datum.size.meta.step === step" }] },
  INCIDENTS,
  {
    name: "buckets",
    source: "chosen",
    transform: [
      { type: "flatten", fields: ["size.summary.buckets"], as: ["stl"] },
      ...formulas({
        time: "datum.stl.key",
        value: "datum.time <= datum.size.summary.latest.key ? datum.stl.value : null",
        ahead: "!isValid(datum.value) && datum.time > min(datum.size.last_seen.value, datum.size.summary.latest.key)",
      }),
      ...MEMBERSHIP,
      { type: "filter", expr: "datum.time >= picked[0] && datum.time + step <= picked[1]" },
      {
        type: "window",
        ops: ["lag", "lead", "lead"],
        fields: ["value", "value", "incident"],
        as: ["before", "after", "coming"],
      },
      // A line cannot show a value between two gaps.
      ...formulas({ alone: "isValid(datum.value) && !isValid(datum.before) && !isValid(datum.after)" }),
    ],
  },
  { name: "observed", source: "buckets", transform: [{ type: "filter", expr: "isValid(datum.value)" }] },
  { name: "anomalies", source: "observed", transform: [{ type: "filter", expr: "datum.stl.anomaly" }] },
  {
    name: "shifts",
    source: "buckets",
    transform: [
      // The fit follows a long incident down and up again. That is no change of level unless it was accepted as one.
      ...formulas({ cause: "datum.incident || datum.ended" }),
      { type: "filter", expr: "datum.stl.level_shift && (!datum.cause || datum.cause.state === 'accepted')" },
      { type: "window", ops: ["lead"], fields: ["time"], as: ["next"] },
    ],
  },
];

const MESSAGE = [
  "data('response')[0].aggregations && !length(data('sizes')) ? ['Pick a time range of at most 30 years.']",
  ": !length(data('filled')) ? ['No data matches this time range and these filters.']",
  ": !step && length(data('refused')) ? split('Cannot decompose this metric:; ' + data('refused')[0].size.summary.reason, '; ')",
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
    { name: "metric", value: target.metric.name },
    ...signals({
      left: "48",
      top: `${top}`,
      bottom: `max(height - 20, ${top + 40})`,
      step: "length(data('usable')) ? data('usable')[0].size.meta.step : 0",
      size: "length(data('chosen')) ? data('chosen')[0].size : null",
      picked: "size ? [size.meta.from, size.meta.to] : [0, 1]",
      seasons: "size ? join(pluck(size.summary.periods, 'duration'), ', ') : ''",
      caption:
        "size ? metric + ' · ' + size.meta.label + ' buckets · ' + (seasons ? 'repeats every ' + seasons : 'no season found') : ''",
      bucketWidth: "step * (width - left) / span(picked)",
      lineWidth: "bucketWidth < 1 ? 1 : 1.5",
      message: MESSAGE,
    }),
    {
      name: "pointed",
      value: null,
      on: [
        { events: "@strips:pointerover", update: "datum" },
        { events: "@strips:pointerout", update: "null" },
      ],
    },
  ];
  /** @type {import("vega").Scale} */
  const x = { name: "x", type: "time", domain: { signal: "picked" }, range: { signal: "[left, width]" } };
  return { data: [decompositions(target), ...CHOICE], signals: all, x };
}
