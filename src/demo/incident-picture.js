// One incident's life: the demo's outage, as a watch that runs after every bucket would have seen it.

import assert from "node:assert/strict";
import { parse, View } from "vega";
import { COLOR, FONT } from "../main/dist/kibana/frame.mjs";

const STEP = 300_000;
const HOUR = 12 * STEP;
const INK = "#1d2a3e";

/**
 * @typedef {{ key: number, value: number, expected: number, lower: number, upper: number }} Bucket
 * @typedef {{ key: number, end_key: number, state: string, severity: number }} Incident
 * @typedef {{ incident: Incident, recent: { alert: boolean, recovered: boolean }, buckets: Bucket[] }} Summary
 */

/**
 * @param {string} address
 * @param {number} now
 * @returns {Promise<Summary>}
 */
async function summaryAt(address, now) {
  const filter = [{ term: { host: "search-1" } }, { range: { "@timestamp": { gte: now - 14 * 24 * HOUR, lt: now } } }];
  const aggs = {
    cpu: { robust_stl_series: { field: "cpu", fixed_interval: "5m" } },
    health: { robust_stl_summary: { buckets_path: "cpu", buckets: 144 } },
  };
  const body = JSON.stringify({ size: 0, query: { bool: { filter } }, aggs });
  const response = await fetch(`${address}/search/service-metrics`, { method: "POST", body });
  assert.ok(response.ok, await response.clone().text());
  return (await response.json()).aggregations.health;
}

/**
 * Replays the outage. The page and the all-clear are the times of the runs that gave them.
 * @param {string} address Of the demo's page.
 */
export async function life(address) {
  const { key, end_key } = (await summaryAt(address, Date.now())).incident;
  const end = end_key + 3 * HOUR;
  const [pages, allClears] = /** @type {[number[], number[]]} */ ([[], []]);
  for (let now = key; now <= end; now += STEP) {
    const { recent } = await summaryAt(address, now);
    pages.push(...(recent.alert ? [now] : []));
    allClears.push(...(recent.recovered ? [now] : []));
  }
  const [page = 0, allClear = 0] = [...pages, ...allClears];
  assert.deepEqual([pages.length, allClears.length], [1, 1], "an outage gives one page and one all-clear");
  const { incident, buckets } = await summaryAt(address, end);
  return { incident, buckets: buckets.filter((bucket) => bucket.key >= key - 3 * HOUR), page, allClear };
}

/**
 * The picture as SVG.
 * @param {Awaited<ReturnType<typeof life>>} life
 */
export function drawing({ incident, buckets, page, allClear }) {
  const { key, end_key, severity } = incident;
  const [first = assert.fail(), last = assert.fail()] = [buckets[0], buckets.at(-1)];
  const middle = buckets.find((bucket) => bucket.key >= (key + end_key) / 2) ?? assert.fail();
  const top = 1.3 * Math.max(...buckets.map(({ expected }) => expected));
  const [x, y] = [
    (/** @type {number} */ value) => ({ scale: "x", value }),
    (/** @type {number} */ value) => ({ scale: "y", value }),
  ];

  /** @type {(text: string | string[], time: number, height: object, color: string, align?: "left" | "center" | "right") => import("vega").Mark} */
  const note = (text, time, height, color, align = "center") => ({
    type: "text",
    encode: {
      enter: {
        x: { ...x(time), offset: { left: 6, center: 0, right: -6 }[align] },
        y: height,
        text: { signal: JSON.stringify(text) },
        align: { value: align },
        fill: { value: color },
      },
    },
  });
  /** @type {(from: number, to: number, color: string, text: string) => import("vega").Mark[]} */
  const state = (from, to, color, text) => [
    {
      type: "rect",
      encode: {
        enter: {
          x: x(from),
          x2: x(to),
          y: { value: -24 },
          y2: { value: -4 },
          fill: { value: color },
          fillOpacity: { value: 0.2 },
        },
      },
    },
    note(text, (from + to) / 2, { value: -9 }, INK),
  ];
  /** @type {(time: number, color: string, lines: string[]) => import("vega").Mark[]} */
  const message = (time, color, lines) => [
    {
      type: "rule",
      encode: {
        enter: {
          x: x(time),
          y: { value: -58 },
          y2: { signal: "height" },
          stroke: { value: color },
          strokeWidth: { value: 1.5 },
        },
      },
    },
    note(lines, time, { value: -48 }, color, "left"),
  ];
  /** @type {(field: string, look: import("vega").LineEncodeEntry) => import("vega").Mark} */
  const line = (field, look) => ({
    type: "line",
    from: { data: "buckets" },
    encode: {
      enter: { x: { scale: "x", field: "key" }, y: { scale: "y", field }, strokeWidth: { value: 1.8 }, ...look },
    },
  });
  /** @type {(time: number) => import("vega").Mark} */
  const dot = (time) => ({
    type: "symbol",
    encode: {
      enter: {
        x: x(time),
        y: y(buckets.find((bucket) => bucket.key === time)?.value ?? 0),
        size: { value: 60 },
        fill: { value: INK },
      },
    },
  });
  const back = buckets.find((bucket) => bucket.key === end_key) ?? assert.fail();

  /** @type {import("vega").Spec} */
  const spec = {
    width: 680,
    height: 190,
    padding: 12,
    background: "white",
    config: {
      text: { font: FONT, fontSize: 12, lineHeight: 15 },
      axis: {
        labelFont: FONT,
        labelFontSize: 11,
        labelColor: "#516381",
        titleFont: FONT,
        titleColor: "#516381",
        titleFontWeight: 400,
        domain: false,
        ticks: false,
        labelPadding: 6,
      },
    },
    data: [{ name: "buckets", values: buckets }],
    scales: [
      { name: "x", type: "utc", domain: [first.key, last.key], range: "width" },
      { name: "y", domain: [0, top], range: "height" },
    ],
    axes: [
      { orient: "bottom", scale: "x", format: "%H:%M", tickCount: 8 },
      { orient: "left", scale: "y", tickCount: 4, grid: true, gridColor: "#e3e8f2", title: "CPU, %" },
    ],
    marks: [
      {
        type: "rect",
        encode: {
          enter: {
            x: x(key),
            x2: x(end_key),
            y: { value: 0 },
            y2: { signal: "height" },
            fill: { value: COLOR.anomaly },
            fillOpacity: { value: 0.08 },
          },
        },
      },
      ...state(first.key, page, COLOR.neutral, "History: no incident"),
      ...state(page, allClear, COLOR.anomaly, `Open: severity reaches ${Math.round(severity)}`),
      ...state(allClear, last.key, COLOR.model, "Recovered"),
      line("expected", { stroke: { value: COLOR.model }, strokeDash: { value: [5, 3] } }),
      line("value", { stroke: { value: COLOR.value } }),
      ...message(page, "#c4302b", ["One page", "(recent.alert)"]),
      ...message(allClear, "#0b7a73", ["One all-clear", "(recent.recovered)"]),
      dot(key),
      dot(end_key),
      note(["First bucket", "(key)"], key, { ...y(middle.value), offset: -14 }, INK, "right"),
      note(["First bucket after it", "(end_key)"], end_key, { ...y(back.value), offset: 30 }, INK, "right"),
      note("Expected", middle.key, { ...y(middle.expected), offset: -12 }, "#0b7a73"),
      note("Value", middle.key, { ...y(middle.value), offset: -12 }, COLOR.value),
    ],
  };
  return new View(parse(spec), { renderer: "none" }).toSVG();
}
