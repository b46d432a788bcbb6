import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { dashboardCommand, KIBANA } from "./command.js";

const SHIPPED = readFileSync(new URL("robust-stl.ndjson", KIBANA), "utf8");

/** @param {string} ndjson */
const parse = (ndjson) =>
  ndjson
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** @param {object} object */
const keys = (object) => Object.keys(object).sort().join(" ");

test("the shipped file is what the sources give", () => {
  assert.ok(dashboardCommand().stdout === SHIPPED, "run `npm run dashboard` in src/");
});

// The expectations are those of "[Logs] Visitors Map" and "[Logs] Web Traffic" in Kibana's sample data
// (home/server/services/sample_data/data_sets/logs/saved_objects.ts), and of its dashboardAttributesSchema.
test("visualizations have the shape of Kibana's own Vega visualizations", () => {
  const visualizations = parse(SHIPPED).filter(({ type }) => type === "visualization");
  assert.equal(visualizations.length, 3);
  for (const { attributes, coreMigrationVersion, typeMigrationVersion } of visualizations) {
    assert.deepEqual([coreMigrationVersion, typeMigrationVersion], ["8.8.0", "8.0.0"]);
    assert.equal(keys(attributes), "description kibanaSavedObjectMeta title uiStateJSON version visState");
    const { params, ...state } = JSON.parse(attributes.visState);
    assert.deepEqual(state, { title: attributes.title, type: "vega", aggs: [] });
    assert.equal(typeof params.spec, "string");
  }
});

test("the dashboard has the shape of Kibana's own, and every panel resolves", () => {
  const objects = parse(SHIPPED);
  const { attributes, references, coreMigrationVersion, typeMigrationVersion } = objects.at(-1);
  assert.deepEqual([coreMigrationVersion, typeMigrationVersion], ["8.8.0", "8.7.0"]);
  assert.equal(
    keys(attributes),
    "description kibanaSavedObjectMeta optionsJSON panelsJSON refreshInterval timeFrom timeRestore timeTo title version",
  );
  const panels = JSON.parse(attributes.panelsJSON);
  assert.equal(panels.length, 3);
  for (const [i, { type, panelIndex, panelRefName, gridData }] of panels.entries()) {
    assert.equal(references[i].name, `${panelIndex}:${panelRefName}`);
    assert.equal(objects.find(({ id }) => id === references[i].id).type, type);
    assert.equal(gridData.i, panelIndex);
    assert.ok(gridData.x + gridData.w <= 48);
  }
});

test("a dashboard for another metric keeps nothing of the default one", () => {
  const { stdout } = dashboardCommand(
    ...["--index=logs-*", "--field=bytes", "--group=service.name", "--aggregation=sum"],
    ...["--time-field=event.created", "--time-zone=europe/berlin"],
  );
  assert.doesNotMatch(stdout, /service-metrics|cpu|"host|@timestamp|UTC|avg/);
  assert.match(stdout, /Europe\/Berlin/);
  const shipped = parse(SHIPPED).map(({ id }) => id);
  assert.deepEqual(
    parse(stdout).filter(({ id }) => shipped.includes(id)),
    [],
  );
});

for (const [option, reason] of Object.entries({
  "--time-zone=Mars/Olympus": /--time-zone .*\[Mars\/Olympus\]/,
  "--aggregation=median": /--aggregation .*\[median\]/,
  "--field=": /--field must not be empty/,
  "--feild=x": /--feild/,
})) {
  test(`the command refuses ${option}`, () => {
    const { status, stdout, stderr } = dashboardCommand(option);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, reason);
  });
}
