// The dashboard, its panels and a data view, as Kibana's saved objects.

import { createHash } from "node:crypto";
import { band } from "./band.mjs";
import { decomposition } from "./decomposition.mjs";
import { ranking } from "./ranking.mjs";

/** Positions are on Kibana's grid, which is 48 columns wide. */
const PANELS = [
  { name: "band", title: "Value and expected range", spec: band, grid: { x: 0, y: 0, w: 36, h: 13 } },
  { name: "ranking", title: "Most severe now", spec: ranking, grid: { x: 36, y: 0, w: 12, h: 13 } },
  { name: "decomposition", title: "Decomposition", spec: decomposition, grid: { x: 0, y: 13, w: 48, h: 19 } },
];

/** The formats that Kibana's own sample data is stored in. Kibana migrates them on import, and refuses newer ones. */
const FORMAT = { "index-pattern": "7.11.0", visualization: "8.0.0", dashboard: "8.7.0" };

const NO_QUERY = { searchSourceJSON: JSON.stringify({ query: { query: "", language: "kuery" }, filter: [] }) };

/**
 * @param {keyof typeof FORMAT} type
 * @param {string} id
 * @param {object} attributes
 * @param {object[]} references
 */
const savedObject = (type, id, attributes, references = []) => ({
  type,
  id,
  attributes,
  references,
  coreMigrationVersion: "8.8.0",
  typeMigrationVersion: FORMAT[type],
  managed: false,
});

/**
 * The content of an .ndjson file for Kibana to import.
 * @param {import("./search.mjs").Target} target
 */
export function savedObjects(target) {
  const { name, aggregation } = target.metric;
  const metric = `${name} in ${target.index}`;
  // Dashboards for different metrics stand side by side, and a second import for one metric replaces the first.
  const identity = aggregation ? metric : `avg(${name}) in ${target.index}`;
  const id = `robust-stl-${createHash("sha256").update(identity).digest("hex").slice(0, 8)}`;

  // The query bar, the filters and a click on a host need a data view.
  const dataView = savedObject("index-pattern", `${id}-data`, {
    title: target.index,
    name: `RobustSTL: ${metric}`,
    timeFieldName: target.timeField,
  });
  const visualizations = PANELS.map((panel) => {
    const title = `${panel.title}: ${metric}`;
    const spec = panel.spec(target);
    return savedObject("visualization", `${id}-${panel.name}`, {
      title,
      description: spec.description,
      visState: JSON.stringify({ title, type: "vega", aggs: [], params: { spec: JSON.stringify(spec, null, 2) } }),
      uiStateJSON: "{}",
      version: 1,
      kibanaSavedObjectMeta: NO_QUERY,
    });
  });
  const panels = PANELS.map(({ name, title, grid }) => ({
    version: "8.8.0",
    type: "visualization",
    title,
    panelIndex: name,
    panelRefName: `panel_${name}`,
    gridData: { ...grid, i: name },
    embeddableConfig: { enhancements: {} },
  }));
  const dashboard = savedObject(
    "dashboard",
    id,
    {
      title: `RobustSTL: ${metric}`,
      description: "Incidents, trend, season and forecast from the robust-stl plugin",
      panelsJSON: JSON.stringify(panels),
      optionsJSON: JSON.stringify({ useMargins: true, hidePanelTitles: false }),
      timeRestore: true,
      // Reaching past now is what shows the forecast.
      timeFrom: target.capacity ? "now-14d" : "now-66h",
      timeTo: target.capacity ? `now+${target.capacity.days}d` : "now+6h",
      refreshInterval: { pause: true, value: 300_000 },
      version: 1,
      kibanaSavedObjectMeta: NO_QUERY,
    },
    PANELS.map(({ name }) => ({ name: `${name}:panel_${name}`, type: "visualization", id: `${id}-${name}` })),
  );
  return [dataView, ...visualizations, dashboard].map((object) => `${JSON.stringify(object)}\n`).join("");
}
