// The demo's page: the shipped dashboard or one for the disks, laid out on Kibana's grid. Its whole state is in the address.

import { draw, loadVega } from "./panel.js";

/** @typedef {{ id: string, type: string, attributes: Record<string, string>, references: Record<string, string>[] }} SavedObject */

const HOURS = { h: 1, d: 24 };
const state = new URLSearchParams(location.search);

/** @param {Record<string, string>} changes An empty value removes the parameter. */
function addressWith(changes) {
  const entries = Object.entries({ ...Object.fromEntries(state), ...changes });
  return `/?${new URLSearchParams(entries.filter(([, value]) => value))}`;
}

/**
 * @template {"a" | "div" | "form" | "h1" | "h2" | "input" | "pre" | "section"} Tag
 * @param {string | HTMLElement} parent An element, or a selector for one.
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 */
function add(parent, tag, properties) {
  const element = Object.assign(document.createElement(tag), properties);
  (typeof parent === "string" ? document.querySelector(parent) : parent)?.append(element);
  return element;
}

/**
 * @param {string} text A date, or `now` with an offset such as `-3d`.
 * @param {number} now
 */
function instant(text, now) {
  const relative = /^now(?:([+-]\d+)([hd]))?$/.exec(text);
  const time = relative
    ? now + Number(relative[1] ?? 0) * HOURS[relative[2] === "d" ? "d" : "h"] * 3_600_000
    : Date.parse(text);
  if (Number.isNaN(time)) {
    throw new Error(`[${text}] is neither a date nor a time such as now-3d`);
  }
  return time;
}

/** @param {"light" | "dark"} theme */
function addControls(theme) {
  const form = add("#controls", "form");
  add(form, "input", {
    name: "query",
    type: "search",
    placeholder: "Query, such as host:search*",
    ariaLabel: "Query",
    value: state.get("query") ?? "",
  });
  for (const [name, value] of [...state].filter(([name]) => name !== "query")) {
    add(form, "input", { type: "hidden", name, value });
  }
  if (state.has("filter")) {
    const [field, value] = Object.entries(JSON.parse(state.get("filter") ?? "").match_phrase)[0] ?? [];
    add("#controls", "a", {
      className: "pill",
      textContent: `${field}: ${value} ×`,
      href: addressWith({ filter: "" }),
    });
  }
  for (const [textContent, metric] of Object.entries({ CPU: "", Disk: "disk" })) {
    const ariaCurrent = String(metric === (state.get("metric") ?? ""));
    add("#controls", "a", { textContent, ariaCurrent, href: addressWith({ metric, from: "", to: "" }) });
  }
  const ranges = {
    "1 hour": "now-1h",
    "1 day": "now-1d",
    "With forecast": "",
    "2 weeks": "now-14d",
    Quarter: "now-90d",
  };
  for (const [textContent, from] of Object.entries(ranges)) {
    const ariaCurrent = String(from === (state.get("from") ?? ""));
    add("#controls", "a", { textContent, ariaCurrent, href: addressWith({ from, to: from && "now" }) });
  }
  const other = theme === "dark" ? "light" : "dark";
  add("#controls", "a", { textContent: `Use ${other} theme`, href: addressWith({ theme: other }) });
}

/**
 * @param {SavedObject} dashboard
 * @returns {import("./kibana.js").Context}
 */
function contextOf({ attributes }) {
  const now = Date.now();
  const [query, filter] = [state.get("query"), state.get("filter")];
  return {
    min: instant(state.get("from") ?? attributes.timeFrom ?? "", now),
    max: instant(state.get("to") ?? attributes.timeTo ?? "", now),
    bool: {
      must: query ? [{ query_string: { query } }] : [],
      filter: filter ? [JSON.parse(filter)] : [],
      must_not: [],
    },
  };
}

/**
 * @param {string | HTMLElement} parent
 * @param {unknown} error
 */
function report(parent, error) {
  add(parent, "pre", { role: "alert", textContent: error instanceof Error ? error.message : String(error) });
}

async function show() {
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (state.get("theme") ?? preferred) === "dark" ? "dark" : "light";
  document.documentElement.dataset.theme = theme;

  const file = state.get("metric") === "disk" ? "disk.ndjson" : "robust-stl.ndjson";
  const lines = (await (await fetch(`/${file}`)).text()).trim().split("\n");
  /** @type {SavedObject[]} */
  const objects = lines.map((line) => JSON.parse(line));
  const dashboard = objects.find(({ type }) => type === "dashboard");
  if (!dashboard) {
    throw new Error(`${file} holds no dashboard`);
  }
  add("#title", "h1", { textContent: dashboard.attributes.title });
  addControls(theme);

  const context = contextOf(dashboard);
  const runtime = await loadVega(state.get("vega") ?? "6.4", (filter) =>
    location.assign(addressWith({ filter: JSON.stringify(filter) })),
  );
  /** @type {{ title: string, panelIndex: string, panelRefName: string, gridData: Record<"x" | "y" | "w" | "h", number> }[]} */
  const panels = JSON.parse(dashboard.attributes.panelsJSON ?? "");
  const drawings = panels.map(({ title, panelIndex, panelRefName, gridData: { x, y, w, h } }) => {
    const section = add("main", "section", { id: panelIndex });
    section.style.gridArea = `${y + 1} / ${x + 1} / span ${h} / span ${w}`;
    add(section, "h2", { textContent: title });
    const container = add(section, "div", { className: "wrapper" });
    const reference = dashboard.references.find(({ name }) => name === `${panelIndex}:${panelRefName}`);
    const { params } = JSON.parse(objects.find(({ id }) => id === reference?.id)?.attributes.visState ?? "");
    return draw(runtime, container, params.spec, context, theme).catch((error) => report(container, error));
  });
  await Promise.all(drawings);
}

await show().catch((error) => report("body", error));
document.body.ariaBusy = "false";
