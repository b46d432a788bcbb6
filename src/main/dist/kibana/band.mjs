// The value against the band of normal values, with incidents, anomalies, level shifts, the forecast and the limit.

import { capacityData, capacityMarks } from "./capacity.mjs";
import { COLOR, formulas, panel } from "./frame.mjs";
import { LABELLED, LABELS, SHADING } from "./incidents.mjs";
import { at, dots, line, POINTER, TIME_AXIS, valueAxis } from "./marks.mjs";
import { timeline } from "./timeline.mjs";

const KEY = [
  { label: "Value", color: COLOR.value, shape: "M-1.3,-0.2h2.6v0.4h-2.6z", opacity: 1, x: 0, room: 62 },
  { label: "Expected", color: COLOR.model, shape: "square", opacity: 0.35, x: 62, room: 84 },
  { label: "Anomaly", color: COLOR.anomaly, shape: "circle", opacity: 1, x: 146, room: 81 },
  { label: "Level shift", color: COLOR.warning, shape: "diamond", opacity: 1, x: 227, room: 98 },
  { label: "Incident and severity", color: COLOR.anomaly, shape: "square", opacity: 0.25, x: 325, room: 175 },
];

/** @type {import("vega").Mark[]} */
const LEGEND = [
  {
    type: "symbol",
    from: { data: "key" },
    encode: {
      update: {
        x: { field: "x", offset: 6 },
        y: { value: 28 },
        size: { value: 80 },
        shape: { field: "shape" },
        fill: { field: "color" },
        fillOpacity: { field: "opacity" },
      },
    },
  },
  {
    type: "text",
    style: "guide-label",
    from: { data: "key" },
    encode: {
      update: {
        x: { field: "x", offset: 16 },
        y: { value: 32 },
        fontSize: { value: 11 },
        limit: { signal: "datum.room - 18" },
        text: { field: "label" },
      },
    },
  },
];

const ESTIMATE = { stroke: { value: COLOR.model }, strokeWidth: { value: 1.5 }, strokeDash: { value: [4, 3] } };

/** One bucket more on either side joins the line to the band. */
const AROUND_AN_INCIDENT = "isValid(datum.stl.expected) && isValid(datum.incident || datum.coming || datum.ended)";

/** @type {import("vega").Mark[]} */
const FORECAST = [
  {
    type: "rect",
    name: "forecast_zone",
    encode: {
      update: {
        x: { signal: "horizon" },
        x2: { signal: "width" },
        y: { signal: "top" },
        y2: { signal: "bottom" },
        fill: { value: COLOR.neutral },
        fillOpacity: { value: 0.1 },
      },
    },
  },
  {
    type: "text",
    name: "forecast_label",
    style: "guide-label",
    encode: {
      update: {
        x: { signal: "(horizon + width) / 2" },
        y: { signal: "bottom - 6" },
        align: { value: "center" },
        fontSize: { value: 11 },
        limit: { signal: "width - horizon" },
        text: { signal: "width - horizon > 52 ? 'Forecast' : ''" },
      },
    },
  },
  line("forecast_line", "forecast", "stl.baseline", "isValid(datum.stl.baseline)", ESTIMATE),
];

/** @type {import("vega").Mark[]} */
const SHIFTS = [
  {
    type: "rule",
    name: "shift_lines",
    from: { data: "shifts" },
    encode: {
      update: {
        x: { scale: "x", field: "time" },
        y: { signal: "top" },
        y2: { signal: "bottom" },
        stroke: { value: COLOR.warning },
        strokeDash: { value: [3, 3] },
      },
    },
  },
  dots("shift_marks", "shifts", "value", {
    y: { signal: "top" },
    shape: { value: "diamond" },
    size: { value: 90 },
    fill: { value: COLOR.warning },
  }),
  {
    type: "text",
    name: "shift_labels",
    style: "guide-title",
    from: { data: "shifts" },
    encode: {
      update: {
        x: { scale: "x", field: "time", offset: 8 },
        y: { signal: "top + 13" },
        fontSize: { value: 11 },
        // Left out where it would run into the next label or off the panel.
        text: {
          signal:
            "scale('x', datum.next || picked[1]) - scale('x', datum.time) < 56 ? '' : format(datum.stl.level_shift, abs(datum.stl.level_shift) < 1000 ? '+.3~r' : '+.3~s')",
        },
      },
    },
  },
];

/** @type {import("vega").Mark[]} */
const SERIES = [
  {
    type: "area",
    name: "band",
    from: { data: "edges" },
    encode: {
      update: {
        ...at("lower"),
        y2: { scale: "y", field: "upper" },
        defined: { signal: "isValid(datum.lower)" },
        fill: { value: COLOR.model },
        fillOpacity: { value: 0.27 },
      },
    },
  },
  {
    type: "area",
    name: "impact",
    from: { data: "buckets" },
    encode: {
      update: {
        ...at("value"),
        y2: { scale: "y", field: "stl.expected" },
        defined: { signal: `${AROUND_AN_INCIDENT} && isValid(datum.value)` },
        fill: { value: COLOR.neutral },
        fillOpacity: { value: 0.25 },
      },
    },
  },
  line("expected_line", "buckets", "stl.expected", AROUND_AN_INCIDENT, ESTIMATE),
  line("value_line", "buckets", "value", "isValid(datum.value)", {
    stroke: { value: COLOR.value },
    strokeWidth: { signal: "lineWidth" },
  }),
  dots("lone_values", "lone", "value", { size: { value: 16 }, fill: { value: COLOR.value } }),
  dots("anomaly_marks", "anomalies", "value", {
    size: { signal: "datum.incident ? 20 : 48" },
    fill: { value: COLOR.anomaly },
  }),
];

/** @param {string} side */
const edge = (side) => `datum.incident ? null : isValid(datum.stl.${side}) ? datum.stl.${side} : datum.stl.baseline`;

/** @param {import("./search.mjs").Target} target */
export function band(target) {
  const { data, signals, x } = timeline(target, 54);
  const { capacity } = target;
  return panel("The value against its expected band, with incidents, anomalies and the forecast", {
    data: [
      ...data,
      LABELLED,
      ...(capacity ? capacityData(capacity) : []),
      { name: "key", values: KEY, transform: [{ type: "filter", expr: "datum.x + datum.room <= width" }] },
      {
        name: "edges",
        source: "buckets",
        // In an incident the band follows the fit and is not what was expected. Under `direction` it has one edge.
        transform: formulas({ lower: edge("lower"), upper: edge("upper") }),
      },
      {
        name: "heights",
        source: "edges",
        transform: [{ type: "fold", fields: ["value", "lower", "upper", "stl.expected"], as: ["of", "height"] }],
      },
      { name: "forecast", source: "buckets", transform: [{ type: "filter", expr: "datum.ahead" }] },
      { name: "lone", source: "buckets", transform: [{ type: "filter", expr: "datum.alone" }] },
    ],
    signals: [
      ...signals,
      { name: "ends", update: "extent(pluck(data('heights'), 'height'))" },
      { name: "horizon", update: "length(data('forecast')) ? scale('x', data('forecast')[0].time) : width" },
    ],
    scales: [
      x,
      {
        name: "y",
        domain: { signal: capacity ? `[min(ends[0], ${capacity.limit}), max(ends[1], ${capacity.limit})]` : "ends" },
        range: { signal: "[bottom, top]" },
        zero: false,
        padding: 10,
      },
    ],
    marks: [
      TIME_AXIS,
      { type: "group", axes: [valueAxis("max(2, (bottom - top) / 50)")] },
      ...FORECAST,
      SHADING,
      LABELS,
      ...SHIFTS,
      ...SERIES,
      ...(capacity ? capacityMarks(capacity) : []),
      ...LEGEND,
      ...POINTER,
    ],
  });
}
