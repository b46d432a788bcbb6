// Indices for the browser tests beside the demo's, and dashboards for them.

import assert from "node:assert/strict";
import { HOUR, SETUP } from "./browser.js";
import { dashboardCommand } from "./command.js";

export const MIDNIGHT = Date.UTC(2024, 5, 1);

/** @typedef {[time: number, service: string, value: number]} Reading */

/** @type {(time: number, service: string, value: number) => Reading} */
export const reading = (time, service, value) => [time, service, value];

/**
 * @param {string} method
 * @param {string} path
 * @param {string} [body]
 */
export async function call(method, path, body) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`${SETUP.node}/${path}`, { method, headers, body });
  const text = await response.text();
  assert.ok(response.ok && !JSON.parse(text).errors, text);
  return JSON.parse(text);
}

/**
 * Creates an index with the date `at`, the number `load.p"50` and the keyword `service.name`.
 * @param {string} index
 * @param {Reading[]} readings
 */
export async function load(index, readings) {
  const properties = { at: { type: "date" }, 'load.p"50': { type: "double" }, "service.name": { type: "keyword" } };
  await call("PUT", index, JSON.stringify({ settings: { number_of_replicas: 0 }, mappings: { properties } }));
  await add(
    index,
    readings.map(([at, service, value]) => ({ at, "service.name": service, 'load.p"50': value })),
  );
}

/**
 * @param {string} index
 * @param {object[]} documents
 */
export const add = (index, documents) =>
  call(
    "PUT",
    `${index}/_bulk?refresh&filter_path=errors`,
    documents.map((document) => `{"create":{}}\n${JSON.stringify(document)}\n`).join(""),
  );

/**
 * The dashboard for an index that `load` made.
 * @param {string} index
 * @param {string[]} options
 */
export function retargeted(index, ...options) {
  const field = options.some((option) => /^--aggregation=(share|count)$/.test(option)) ? [] : ['--field=load.p"50'];
  const common = ["--group=service.name", "--time-field=at", "--time-zone=Asia/Tokyo"];
  const { stdout, stderr } = dashboardCommand(`--index=${index}`, ...field, ...common, ...options);
  assert.equal(stderr, "");
  return stdout;
}

/**
 * Hourly readings up to MIDNIGHT, newest first, with a daily and a weekly cycle and the same irregular noise in every run.
 * @param {string} service
 * @param {number} hours
 */
export const hourly = (service, hours) =>
  Array.from({ length: hours }, (_, age) =>
    reading(
      MIDNIGHT - (age + 1) * HOUR,
      service,
      900 +
        200 * Math.sin((Math.PI * age) / 12) +
        90 * Math.sin((Math.PI * age) / 84) -
        age / 20 +
        25 * Math.sin(age * age),
    ),
  );
