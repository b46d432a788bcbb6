// The hosts or services that are furthest from normal now. Clicking one filters the dashboard by it.

import { brief, COLOR, formulas, panel, signals } from "./frame.mjs";
import { overTime, picked, search, WHOLE_BUCKETS } from "./search.mjs";

// 50 groups of 15 days in half hours are 36,100 buckets; search.max_buckets is 65,536 by default.
const GROUPS = 50;
const HISTORY = 15;
const INTERVAL = { fixed_interval: "30m" };
const RECENT = "2h";

/** With fewer than two days of buckets, the daily cycle itself would look anomalous. */
const FEWEST_BUCKETS = 96;

const TOP = 26;
const ROW = 37;

/** @type {import("vega").Data[]} */
const RANKING = [
  {
    name: "groups",
    source: "response",
    transform: [
      { type: "filter", expr: "datum.aggregations" },
      { type: "flatten", fields: ["aggregations.groups.buckets"], as: ["group"] },
      ...formulas({
        name: "toString(datum.group.key_as_string || datum.group.key)",
        summary: "datum.group.summary",
        recent: "datum.summary.recent",
        known: `datum.summary.status === 'ok' && length(datum.group.over_time.buckets) > ${FEWEST_BUCKETS}`,
        judged: "datum.known && isValid(datum.recent.max_score)",
        flagged: "datum.judged && datum.recent.anomalies + datum.recent.level_shifts > 0",
        score: "datum.judged ? datum.recent.max_score : 0",
        // A host that has fallen silent matters more than one that is well.
        urgency: "datum.flagged ? 3 : !datum.known ? 0 : datum.judged ? 1 : 2",
        verdict: [
          "!datum.known ? 'too little data' : !datum.judged ? 'no recent data'",
          ": format(datum.score, datum.score < 1000 ? '.1f' : '.2~s')",
          "+ (width < 220 ? '' : datum.recent.level_shifts ? ' · level shift' : datum.flagged ? ' · anomaly' : '')",
        ].join(" "),
      }),
      {
        type: "collect",
        sort: { field: ["urgency", "score", "name"], order: ["descending", "descending", "ascending"] },
      },
      { type: "window", ops: ["row_number"], as: ["rank"] },
    ],
  },
  { name: "known", source: "groups", transform: [{ type: "filter", expr: "datum.known" }] },
  {
    name: "rows",
    source: "groups",
    transform: [
      { type: "filter", expr: `datum.rank <= max(1, (height - ${TOP}) / ${ROW})` },
      ...formulas({ y: `${TOP} + ${ROW} * (datum.rank - 1)` }),
    ],
  },
];

/**
 * @param {string} name
 * @param {import("vega").RectEncodeEntry} look
 * @returns {import("vega").Mark}
 */
const bar = (name, look) => ({
  type: "rect",
  name,
  from: { data: "rows" },
  encode: {
    update: {
      x: { value: 0 },
      y: { field: "y", offset: 22 },
      height: { value: 7 },
      cornerRadius: { value: 3.5 },
      ...look,
    },
  },
});

/**
 * @param {string} name
 * @param {string} style
 * @param {import("vega").TextEncodeEntry} look
 * @returns {import("vega").Mark}
 */
const label = (name, style, look) => ({
  type: "text",
  name,
  style,
  from: { data: "rows" },
  encode: { update: { y: { field: "y", offset: 16 }, fontSize: { value: 12 }, ...look } },
});

/** @type {import("vega").Mark[]} */
const ROWS = [
  label("group_names", "guide-title", {
    text: { field: "name" },
    fontWeight: { signal: "datum.flagged ? 600 : 400" },
    limit: { signal: "max(width - 8 - 6.5 * length(datum.verdict), 40)" },
  }),
  label("verdicts", "guide-label", { x: { signal: "width" }, align: { value: "right" }, text: { field: "verdict" } }),
  bar("tracks", { x2: { signal: "width" }, fill: { value: COLOR.neutral }, fillOpacity: { value: 0.15 } }),
  bar("scores", {
    x2: { scale: "x", field: "score" },
    fill: [
      { test: "!datum.flagged", value: COLOR.neutral },
      { test: "datum.recent.level_shifts", value: COLOR.shift },
      { value: COLOR.anomaly },
    ],
  }),
  bar("targets", {
    y: { field: "y" },
    x2: { signal: "width" },
    height: { value: ROW },
    fill: { value: "transparent" },
    cursor: { value: "pointer" },
    tooltip: {
      signal: `datum.judged ? {${[
        "title: datum.name",
        "'Highest score': format(datum.score, '.1f')",
        "Anomalies: datum.recent.anomalies",
        "'Level shifts': datum.recent.level_shifts",
        `'Latest value': ${brief("datum.summary.latest.value")}`,
        `Expected: ${brief("datum.summary.latest.lower")} + ' to ' + ${brief("datum.summary.latest.upper")}`,
      ].join(", ")}} : {title: datum.name, Status: datum.verdict}`,
    },
  }),
];

/** @param {import("./search.mjs").Target} target */
export function ranking(target) {
  const groups = {
    terms: { field: target.group, size: GROUPS },
    aggs: {
      over_time: overTime(target, INTERVAL),
      summary: { robust_stl_summary: { buckets_path: "over_time>metric", recent: RECENT, ...WHOLE_BUCKETS } },
    },
  };
  const filter = `{match_phrase: {${JSON.stringify(target.group)}: datum.name}}`;
  return panel("The groups with the highest anomaly scores at the end of the time range", {
    data: [search(target, picked("max", -HISTORY), { groups }), ...RANKING],
    signals: [
      ...signals({
        cut: "length(data('groups')) && data('response')[0].aggregations.groups.sum_other_doc_count > 0",
        caption: `(cut ? 'Of the ${GROUPS} with most documents: top' : 'Top') + ' score in the last ${RECENT}'`,
        message: [
          "!length(data('groups')) ? ['No data matches this time range', 'and these filters.']",
          ": !length(data('known')) ? ['Too little data to rank:', 'it takes two days of history.'] : null",
        ].join(" "),
        // The scale has a floor so that the least normal of several normal hosts does not get a full bar.
        fullBar: "max(10, extent(pluck(data('rows'), 'score'))[1] || 0)",
      }),
      {
        name: "clicked",
        on: [{ events: "@targets:click", update: `kibanaAddFilter(${filter}, ${JSON.stringify(target.index)})` }],
      },
    ],
    scales: [{ name: "x", domain: { signal: "[0, fullBar]" }, range: "width" }],
    marks: ROWS,
  });
}
