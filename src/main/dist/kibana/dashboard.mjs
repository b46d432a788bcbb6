// Prints the dashboard for an index and a field of your own. It needs Node.js 20 and no packages.

import { parseArgs } from "node:util";
import { bounds, capacity, excluded, further, metric, periods, timeZone } from "./parameters.mjs";
import { savedObjects } from "./saved-objects.mjs";

const USAGE = `Usage: node dashboard.mjs [options] > dashboard.ndjson

  --index NAME         an index, alias, data stream or pattern (service-metrics)
  --field NAME         the numeric field (cpu)
  --aggregation NAME   avg, min, max, sum, value_count, count, rate, percentile or share (avg; rate for a counter)
  --percent NUMBER     for percentile, such as 99
  --filter QUERY       for share, such as 'status:>=500', or a query as JSON
  --group NAME         the keyword field to rank by (host)
  --time-field NAME    the date field (@timestamp)
  --time-zone NAME     the zone that the seasons follow (UTC)
  --period LIST        such as 1d,1w (auto)
  --bounds MIN..MAX    such as 0..100 or 0.., or none
  --exclude FROM..TO   such as 2026-12-24..2026-12-27; repeat for several
  --capacity MIN..MAX  the limit to warn of, such as ..90, or 10.. for free space
  --within DAYS        how far ahead to look for it (14d)
  --summary JSON       further parameters of robust_stl_summary, such as '{"min_severity": 50}'
  --series JSON        further parameters of robust_stl_series, such as '{"min_doc_count": 20}'`;

const OPTIONS = /** @type {const} */ ({
  index: { type: "string", default: "service-metrics" },
  field: { type: "string" },
  aggregation: { type: "string" },
  percent: { type: "string" },
  filter: { type: "string" },
  group: { type: "string", default: "host" },
  "time-field": { type: "string", default: "@timestamp" },
  "time-zone": { type: "string", default: "UTC" },
  period: { type: "string", default: "auto" },
  bounds: { type: "string" },
  exclude: { type: "string", multiple: true },
  capacity: { type: "string" },
  within: { type: "string" },
  summary: { type: "string" },
  series: { type: "string" },
});

/** @returns {import("./search.mjs").Target} */
function target() {
  const { values } = parseArgs({ options: OPTIONS });
  for (const [name, value] of Object.entries(values)) {
    if (!String(value).trim()) {
      throw new Error(`--${name} must not be empty`);
    }
  }
  return {
    index: values.index,
    metric: metric(values),
    group: values.group,
    timeField: values["time-field"],
    timeZone: timeZone(values["time-zone"]),
    periods: periods(values.period),
    capacity: capacity(values.capacity, values.within),
    series: further("series", values.series),
    summary: {
      ...(values.bounds !== undefined && { bounds: bounds(values.bounds) }),
      ...(values.exclude && { exclude: values.exclude.map(excluded) }),
      ...further(
        "summary",
        values.summary,
        ["bounds", "exclude"].filter((name) => name in values),
      ),
    },
  };
}

try {
  process.stdout.write(savedObjects(target()));
} catch (error) {
  console.error(`${error instanceof Error ? error.message : error}\n\n${USAGE}`);
  process.exitCode = 2;
}
