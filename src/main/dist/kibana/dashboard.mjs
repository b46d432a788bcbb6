// Prints the dashboard for an index and a field of your own. It needs Node.js 20 and no packages.

import { parseArgs } from "node:util";
import { bounds, excluded, periods } from "./parameters.mjs";
import { savedObjects } from "./saved-objects.mjs";

const AGGREGATIONS = ["avg", "min", "max", "sum", "value_count"];

const OPTIONS = /** @type {const} */ ({
  index: { type: "string", default: "service-metrics" },
  field: { type: "string", default: "cpu" },
  aggregation: { type: "string", default: "avg" },
  group: { type: "string", default: "host" },
  "time-field": { type: "string", default: "@timestamp" },
  "time-zone": { type: "string", default: "UTC" },
  period: { type: "string", default: "auto" },
  bounds: { type: "string" },
  exclude: { type: "string", multiple: true },
});

const USAGE = `Usage: node dashboard.mjs [options] > dashboard.ndjson

Options and their defaults:
${Object.entries(OPTIONS)
  .flatMap(([name, option]) => ("default" in option ? `  --${name} ${option.default}` : []))
  .join("\n")}

Options without a default:
  --bounds MIN..MAX    such as 0..100 or 0.., or none
  --exclude FROM..TO   such as 2026-12-24..2026-12-27; repeat for several`;

/** @returns {import("./search.mjs").Target} */
function target() {
  const { values } = parseArgs({ options: OPTIONS });
  const { index, field, aggregation, group, "time-field": timeField, "time-zone": zone } = values;
  for (const [name, value] of Object.entries(values)) {
    if (!String(value).trim()) {
      throw new Error(`--${name} must not be empty`);
    }
  }
  if (!AGGREGATIONS.includes(aggregation)) {
    throw new Error(`--aggregation must be one of ${AGGREGATIONS.join(", ")} but is [${aggregation}]`);
  }
  return {
    index,
    field,
    aggregation,
    group,
    timeField,
    timeZone: timeZone(zone),
    periods: periods(values.period),
    bounds: values.bounds === undefined ? undefined : bounds(values.bounds),
    exclude: values.exclude?.map(excluded),
  };
}

/**
 * The zone as Elasticsearch spells it, which minds the case of its letters where JavaScript does not.
 * @param {string} name
 */
function timeZone(name) {
  try {
    return new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    throw new Error(`--time-zone must be a name such as Europe/Berlin but is [${name}]`);
  }
}

try {
  process.stdout.write(savedObjects(target()));
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  process.exitCode = 2;
}
