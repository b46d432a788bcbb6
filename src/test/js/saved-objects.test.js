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

test("a dashboard has the id that it had in release 0.1.0, so that an import replaces that one", () => {
  const released = readFileSync(new URL("../resources/released/9bed442/robust-stl.ndjson", import.meta.url), "utf8");
  for (const ndjson of [SHIPPED, dashboardCommand("--aggregation=avg", "--field=cpu").stdout]) {
    assert.deepEqual(
      parse(ndjson).map(({ id }) => id),
      parse(released).map(({ id }) => id),
    );
  }
});

test("dashboards for two percentiles or two shares stand side by side", () => {
  const ids = [
    ["--aggregation=percentile", "--percent=50"],
    ["--aggregation=percentile", "--percent=99"],
    ["--aggregation=share", "--filter=status:404"],
    ["--aggregation=share", "--filter=status:500"],
  ].map((options) => parse(dashboardCommand(...options).stdout).at(-1).id);
  assert.equal(new Set(ids).size, 4);
});

test("every size of bucket gets the bounds, the exclusions and the periods that it can hold", () => {
  const { stdout } = dashboardCommand(
    ...["--period=90m, 1d,1M", "--bounds=-5..", "--exclude=2026-12-24..2026-12-27", "--exclude=now-1h/h.."],
  );
  const [band, ranking] = parse(stdout)
    .filter(({ type }) => type === "visualization")
    .map(({ attributes }) => JSON.parse(JSON.parse(attributes.visState).params.spec).data[0].url.body.aggs);
  const { minutes, hours, days } = band;
  const asked = [minutes, hours, days, ranking.groups].map(({ aggs }) => aggs.summary.robust_stl_summary);
  assert.deepEqual(
    asked.map(({ period }) => period.join()),
    ["90m,1d,1M", "1d,1M", "1M", "1d,1M"],
  );
  for (const { bounds, exclude } of asked) {
    assert.deepEqual(
      [bounds, exclude],
      [{ min: -5 }, [{ from: "2026-12-24", to: "2026-12-27" }, { from: "now-1h/h" }]],
    );
  }
});

for (const [option, reason] of Object.entries({
  "--time-zone=Mars/Olympus": /--time-zone .*\[Mars\/Olympus\]/,
  "--aggregation=median": /--aggregation .*\[median\]/,
  "--field=": /--field must not be empty/,
  "--feild=x": /--feild/,
  "--period=1m": /--period .*1M for a month.*\[1m\]/,
  "--period=1d,365d": /--period .*\[365d\]/,
  "--period=288": /--period .*\[288\]/,
  "--bounds=0-100": /--bounds takes two ends/,
  "--bounds=0...5": /--bounds takes two ends/,
  "--bounds=0..1,000": /--bounds takes numbers .*\[1,000\]/,
  "--bounds=9..1": /--bounds must have its minimum below/,
  "--exclude=2026-12-24": /--exclude takes two ends/,
  "--aggregation=percentile": /--percent go together/,
  "--percent=99": /--percent go together/,
  "--aggregation=percentile --percent=p99": /--percent takes numbers .*\[p99\]/,
  "--aggregation=percentile --percent=101": /--percent must be .*at most 100/,
  "--aggregation=percentile --percent=0.99": /such as 99 and not 0.99/,
  "--aggregation=share": /--filter go together/,
  "--aggregation=share --filter=a:b --field=cpu": /leave --field out/,
  "--aggregation=share --filter={'term':1}": /--filter must be a JSON object/,
  "--aggregation=share --filter={term:1}": /--filter must be a JSON object/,
  "--capacity=90": /--capacity takes one limit, such as \.\.90/,
  "--capacity=10..90": /--capacity takes one limit/,
  "--capacity=...9": /--capacity takes one limit/,
  "--capacity=..90%": /--capacity takes numbers .*\[90%\]/,
  "--within=7d": /--within needs --capacity/,
  "--capacity=..90 --within=12h": /--within must be whole days/,
  "--capacity=..90 --within=61d": /--within .*60d/,
  "--summary=[1]": /--summary must be a JSON object/,
  '--summary={"size":1}': /--summary must not set \[size\]/,
  '--summary={"bounds":"none"} --bounds=0..': /--summary must not set \[bounds\]/,
  '--series={"metric":"max"}': /--series must not set \[metric\]/,
})) {
  test(`the command refuses ${option}`, () => {
    const { status, stdout, stderr } = dashboardCommand(...option.split(" "));
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, reason);
  });
}
