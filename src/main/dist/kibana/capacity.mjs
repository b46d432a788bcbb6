// The limit of a metric such as a disk's use, and the date on which the forecast reaches it.

import { brief, COLOR, formulas } from "./frame.mjs";

/**
 * An expression for a time to the hour, which is all that such a forecast can tell.
 * @param {string} key
 */
const date = (key) => `timeFormat(${key}, '%a %-d %b, %H:00')`;

/**
 * An expression for a summary's `capacity` in words.
 * @param {import("./search.mjs").Capacity} capacity
 * @param {string} summary
 */
export function outlook({ days }, summary) {
  const [key, earliest] = [`${summary}.capacity.key`, `${summary}.capacity.earliest_key`];
  return [
    `(${summary}.status !== 'ok' ? 'too little data for a forecast'`,
    `: ${summary}.capacity.alert && ${key} <= ${summary}.latest.key ? 'reached'`,
    `: (${summary}.capacity.alert ? 'due ' + ${date(key)} : 'not due within ${days} d')`,
    `+ (isValid(${earliest}) ? ' (at the earliest ' + ${date(earliest)} + ')' : ''))`,
  ].join(" ");
}

/**
 * The date comes from the finest size that has one and covers the range, so it holds still when 5-minute buckets are drawn.
 * @param {import("./search.mjs").Capacity} capacity
 * @returns {import("vega").Data[]}
 */
export const capacityData = (capacity) => [
  {
    name: "outlooks",
    source: "sizes",
    transform: [
      { type: "filter", expr: "datum.size.summary.capacity" },
      { type: "window", ops: ["row_number"], as: ["rank"] },
      { type: "filter", expr: "datum.rank === 1" },
      ...formulas({
        limit: `${capacity.limit}`,
        time: "datum.size.summary.capacity.key",
        text: `'Limit ' + ${brief("datum.limit")} + ': ' + ${outlook(capacity, "datum.size.summary")}`,
      }),
    ],
  },
  {
    name: "due",
    source: "outlooks",
    transform: [{ type: "filter", expr: "isValid(datum.time) && inrange(datum.time, picked)" }],
  },
];

const LEVEL = "scale('y', datum.limit)";

/**
 * @param {import("./search.mjs").Capacity} capacity
 * @returns {import("vega").Mark[]}
 */
export const capacityMarks = ({ side }) => [
  {
    type: "rule",
    name: "limit_line",
    from: { data: "outlooks" },
    encode: {
      update: {
        x: { signal: "left" },
        x2: { signal: "width" },
        y: { scale: "y", field: "limit" },
        stroke: { value: COLOR.anomaly },
        strokeDash: { value: [6, 3] },
      },
    },
  },
  {
    type: "rule",
    name: "due_line",
    from: { data: "due" },
    encode: {
      update: {
        x: { scale: "x", field: "time" },
        y: { signal: "top" },
        y2: { signal: "bottom" },
        stroke: { value: COLOR.anomaly },
      },
    },
  },
  {
    type: "text",
    name: "limit_label",
    style: "guide-title",
    from: { data: "outlooks" },
    encode: {
      update: {
        x: { signal: "left + 6" },
        // Beyond the limit, where the line of values is not, if there is room.
        y: { signal: `${LEVEL} + (${side === "max" ? `${LEVEL} - top > 18` : `bottom - ${LEVEL} < 18`} ? -6 : 15)` },
        fontSize: { value: 12 },
        limit: { signal: "width - left - 6" },
        text: { field: "text" },
      },
    },
  },
];
