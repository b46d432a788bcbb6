// What every panel has around its chart: a caption, and a sentence that replaces the chart when there is none to draw.

/** Mid-tones, which read on light and dark backgrounds. Text and grid lines take Kibana's own colours. */
export const COLOR = {
  value: "#3b82e6",
  model: "#14a39a",
  season: "#9170d8",
  neutral: "#8492a8",
  anomaly: "#ea4b45",
  warning: "#dd8a0a",
};

export const FONT = "Inter, system-ui, sans-serif";

/**
 * An expression that prints a number briefly.
 * @param {string} value
 */
export const brief = (value) => `(isValid(${value}) ? format(${value}, abs(${value}) >= 1000 ? ',.0f' : '.4~g') : '–')`;

/** An expression for what the caption must add when Elasticsearch answered from only part of the data. */
const INCOMPLETE =
  "(data('response')[0].timed_out || data('response')[0]._shards.failed ? 'Incomplete: some shards did not answer · ' : '')";

/**
 * A whole Vega specification. The parts define two signals: `caption`, and `message`, which is null or lines of text.
 * @param {string} description
 * @param {import("vega").Spec} parts
 * @returns {import("vega").Spec}
 */
export function panel(description, { marks = [], ...parts }) {
  const config = {
    // Kibana leaves an SVG inline, where the line's descent makes it overflow and brings up scrollbars.
    kibana: { renderer: "canvas" },
    style: { "guide-label": { font: FONT }, "guide-title": { font: FONT } },
    axis: { labelFontSize: 11, labelPadding: 5, domain: false, ticks: false },
  };
  return {
    $schema: "https://vega.github.io/schema/vega/v5.json",
    description,
    autosize: { type: "fit", contains: "padding" },
    // Vega ignores a new size that equals the old one less the padding, and the panel then scrolls. Kibana's sizes are
    // whole pixels, so with half a pixel here that cannot happen.
    padding: { left: 8, top: 8, right: 7.5, bottom: 7.5 },
    config,
    ...parts,
    // Kibana sets the size only after Vega has made the view, which needs numbers to start with.
    signals: [{ name: "width", value: 600 }, { name: "height", value: 300 }, ...(parts.signals ?? [])],
    marks: [
      { type: "group", name: "chart", from: { data: "drawable" }, marks },
      {
        type: "text",
        name: "caption_text",
        style: "guide-label",
        encode: {
          update: {
            x: { value: 0 },
            y: { value: 11 },
            fontSize: { value: 12 },
            limit: { signal: "width" },
            text: { signal: `${INCOMPLETE} + (message ? '' : caption)` },
          },
        },
      },
      {
        type: "text",
        name: "message_text",
        style: "guide-title",
        encode: {
          update: {
            x: { signal: "width / 2" },
            y: { signal: "height / 2 - 10" },
            align: { value: "center" },
            fontSize: { value: 13 },
            fontWeight: { value: "normal" },
            lineHeight: { value: 20 },
            limit: { signal: "width" },
            text: { signal: "message || ''" },
          },
        },
      },
    ],
    data: [
      ...(parts.data ?? []),
      { name: "drawable", values: [{}], transform: [{ type: "filter", expr: "!message" }] },
    ],
  };
}

/**
 * Vega formulas, in order, from field names and their expressions.
 * @param {Record<string, string>} fields
 * @returns {import("vega").Transforms[]}
 */
export const formulas = (fields) => Object.entries(fields).map(([as, expr]) => ({ type: "formula", as, expr }));

/**
 * Vega signals from their names and expressions.
 * @param {Record<string, string>} expressions
 * @returns {import("vega").Signal[]}
 */
export const signals = (expressions) => Object.entries(expressions).map(([name, update]) => ({ name, update }));
