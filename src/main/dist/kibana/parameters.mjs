// Reads the options that become parameters of the plugin's aggregations.

import { DAY, MINUTE } from "./search.mjs";

const UNITS = new Map(Object.entries({ m: MINUTE, h: 60 * MINUTE, d: DAY, w: 7 * DAY }));

/** Two such cycles of five-minute buckets, beside the other sizes, stay within search.max_buckets. */
const LONGEST_PERIOD = 90 * DAY;

/**
 * @param {string} text `auto`, or periods with commas between them.
 * @returns {import("./search.mjs").Period[]}
 */
export function periods(text) {
  if (text.trim().toLowerCase() === "auto") {
    return [];
  }
  return text.split(",").map((part) => {
    const name = part.trim();
    const [, count, unit = ""] = /^(\d+)(m|[hdwHDW])$/.exec(name) ?? [];
    const length = name === "1M" ? 31 * DAY : Number(count) * (UNITS.get(unit.toLowerCase()) ?? Number.NaN);
    if (!(length >= 10 * MINUTE && length <= LONGEST_PERIOD && length % (5 * MINUTE) === 0)) {
      throw new Error(
        `--period must be auto, 1M for a month, or a multiple of 5m from 10m to 90d, such as 1d, but has [${name}]`,
      );
    }
    return { name, length };
  });
}

/**
 * @param {string} option
 * @param {string} text
 */
function ends(option, text) {
  const parts = text.split("..").map((part) => part.trim());
  if (parts.length !== 2 || !parts.some(Boolean) || text.includes("...")) {
    throw new Error(`${option} takes two ends with .. between them, of which one may be left out, but is [${text}]`);
  }
  return parts.map((part) => part || undefined);
}

/** @param {string} text `none`, or such as `0..100`. */
export function bounds(text) {
  if (text.trim().toLowerCase() === "none") {
    return "none";
  }
  const [min, max] = ends("--bounds", text).map((end) => {
    if (end !== undefined && !(/^[-+]?\d*\.?\d+(e[-+]?\d+)?$/i.test(end) && Number.isFinite(Number(end)))) {
      throw new Error(`--bounds takes numbers such as 0.5 but has [${end}]`);
    }
    return end === undefined ? undefined : Number(end);
  });
  if (min !== undefined && max !== undefined && min >= max) {
    throw new Error(`--bounds must have its minimum below its maximum but is [${text}]`);
  }
  return { min, max };
}

/** @param {string} text Such as `2026-12-24..2026-12-27`. Elasticsearch reads the dates. */
export function excluded(text) {
  const [from, to] = ends("--exclude", text);
  return { from, to };
}
