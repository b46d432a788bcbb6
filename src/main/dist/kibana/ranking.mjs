// The hosts or services that need attention now, by severity. Clicking one filters the dashboard by it.

import { outlook } from "./capacity.mjs";
import { brief, COLOR, formulas, panel, signals } from "./frame.mjs";
import { groupSearch, RANKED } from "./groups.mjs";
import { colorOf, described } from "./incidents.mjs";
import { enough } from "./search.mjs";

const TOP = 26;
const ROW = 37;

/** @type {import("vega").Data[]} */
const DATA = [
  RANKED,
  { name: "young", source: "groups", transform: [{ type: "filter", expr: "datum.verdict === 'too little data'" }] },
  ...["open", "silent", "filling", "gone"].map((state) => ({
    name: state,
    source: "groups",
    transform: [{ type: /** @type {const} */ ("filter"), expr: `datum.state === '${state}'` }],
  })),
  {
    name: "rows",
    source: "groups",
    transform: [
      { type: "filter", expr: `datum.rank <= (height - ${TOP}) / ${ROW}` },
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

/** @type {import("vega").Mark[]} */
const ROWS = [
  {
    type: "text",
    name: "verdicts",
    style: "guide-label",
    from: { data: "rows" },
    encode: {
      update: {
        x: { signal: "width" },
        y: { field: "y", offset: 16 },
        align: { value: "right" },
        fontSize: { value: 12 },
        limit: { signal: "0.65 * width" },
        text: { field: "verdict" },
      },
    },
  },
  {
    // Drawn from the verdicts as they were measured, so that a name ends before its verdict in any font.
    type: "text",
    name: "group_names",
    style: "guide-title",
    from: { data: "verdicts" },
    encode: {
      update: {
        y: { field: "y" },
        fontSize: { value: 12 },
        fontWeight: { signal: "datum.datum.state === 'open' ? 600 : 400" },
        limit: { signal: "max(datum.bounds.x1 - 6, 1)" },
        text: { field: "datum.name" },
      },
    },
  },
  bar("tracks", {
    x2: { signal: "width" },
    fill: [
      { test: "indexof(['silent', 'filling'], datum.state) >= 0", value: COLOR.anomaly },
      { value: COLOR.neutral },
    ],
    fillOpacity: { signal: "indexof(['silent', 'filling'], datum.state) >= 0 ? 0.35 : 0.15" },
  }),
  bar("severities", {
    x2: { signal: "width * datum.severity / 100" },
    fill: [
      { test: "datum.state === 'normal' || !datum.incident", value: COLOR.neutral },
      { signal: colorOf("datum.incident.state") },
    ],
  }),
];

/** @param {string} key */
const time = (key) => `timeFormat(${key}, '%a %-d %b, %H:%M')`;

/** @param {import("./search.mjs").Target} target */
function tooltip({ capacity }) {
  const always = [
    "title: datum.name",
    "Status: datum.summary.reason || datum.verdict",
    `'Last reading': ${time("datum.group.last_seen.value")}`,
    ...(capacity ? [`Limit: ${outlook(capacity, "datum.summary")}`] : []),
  ];
  const latest = [
    `'Latest value': ${brief("datum.summary.latest.value")}`,
    `Expected: ${brief("datum.summary.latest.expected")}`,
  ];
  const incident = [
    `Incident: ${described("datum.incident")}`,
    `From: ${time("datum.incident.key")} + (datum.open ? '' : ' to ' + ${time("datum.incident.end_key")})`,
    `'At its worst': 'saw ' + ${brief("datum.incident.value")} + ', expected ' + ${brief("datum.incident.baseline")}`,
  ];
  const [short, usual, long] = [always, [...always, ...latest], [...always, ...latest, ...incident]];
  return `!datum.known ? {${short}} : datum.open || datum.ended ? {${long}} : {${usual}}`;
}

/**
 * An expression for how many groups are in a state, or nothing if none is.
 * @param {string} state
 * @param {string} words
 */
const also = (state, words) => `(length(data('${state}')) ? ' · ' + length(data('${state}')) + ' ${words}' : '')`;

const CAPTION = [
  "(fleet.partial ? 'Incomplete: too many groups in a shard · ' : '')",
  "length(data('open')) + ' open of ' + (fleet.omitted ? 'the last seen ' : '')",
  "format(length(data('groups')) - (fleet.omitted ? 0 : length(data('gone'))), ',')",
  also("silent", "silent"),
  also("filling", "near the limit"),
  also("gone", "gone"),
].join(" + ");

/** @param {import("./search.mjs").Target} target */
export function ranking(target) {
  const filter = `{match_phrase: {${JSON.stringify(target.group)}: datum.name}}`;
  const targets = bar("targets", {
    y: { field: "y" },
    x2: { signal: "width" },
    height: { value: ROW },
    fill: { value: "transparent" },
    cursor: { value: "pointer" },
    tooltip: { signal: tooltip(target) },
  });
  return panel("The groups with the most severe incidents at the end of the time range", {
    data: [groupSearch(target), ...DATA],
    signals: [
      ...signals({
        fleet: "length(data('groups')) ? data('response')[0].aggregations.fleet : {}",
        caption: CAPTION,
        message: [
          "!length(data('groups')) ? ['No data matches this time range', 'and these filters.']",
          `: length(data('young')) === length(data('groups')) ? ['Too little data to rank:', 'it takes ${enough(target)} of history.'] : null`,
        ].join(" "),
      }),
      {
        name: "clicked",
        on: [{ events: "@targets:click", update: `kibanaAddFilter(${filter}, ${JSON.stringify(target.index)})` }],
      },
    ],
    marks: [...ROWS, targets],
  });
}
