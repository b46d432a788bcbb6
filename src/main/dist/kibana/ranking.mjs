// The hosts or services that are furthest from normal now. Clicking one filters the dashboard by it.

import { brief, COLOR, formulas, panel, signals } from "./frame.mjs";
import { bucketing, DAY, enough, history, parameters, picked, SIZES, search } from "./search.mjs";

const GROUPS = 1000;
const RECENT = "2h";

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
        latest: "datum.group.summary.latest",
        recent: "datum.group.summary.recent",
        // With under two days, the daily cycle itself would look anomalous. Whatever a watch would page for is shown.
        known: `datum.group.summary.status === 'ok' && (datum.recent.alert || datum.latest.key - datum.group.series.first_key >= ${2 * DAY})`,
        judged: "datum.known && isValid(datum.recent.max_score)",
        silent: "datum.known && !datum.judged && datum.recent.missing > 0",
        event: "datum.judged && length(datum.recent.events) ? datum.recent.events[0] : null",
        kind: "datum.event ? replace(datum.event.kind, regexp('_', 'g'), ' ') : ''",
        score: "datum.judged ? datum.recent.max_score : 0",
        // A host that has fallen silent matters more than one that is well.
        urgency: "datum.recent.alert ? 3 : datum.silent ? 2 : datum.judged ? 1 : 0",
        verdict: [
          "datum.judged ? format(datum.score, datum.score < 1000 ? '.1f' : '.2~s')",
          "+ (width >= 220 && datum.kind ? ' · ' + datum.kind : '')",
          ": datum.silent ? 'no recent data' : datum.known ? 'excluded'",
          ": indexof(['ok', 'insufficient_data'], datum.group.summary.status) < 0 ? 'not judged' : 'too little data'",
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

const EVENT = [
  "datum.kind + timeFormat(datum.event.key, ' from %H:%M: saw ')",
  `${brief("datum.event.value")} + ', expected ' + ${brief("datum.event.baseline")}`,
].join(" + ");

/** @type {import("vega").Mark[]} */
const ROWS = [
  label("group_names", "guide-title", {
    text: { field: "name" },
    fontWeight: { signal: "datum.recent.alert ? 600 : 400" },
    limit: { signal: "max(width - 8 - 6.5 * length(datum.verdict), 40)" },
  }),
  label("verdicts", "guide-label", { x: { signal: "width" }, align: { value: "right" }, text: { field: "verdict" } }),
  bar("tracks", { x2: { signal: "width" }, fill: { value: COLOR.neutral }, fillOpacity: { value: 0.15 } }),
  bar("scores", {
    x2: { scale: "x", field: "score" },
    fill: [
      { test: "!datum.recent.alert", value: COLOR.neutral },
      { test: "datum.kind === 'level shift'", value: COLOR.shift },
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
        "Alert: datum.recent.alert ? 'yes' : 'no'",
        `Event: datum.event ? ${EVENT} : 'none'`,
        `'Latest value': ${brief("datum.latest.value")}`,
        `Expected: ${brief("datum.latest.lower")} + ' to ' + ${brief("datum.latest.upper")}`,
      ].join(", ")}} : {title: datum.name, Status: datum.group.summary.reason || datum.verdict}`,
    },
  }),
];

/** @param {import("./search.mjs").Target} target */
export function ranking(target) {
  // A thousand groups fit the plugin's limits with weeks of five-minute buckets, but not with months.
  const size = SIZES[history(target) > 15 ? 1 : 0];
  const series = {
    field: target.field,
    metric: target.aggregation === "value_count" ? "count" : target.aggregation,
    time_field: target.timeField,
    ...bucketing(target, size),
  };
  const summary = { buckets_path: "series", recent: RECENT, size: 0, ...parameters(target, size.step) };
  const aggs = {
    groups: {
      terms: { field: target.group, size: GROUPS },
      aggs: { series: { robust_stl_series: series }, summary: { robust_stl_summary: summary } },
    },
    // Only for its counts: hosts that lived for an hour last week are silent, and would fill its list.
    fleet: { robust_stl_fleet: { buckets_path: "groups>summary", size: 0 } },
  };
  const filter = `{match_phrase: {${JSON.stringify(target.group)}: datum.name}}`;
  return panel("The groups with the highest anomaly scores at the end of the time range", {
    data: [search(target, picked("max", -history(target)), aggs), ...RANKING],
    signals: [
      ...signals({
        fleet: "length(data('groups')) ? data('response')[0].aggregations.fleet : {}",
        caption: `fleet.alerting + ' of ' + (fleet.omitted ? 'the busiest ' : '') + format(fleet.groups, ',') + ' alerting · last ${RECENT}'`,
        message: [
          "!length(data('groups')) ? ['No data matches this time range', 'and these filters.']",
          `: !length(data('known')) ? ['Too little data to rank:', 'it takes ${enough(target)} of history.'] : null`,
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
