// Reads the options that become parameters of the plugin's aggregations.

import { DAY, MINUTE } from "./search.mjs";

const AGGREGATIONS = ["avg", "min", "max", "sum", "value_count", "count", "rate", "percentile", "share"];

/** What the dashboard sets itself, or has an option for. */
const TAKEN = {
  series: "field metric percent filter time_field fixed_interval calendar_interval time_zone offset extended_bounds",
  summary: "buckets_path buckets size recent partial_buckets period capacity",
};

const UNITS = new Map(Object.entries({ m: MINUTE, h: 60 * MINUTE, d: DAY, w: 7 * DAY }));

/** Two such cycles of hourly buckets, for a thousand groups, stay within the plugin's limits. */
const LONGEST_PERIOD = 90 * DAY;

/** A longer forecast, with some history before it, is too long a range for hourly buckets. */
const MOST_DAYS_AHEAD = 60;

/**
 * @param {{ aggregation?: string, field?: string, percent?: string, filter?: string }} options
 * @returns {import("./search.mjs").Metric}
 */
export function metric({ aggregation, field, percent, filter }) {
  if (aggregation !== undefined && !AGGREGATIONS.includes(aggregation)) {
    throw new Error(`--aggregation must be one of ${AGGREGATIONS.join(", ")} but is [${aggregation}]`);
  }
  if ((aggregation === "percentile") !== (percent !== undefined)) {
    throw new Error("--aggregation percentile and --percent go together: give both or neither");
  }
  if ((aggregation === "share") !== (filter !== undefined)) {
    throw new Error("--aggregation share and --filter go together: give both or neither");
  }
  if (field !== undefined && (aggregation === "share" || aggregation === "count")) {
    throw new Error(`--aggregation ${aggregation} counts documents, so leave --field out`);
  }
  if (filter !== undefined) {
    const query = filter.trim().startsWith("{") ? object("--filter", filter) : { query_string: { query: filter } };
    return { name: `share(${filter})`, aggregation, parameters: { metric: "share", filter: query } };
  }
  if (aggregation === "count") {
    return { name: "count", aggregation, parameters: { metric: "count" } };
  }
  field ??= "cpu";
  if (percent !== undefined) {
    const rank = number("--percent", percent.trim());
    if (rank <= 1 || rank > 100) {
      throw new Error(`--percent must be above 1 and at most 100, such as 99 and not 0.99, but is [${percent}]`);
    }
    return { name: `p${rank}(${field})`, aggregation, parameters: { field, metric: "percentile", percent: rank } };
  }
  // Left unsaid, the plugin takes the rate of a field that is mapped as a counter, and the mean of any other.
  return {
    name: aggregation ? `${aggregation}(${field})` : field,
    aggregation,
    parameters: { field, metric: aggregation === "value_count" ? "count" : aggregation },
  };
}

/**
 * @param {string | undefined} text Such as `..90` or `10..`.
 * @param {string | undefined} within
 * @returns {import("./search.mjs").Capacity | undefined}
 */
export function capacity(text, within) {
  if (text === undefined) {
    if (within !== undefined) {
      throw new Error("--within needs --capacity");
    }
    return undefined;
  }
  const [, min, max] = /^(?:(.*[^.])\.\.|\.\.([^.].*))$/.exec(text.trim()) ?? [];
  const end = min ?? max;
  if (end === undefined) {
    throw new Error(`--capacity takes one limit, such as ..90 for an upper or 10.. for a lower one, but is [${text}]`);
  }
  const [, count, unit = ""] = /^(\d+)([dw])$/.exec((within ?? "14d").trim().toLowerCase()) ?? [];
  const days = (Number(count) * (UNITS.get(unit) ?? Number.NaN)) / DAY;
  if (!(days >= 1 && days <= MOST_DAYS_AHEAD)) {
    throw new Error(`--within must be whole days or weeks from 1d to ${MOST_DAYS_AHEAD}d but is [${within}]`);
  }
  return { side: min === undefined ? "max" : "min", limit: number("--capacity", end.trim()), days };
}

/**
 * Parameters that go to the plugin as they are, for it to check.
 * @param {keyof typeof TAKEN} option
 * @param {string | undefined} text
 * @param {string[]} given Those that other options have set.
 */
export function further(option, text, given = []) {
  const parameters = text === undefined ? {} : object(`--${option}`, text);
  const taken = [...TAKEN[option].split(" "), ...given].find((name) => name in parameters);
  if (taken) {
    throw new Error(`--${option} must not set [${taken}], which the dashboard or another option sets`);
  }
  return parameters;
}

/**
 * @param {string} option
 * @param {string} text
 * @returns {Record<string, unknown>}
 */
function object(option, text) {
  try {
    if (text.trim().startsWith("{")) {
      return JSON.parse(text);
    }
  } catch {
    // Told below, with the option's name.
  }
  throw new Error(`${option} must be a JSON object, with its names in double quotes, but is [${text}]`);
}

/**
 * @param {string} option
 * @param {string} text
 */
function number(option, text) {
  if (!(/^[-+]?\d*\.?\d+(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)))) {
    throw new Error(`${option} takes numbers such as 0.5 but has [${text}]`);
  }
  return Number(text);
}

/**
 * The zone as Elasticsearch spells it, which minds the case of its letters where JavaScript does not.
 * @param {string} name
 */
export function timeZone(name) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    throw new Error(`--time-zone must be a name such as Europe/Berlin but is [${name}]`);
  }
}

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
  const [min, max] = ends("--bounds", text).map((end) => (end === undefined ? undefined : number("--bounds", end)));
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
