// The axes, marks, cursor and tooltip that the two panels with a time axis share.

import { brief, COLOR, signals } from "./frame.mjs";
import { described } from "./incidents.mjs";

/** @param {string[]} expectation The rows that say what was expected. */
const rows = (...expectation) =>
  `{${[
    "title: timeFormat(datum.time, '%a %-d %b %Y, %H:%M') + (datum.stl.anomaly ? ' · anomaly' : datum.stl.level_shift ? ' · level shift' : datum.ahead ? ' · forecast' : '')",
    `Value: ${brief("datum.value")}`,
    ...expectation,
    `Trend: ${brief("datum.stl.trend")}`,
    `Season: ${brief("datum.stl.season")}`,
    `Remainder: ${brief("datum.stl.remainder")}`,
    "Score: isValid(datum.stl.score) ? format(datum.stl.score, '.1f') : '–'",
  ].join(", ")}}`;

const TOOLTIP = `datum.incident ? ${rows(
  `Expected: ${brief("datum.stl.expected")}`,
  `Incident: ${described("datum.incident")}`,
  "Since: timeFormat(datum.incident.key, '%a %-d %b, %H:%M')",
  `Impact: ${brief("datum.incident.impact")}`,
)} : ${rows(`Expected: ${brief("datum.stl.lower")} + ' to ' + ${brief("datum.stl.upper")}`)}`;

const EVENT = "(datum.incident || datum.stl.anomaly || datum.stl.level_shift)";

const TIME_FORMATS = { minutes: "%H:%M", hours: "%H:%M", date: "%a %-d", week: "%-d %b", month: "%b", year: "%Y" };

/** @type {import("vega").GroupMark} */
export const TIME_AXIS = {
  type: "group",
  name: "time_axis",
  encode: { update: { y: { signal: "top" }, height: { signal: "bottom - top" } } },
  signals: signals({ height: "bottom - top" }),
  axes: [
    {
      orient: "bottom",
      scale: "x",
      grid: true,
      format: TIME_FORMATS,
      tickCount: { signal: "max(2, width / 110)" },
      labelFlush: true,
      labelOverlap: true,
      labelSeparation: 12,
    },
  ],
};

/**
 * The axis of the scale `y`, for a group that starts at x = 0.
 * @param {string} ticks An expression for about how many ticks to draw.
 * @returns {import("vega").Axis}
 */
export const valueAxis = (ticks) => ({
  orient: "left",
  scale: "y",
  grid: true,
  gridScale: "x",
  offset: { signal: "-left" },
  tickCount: { signal: ticks },
  encode: {
    labels: { update: { text: { signal: "format(datum.value, abs(datum.value) >= 10000 ? '~s' : ',~g')" } } },
  },
});

/**
 * A mark's position at a bucket's time and one of its fields.
 * @param {string} field
 */
export const at = (field) => ({ x: { scale: "x", field: "time" }, y: { scale: "y", field } });

/**
 * A dot on each bucket of `data`.
 * @param {string} name
 * @param {string} data
 * @param {string} field
 * @param {import("vega").SymbolEncodeEntry} look
 * @returns {import("vega").Mark}
 */
export const dots = (name, data, field, look) => ({
  type: "symbol",
  name,
  from: { data },
  encode: { update: { ...at(field), ...look } },
});

/**
 * A line through the buckets of `data`, broken wherever the expression `defined` is false.
 * @param {string} name
 * @param {string} data
 * @param {string} field
 * @param {string} defined
 * @param {import("vega").LineEncodeEntry} look
 * @returns {import("vega").Mark}
 */
export const line = (name, data, field, defined, look) => ({
  type: "line",
  name,
  from: { data },
  encode: { update: { ...at(field), defined: { signal: defined }, strokeJoin: { value: "round" }, ...look } },
});

/**
 * Drawn over the chart: the cursor, and one invisible strip for each bucket, which carries its tooltip.
 * @type {import("vega").Mark[]}
 */
export const POINTER = [
  {
    type: "rule",
    name: "cursor_line",
    interactive: false,
    encode: {
      update: {
        x: { signal: "pointed ? scale('x', pointed.time) : left" },
        y: { signal: "top" },
        y2: { signal: "bottom" },
        stroke: { value: COLOR.neutral },
        opacity: { signal: "pointed ? 1 : 0" },
      },
    },
  },
  {
    type: "rect",
    name: "strips",
    aria: false,
    from: { data: "buckets" },
    encode: {
      update: {
        xc: { scale: "x", field: "time" },
        // A strip can be thinner than a pixel, so that of an event is wider and on top.
        width: { signal: `bucketWidth < 1 && ${EVENT} ? 4 : bucketWidth` },
        y: { signal: "top" },
        y2: { signal: "bottom" },
        zindex: { signal: `${EVENT} ? 1 : 0` },
        fill: { value: "transparent" },
        tooltip: { signal: TOOLTIP },
      },
    },
  },
];
