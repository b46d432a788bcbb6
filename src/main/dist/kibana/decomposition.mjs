// Value, trend, season and remainder, stacked on one time axis.

import { brief, COLOR, formulas, panel, signals } from "./frame.mjs";
import { SHADING } from "./incidents.mjs";
import { dots, line, POINTER, TIME_AXIS, valueAxis } from "./marks.mjs";
import { timeline } from "./timeline.mjs";

const PARTS = ["Value", "Trend", "Season", "Remainder"];

/** The height of a pane's heading. */
const HEADING = 24;

const COLOR_OF_PART = { scale: "color", field: "part" };

/** @type {import("vega").Mark[]} */
const PANE = [
  {
    type: "rect",
    encode: {
      update: {
        x: { signal: "left" },
        x2: { signal: "width" },
        y: { value: HEADING },
        y2: { signal: "paneHeight" },
        fill: { scale: "color", field: { parent: "part" } },
        fillOpacity: { value: 0.06 },
      },
    },
  },
  // The trend and the season are estimated across gaps, excluded times and into the future; there they are dashed.
  line("estimate_line", "pane", "amount", "isValid(datum.amount) && !datum.fitted", {
    stroke: COLOR_OF_PART,
    strokeWidth: { value: 1 },
    strokeDash: { value: [2, 3] },
  }),
  line("part_line", "pane", "amount", "datum.fitted", {
    stroke: COLOR_OF_PART,
    strokeWidth: { signal: "parent.part === 'Trend' ? 2 : lineWidth" },
  }),
  dots("part_dots", "dotted", "amount", {
    size: { signal: "datum.flagged ? 40 : 16" },
    fill: [{ test: "datum.flagged", value: COLOR.anomaly }, COLOR_OF_PART],
  }),
  {
    type: "text",
    name: "pane_title",
    style: "guide-title",
    encode: {
      update: {
        x: { signal: "left" },
        y: { value: HEADING - 5 },
        fontSize: { value: 12 },
        fontWeight: { value: 600 },
        text: { signal: "parent.part" },
      },
    },
  },
  dots("cursor_dot", "at_cursor", "amount", { size: { value: 40 }, fill: COLOR_OF_PART }),
  {
    type: "text",
    name: "cursor_value",
    style: "guide-label",
    from: { data: "at_cursor" },
    encode: {
      update: {
        x: { signal: "left + 84" },
        y: { value: HEADING - 5 },
        fontSize: { value: 12 },
        text: { signal: brief("datum.amount") },
      },
    },
  },
];

/** @type {import("vega").GroupMark} */
const PANES = {
  type: "group",
  name: "panes",
  from: { facet: { name: "pane", data: "parts", groupby: "part" } },
  encode: { update: { y: { scale: "row", field: "part" } } },
  data: [
    {
      name: "dotted",
      source: "pane",
      transform: [{ type: "filter", expr: "datum.flagged || (datum.alone && datum.fitted)" }],
    },
    {
      name: "at_cursor",
      source: "pane",
      transform: [{ type: "filter", expr: "pointed && datum.time === pointed.time && isValid(datum.amount)" }],
    },
  ],
  signals: signals({
    ends: "extent(pluck(data('pane'), 'amount'))",
    // A part that hardly moves beside the value is drawn nearly flat, rather than magnified into a drama.
    slack: "max(0, (indexof(factors, parent.part) < 0 ? swing : swing / level) / 4 - span(ends)) / 2",
  }),
  scales: [
    {
      name: "y",
      domain: { signal: "[ends[0] - slack, ends[1] + slack]" },
      range: { signal: `[paneHeight, ${HEADING}]` },
      zero: false,
      padding: 7,
    },
  ],
  axes: [valueAxis("max(2, paneHeight / 36)")],
  marks: PANE,
};

/** @param {import("./search.mjs").Target} target */
export function decomposition(target) {
  const shared = timeline(target, 20);
  return panel("The value as the sum of a trend, a season and a remainder", {
    data: [
      ...shared.data,
      {
        name: "parts",
        source: "buckets",
        transform: [
          ...formulas({
            Value: "datum.value",
            Trend: "datum.stl.trend",
            Season: "datum.stl.season",
            Remainder: "datum.stl.remainder",
          }),
          { type: "fold", fields: PARTS, as: ["part", "amount"] },
          ...formulas({
            flagged: "datum.stl.anomaly && datum.part === 'Remainder'",
            fitted: "isValid(datum.part === 'Value' ? datum.value : datum.stl.remainder)",
          }),
        ],
      },
    ],
    signals: [
      ...shared.signals,
      // These are ratios and not in the value's units.
      { name: "factors", value: /multiplicative/i.test(`${target.summary.model}`) ? ["Season", "Remainder"] : [] },
      ...signals({
        paneHeight: `(bottom - top) / ${PARTS.length}`,
        swing: "span(extent(pluck(data('observed'), 'value'))) || 0",
        level: "extent(pluck(data('observed'), 'value'))[1] || 1",
      }),
    ],
    scales: [
      shared.x,
      { name: "row", type: "band", domain: PARTS, range: { signal: "[top, bottom]" } },
      { name: "color", type: "ordinal", domain: PARTS, range: [COLOR.value, COLOR.model, COLOR.season, COLOR.neutral] },
    ],
    marks: [TIME_AXIS, SHADING, PANES, ...POINTER],
  });
}
