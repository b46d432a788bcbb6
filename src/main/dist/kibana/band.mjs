// The value against the band of normal values, with anomalies, level shifts and the forecast.

import { COLOR, panel } from "./frame.mjs";
import { at, dots, line, POINTER, TIME_AXIS, valueAxis } from "./marks.mjs";
import { timeline } from "./timeline.mjs";

const KEY = [
  { label: "Value", color: COLOR.value, shape: "M-1.3,-0.2h2.6v0.4h-2.6z", opacity: 1, x: 0 },
  { label: "Expected", color: COLOR.model, shape: "square", opacity: 0.35, x: 62 },
  { label: "Anomaly", color: COLOR.anomaly, shape: "circle", opacity: 1, x: 146 },
  { label: "Level shift", color: COLOR.shift, shape: "diamond", opacity: 1, x: 227 },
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
      update: { x: { field: "x", offset: 16 }, y: { value: 32 }, fontSize: { value: 11 }, text: { field: "label" } },
    },
  },
];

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
        y: { signal: "top - 6" },
        align: { value: "center" },
        fontSize: { value: 11 },
        text: { signal: "width - horizon > 48 ? 'Forecast' : ''" },
      },
    },
  },
  line("forecast_line", "forecast", "stl.baseline", "isValid(datum.stl.baseline)", {
    stroke: { value: COLOR.model },
    strokeWidth: { value: 1.5 },
    strokeDash: { value: [4, 3] },
  }),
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
        stroke: { value: COLOR.shift },
        strokeDash: { value: [3, 3] },
      },
    },
  },
  dots("shift_marks", "shifts", "value", {
    y: { signal: "top" },
    shape: { value: "diamond" },
    size: { value: 90 },
    fill: { value: COLOR.shift },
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
    from: { data: "buckets" },
    encode: {
      update: {
        ...at("stl.lower"),
        y2: { scale: "y", field: "stl.upper" },
        defined: { signal: "isValid(datum.stl.lower) && isValid(datum.stl.upper)" },
        fill: { value: COLOR.model },
        fillOpacity: { value: 0.27 },
      },
    },
  },
  line("value_line", "buckets", "value", "isValid(datum.value)", {
    stroke: { value: COLOR.value },
    strokeWidth: { signal: "lineWidth" },
  }),
  dots("lone_values", "lone", "value", { size: { value: 16 }, fill: { value: COLOR.value } }),
  dots("anomaly_marks", "anomalies", "value", { size: { value: 48 }, fill: { value: COLOR.anomaly } }),
];

/** @param {import("./search.mjs").Target} target */
export function band(target) {
  const { data, signals, x } = timeline(target, 48);
  return panel("The value against its expected band, with anomalies, level shifts and the forecast", {
    data: [
      ...data,
      { name: "key", values: KEY },
      {
        name: "heights",
        source: "buckets",
        transform: [{ type: "fold", fields: ["value", "stl.lower", "stl.upper"], as: ["of", "height"] }],
      },
      { name: "forecast", source: "buckets", transform: [{ type: "filter", expr: "datum.ahead" }] },
      { name: "lone", source: "buckets", transform: [{ type: "filter", expr: "datum.alone" }] },
    ],
    signals: [
      ...signals,
      { name: "horizon", update: "length(data('forecast')) ? scale('x', data('forecast')[0].time) : width" },
    ],
    scales: [
      x,
      {
        name: "y",
        domain: { signal: "extent(pluck(data('heights'), 'height'))" },
        range: { signal: "[bottom, top]" },
        zero: false,
        padding: 10,
      },
    ],
    marks: [
      TIME_AXIS,
      { type: "group", axes: [valueAxis("max(2, (bottom - top) / 50)")] },
      ...FORECAST,
      ...SHIFTS,
      ...SERIES,
      ...LEGEND,
      ...POINTER,
    ],
  });
}
