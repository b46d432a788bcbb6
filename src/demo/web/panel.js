// Draws one Vega panel the way Kibana does: with the expression interpreter, at the size of its container.

import { Handler } from "vega-tooltip";
import { prepare } from "./kibana.js";

/** Kibana bundles one of these, depending on its release. */
const LIBRARIES = {
  5.33: ["/lib/vega5/build/vega.min.js", "/lib/vega-interpreter1/build/vega-interpreter.module.js"],
  6.2: ["/lib/vega62/build/vega.min.js", "/lib/vega-interpreter/build/vega-interpreter.js"],
  6.4: ["/lib/vega/build/vega.min.js", "/lib/vega-interpreter/build/vega-interpreter.js"],
};

/**
 * @typedef {object} Runtime
 * @property {typeof import("vega")} vega
 * @property {typeof import("vega-interpreter").expressionInterpreter} interpreter
 */

/**
 * @param {string} version
 * @param {(query: import("./kibana.js").JsonObject) => void} addFilter
 * @returns {Promise<Runtime>}
 */
export async function loadVega(version, addFilter) {
  const paths = new Map(Object.entries(LIBRARIES)).get(version);
  if (!paths) {
    throw new Error(`vega must be one of ${Object.keys(LIBRARIES).join(", ")} but is [${version}]`);
  }
  const [, { expressionInterpreter }] = await Promise.all(paths.map((path) => import(path)));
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
 * @param {HTMLElement} wrapper
 * @param {string} text The specification.
 * @param {import("./kibana.js").Context} context
 * @param {"light" | "dark"} theme
 */
export async function draw({ vega, interpreter }, wrapper, text, context, theme) {
  const { spec, defaults, renderer } = await prepare(text, context, theme, send);
  const view = new vega.View(vega.parse(spec, defaults, { ast: true }), {
    expr: interpreter,
    renderer,
    logLevel: vega.Warn,
    tooltip: new Handler({ theme }).call,
  });
  const container = nest(nest(wrapper, "vis"), "view");
  view.width(container.clientWidth - 1).height(container.clientHeight - 1);
  await view.initialize(container).hover().runAsync();
  // From here on Kibana gives the view all of the wrapper, with no pixel to spare.
  new ResizeObserver(() => {
    const { width, height } = wrapper.getBoundingClientRect();
    view.width(Math.floor(width)).height(Math.floor(height)).runAsync();
  }).observe(wrapper);
  // A canvas has no elements to inspect, so the console and the tests get the view.
  Object.assign(container, { view });
}

/**
 * @param {HTMLElement} parent
 * @param {string} className
 */
function nest(parent, className) {
  return parent.appendChild(Object.assign(document.createElement("div"), { className }));
}
