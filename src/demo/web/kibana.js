// Stands in for what Kibana does to a Vega specification before it draws it, after es_query_parser.ts and
// vega_parser.ts in Kibana's source. It refuses what Kibana refuses, and also the tokens that it does not implement.

/**
 * @typedef {null | boolean | number | string | Json[] | JsonObject} Json
 * @typedef {{ [key: string]: Json | undefined }} JsonObject
 * @typedef {object} Context The state of the time picker, the query bar and the filters.
 * @property {number} min
 * @property {number} max
 * @property {Record<"must" | "filter" | "must_not", Json[]>} bool
 */

const SECONDS = new Map(
  Object.entries({ week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 }).flatMap(([unit, seconds]) => [
    [unit, seconds],
    [unit.charAt(0), seconds],
  ]),
);

/**
 * @param {unknown} value
 * @returns {value is JsonObject}
 */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * @param {JsonObject} token
 * @param {Context} context
 */
function timeBound({ "%timefilter%": edge, shift, unit }, context) {
  if (edge !== "min" && edge !== "max") {
    throw new Error(`%timefilter% must be "min" or "max" here but is ${JSON.stringify(edge)}`);
  }
  if (!shift) {
    return context[edge];
  }
  const seconds = SECONDS.get(String(unit || "day"));
  if (typeof shift !== "number" || seconds === undefined) {
    throw new Error(`%timefilter% cannot shift by ${JSON.stringify(shift)} of the unit ${JSON.stringify(unit)}`);
  }
  return context[edge] + shift * seconds * 1000;
}

/**
 * Time tokens are replaced only as the value of a property, and clause tokens only as elements of a query's arrays.
 * @param {Json} node
 * @param {Context} context
 * @param {boolean} inQuery
 * @returns {Json}
 */
function expand(node, context, inQuery) {
  if (Array.isArray(node)) {
    return node.flatMap((item) => {
      const clause = Object.entries(context.bool).find(([name]) => item === `%dashboard_context-${name}_clause%`);
      return inQuery && clause ? clause[1] : [expand(item, context, inQuery)];
    });
  }
  if (!isObject(node)) {
    return node;
  }
  return Object.fromEntries(
    Object.entries(node).map(([key, value = null]) => {
      if (isObject(value) && "%autointerval%" in value) {
        throw new Error("the stand-in does not implement %autointerval%");
      }
      return [
        key,
        isObject(value) && "%timefilter%" in value ? timeBound(value, context) : expand(value, context, inQuery),
      ];
    }),
  );
}

/**
 * The search that Kibana sends for a data source's `url`.
 * @param {JsonObject} url
 * @param {Context} context
 */
export function searchFor({ index, body = {}, ...others }, context) {
  if (!isObject(body)) {
    throw new Error("url.body must be an object");
  }
  if (body.query !== undefined && ("%context%" in others || "%timefield%" in others)) {
    throw new Error("url.%context% and url.%timefield% must not be used when url.body.query is set");
  }
  if (Object.keys(others).length > 0) {
    throw new Error(`the stand-in does not implement url.${Object.keys(others)[0]}`);
  }
  const { query, aggs } = body;
  return {
    index: String(index),
    body: {
      ...body,
      ...(query && { query: expand(query, context, true) }),
      ...(aggs && { aggs: expand(aggs, context, false) }),
    },
  };
}

/** The colours of Kibana's default theme. */
const THEMES = {
  light: { grid: "#e3e8f2", title: "#1d2a3e", label: "#516381" },
  dark: { grid: "#2b394f", title: "#cad3e2", label: "#8e9fbc" },
};

/** Kibana paints a mark in this colour unless the specification chooses another. */
export const MARK_COLOR = "#16c5c0";

/**
 * What Kibana adds to a specification's `config`.
 * @param {keyof typeof THEMES} theme
 * @returns {import("vega").Config}
 */
function defaults(theme) {
  const { grid, title, label } = THEMES[theme];
  const [filled, stroked] = [{ fill: MARK_COLOR }, { stroke: MARK_COLOR }];
  return {
    background: "transparent",
    ...Object.fromEntries(["arc", "rect", "symbol", "trail"].map((mark) => [mark, filled])),
    ...Object.fromEntries(["line", "path", "rule", "shape"].map((mark) => [mark, stroked])),
    area: { ...filled, fillOpacity: 0.3 },
    style: { "guide-label": { fill: label }, "guide-title": { fill: title } },
    axis: { gridColor: grid, tickColor: grid, domainColor: grid, titleFontWeight: 500 },
  };
}

/**
 * Runs a specification's searches, and returns what Vega gets in its place.
 * @param {string} text
 * @param {Context} context
 * @param {keyof typeof THEMES} theme
 * @param {(search: ReturnType<typeof searchFor>) => Promise<Json>} send
 * @returns {Promise<{ spec: import("vega").Spec, defaults: import("vega").Config, renderer: "svg" | "canvas" }>}
 */
export async function prepare(text, context, theme, send) {
  const spec = JSON.parse(text);
  if (!/^https:\/\/vega\.github\.io\/schema\/vega\/v5[.\d]*\.json$/.test(spec.$schema)) {
    throw new Error(`$schema must name Vega 5, which every supported Kibana reads, but is ${spec.$schema}`);
  }
  if (spec.width || spec.height) {
    throw new Error("width and height are ignored, with a warning, when the panel resizes");
  }
  for (const source of spec.data ?? []) {
    if (typeof source.url === "string") {
      throw new Error("external URLs are not enabled");
    }
    if (isObject(source.url)) {
      if (source.values !== undefined || source.source !== undefined) {
        throw new Error("data must not have more than one of url, values and source");
      }
      source.values = await send(searchFor(source.url, context));
      delete source.url;
    }
  }
  const { kibana, ...config } = spec.config ?? {};
  return {
    spec: { ...spec, config, width: "container", height: "container" },
    defaults: defaults(theme),
    renderer: kibana?.renderer === "svg" ? "svg" : "canvas",
  };
}
