// The incidents of the chosen series: their data, and the shading that the two panels with a time axis share.

import { COLOR, formulas } from "./frame.mjs";

/**
 * An expression for the colour of a state.
 * @param {string} state
 */
export const colorOf = (state) =>
  `(${state} === 'open' ? '${COLOR.anomaly}' : ${state} === 'recovered' ? '${COLOR.warning}' : '${COLOR.neutral}')`;

/**
 * An expression for an incident in words, such as "open level shift, severity 82".
 * @param {string} incident
 */
export const described = (incident) =>
  `${incident}.state + ' ' + replace(${incident}.kind, regexp('_', 'g'), ' ') + ', severity ' + round(${incident}.severity)`;

/**
 * Those in the picked range, newest first. `start` is a bucket that was fetched, and `from` and `to` are what is shown.
 * @type {import("vega").Data}
 */
export const INCIDENTS = {
  name: "incidents",
  source: "chosen",
  transform: [
    { type: "flatten", fields: ["size.summary.incidents"], as: ["incident"] },
    ...formulas({
      start: "max(datum.incident.key, datum.size.summary.buckets[0].key)",
      end: "isValid(datum.incident.end_key) ? datum.incident.end_key : datum.size.summary.latest.key + step",
      // A value is drawn at its bucket's key, so the shading reaches half a bucket to either side.
      from: "max(datum.incident.key - step / 2, picked[0])",
      to: "min(datum.end - step / 2, picked[1])",
    }),
    { type: "filter", expr: "datum.from < datum.to" },
  ],
};

/**
 * Gives each bucket the `incident` that holds it, or null, and the one that has `ended` with it.
 * @type {import("vega").Transforms[]}
 */
export const MEMBERSHIP = [
  { type: "lookup", from: "incidents", key: "start", fields: ["time"], as: ["begun"] },
  { type: "window", ops: ["prev_value"], fields: ["begun"], as: ["last"] },
  ...formulas({
    incident: "datum.last && datum.time < datum.last.end ? datum.last.incident : null",
    ended: "datum.last && datum.time === datum.last.incident.end_key ? datum.last.incident : null",
  }),
];

/** @type {import("vega").Mark} */
export const SHADING = {
  type: "rect",
  name: "incident_zones",
  from: { data: "incidents" },
  encode: {
    update: {
      x: { scale: "x", field: "from" },
      // Wide enough to see in a long range.
      x2: { signal: "min(width, max(scale('x', datum.to), scale('x', datum.from) + 3))" },
      y: { signal: "top" },
      y2: { signal: "bottom" },
      fill: { signal: colorOf("datum.incident.state") },
      fillOpacity: { value: 0.15 },
    },
  },
};

const LABEL_WIDTH = 105;

/**
 * Where labels would overlap, that of the open or the more severe incident is kept.
 * @type {import("vega").Data}
 */
export const LABELLED = {
  name: "labelled",
  source: "incidents",
  transform: [
    ...formulas({
      text: "round(datum.incident.severity) + ' · ' + datum.incident.state",
      priority: "datum.incident.state === 'open' ? 101 : datum.incident.severity",
      x: `clamp(left + (width - left) * ((datum.from + datum.to) / 2 - picked[0]) / span(picked), ${LABEL_WIDTH / 2}, width - ${LABEL_WIDTH / 2})`,
    }),
    { type: "collect", sort: { field: ["priority", "from"], order: ["descending", "descending"] } },
    { type: "window", ops: ["row_number"], as: ["rank"] },
    { type: "filter", expr: "datum.rank <= 20" },
    { type: "cross" },
    ...formulas({ covered: `datum.b.rank < datum.a.rank && abs(datum.a.x - datum.b.x) < ${LABEL_WIDTH} ? 1 : 0` }),
    { type: "aggregate", groupby: ["a.x", "a.text"], fields: ["covered"], ops: ["max"], as: ["covered"] },
    { type: "filter", expr: "!datum.covered" },
  ],
};

/** @type {import("vega").Mark} */
export const LABELS = {
  type: "text",
  name: "incident_labels",
  style: "guide-title",
  from: { data: "labelled" },
  encode: {
    update: {
      x: { signal: "datum['a.x']" },
      y: { signal: "top - 6" },
      align: { value: "center" },
      limit: { value: LABEL_WIDTH },
      fontSize: { value: 11 },
      text: { signal: "datum['a.text']" },
    },
  },
};
