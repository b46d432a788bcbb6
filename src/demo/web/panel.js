// Draws one Vega panel the way Kibana does: with the expression interpreter, at the size of its container.

import { Handler } from "vega-tooltip";
import { prepare } from "./kibana.js";

/** Kibana bundles one of these, depending on its release. */
const LIBRARIES = {
  5: ["/lib/vega5/build/vega.min.js", "/lib/vega-interpreter1/build/vega-interpreter.module.js"],
  6: ["/lib/vega/build/vega.min.js", "/lib/vega-interpreter/build/vega-interpreter.js"],
};

/**
 * @typedef {object} Runtime
 * @property {typeof import("vega")} vega
 * @property {typeof import("vega-interpreter").expressionInterpreter} interpreter
 */

/**
 * @param {keyof typeof LIBRARIES} version
 * @param {(query: import("./kibana.js").JsonObject) => void} addFilter
 * @returns {Promise<Runtime>}
 */
export async function loadVega(version, addFilter) {
  const [, { expressionInterpreter }] = await Promise.all(LIBRARIES[version].map((path) => import(path)));
  const vega = Reflect.get(globalThis, "vega");
  vega.expressionFunction("kibanaAddFilter", addFilter);
  return { vega, interpreter: expressionInterpreter };
}

/** @param {ReturnType<typeof import("./kibana.js").searchFor>} search */
async function send({ index, body }) {
  const response = await fetch(`/search/${index}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
  if (!response.ok) {
    throw new Error(`The search failed with HTTP ${response.status}: ${await response.text()}`);
  }
  return response.json();
}

/**
 * @param {Runtime} runtime
 * @param {HTMLElement} container
 * @param {string} text The specification.
 * @param {import("./kibana.js").Context} context
 * @param {"light" | "dark"} theme
 */
export async function draw({ vega, interpreter }, container, text, context, theme) {
  const { spec, defaults, renderer } = await prepare(text, context, theme, send);
  const view = new vega.View(vega.parse(spec, defaults, { ast: true }), {
    expr: interpreter,
    renderer,
    logLevel: vega.Warn,
    tooltip: new Handler({ theme }).call,
  });
  const fit = () => view.width(container.clientWidth - 1).height(container.clientHeight - 1);
  await fit().initialize(container).hover().runAsync();
  new ResizeObserver(() => fit().runAsync()).observe(container);
}
