// The ranking's search, and how each group stands: its state, its place and the words for it.

import { formulas } from "./frame.mjs";
import { DAY, during, history, lastSeen, MINUTE, picked, SIZES, search, series, summary } from "./search.mjs";

const GROUPS = 1000;

/** A shard that holds more groups than this leaves some out, and the answer is then `partial`. */
const GROUPS_PER_SHARD = 5000;

/** From the most urgent. A host that has fallen silent matters more than one that is well, and one that is gone less. */
const STATES = ["open", "silent", "filling", "ended", "normal", "unjudged", "gone"];

/**
 * Nothing in it but the query's range and `extended_bounds` moves with the time picker, so shards of old indices answer
 * from the request cache.
 * @param {import("./search.mjs").Target} target
 */
export function groupSearch(target) {
  const days = history(target);
  // A thousand groups fit the plugin's limits with weeks of five-minute buckets, but not with months.
  const size = SIZES[days > 15 || target.capacity ? 1 : 0];
  const aggs = {
    groups: {
      // By documents, pods that are gone would crowd out the young ones that replaced them.
      terms: { field: target.group, size: GROUPS, shard_size: GROUPS_PER_SHARD, order: { last_seen: "desc" } },
      aggs: {
        last_seen: lastSeen(target),
        series: { robust_stl_series: series(target, size) },
        summary: { robust_stl_summary: { ...summary(target, size), recent: "2h", size: 0 } },
      },
    },
    // Only for `omitted` and `partial`: its list lacks the latest values.
    fleet: { robust_stl_fleet: { buckets_path: "groups>summary", size: 0 } },
  };
  // The history counts back from the end of the range, or from now if that is sooner.
  const starts = [picked("max", -days), `now-${days}d`].map((gte) => during(target, { gte }));
  return search(target, { bool: { should: starts, minimum_should_match: 1 } }, aggs);
}

/**
 * An expression for a length of time in its largest unit.
 * @param {string} ms
 */
const briefly = (ms) =>
  `(${ms} < ${120 * MINUTE} ? round(${ms} / ${MINUTE}) + ' min' : ${ms} < ${2 * DAY} ? round(${ms} / ${60 * MINUTE}) + ' h' : round(${ms} / ${DAY}) + ' d')`;

/** @param {Record<string, string>} cases An expression for each state. */
const byState = (cases) =>
  `${Object.entries(cases)
    .map(([state, value]) => `datum.state === '${state}' ? ${value} : `)
    .join("")}0`;

const FACTS = {
  name: "toString(datum.group.key_as_string || datum.group.key)",
  series: "datum.group.series",
  summary: "datum.group.summary",
  recent: "datum.summary.recent",
  incident: "datum.summary.incident",
  now: "datum.summary.latest ? datum.summary.latest.key : datum.group.last_seen.value",
  quiet: "datum.now - datum.group.last_seen.value",
  // Two of its usual readings have not come. A count is then 0, which is judged and not missing.
  spacing: "(datum.group.last_seen.value - datum.series.first_key) / max(datum.series.filled_buckets - 1, 1)",
  stopped: `datum.quiet >= max(${15 * MINUTE}, 2 * datum.spacing)`,
  open: "datum.incident && datum.incident.state === 'open'",
  ended: `datum.incident && !datum.open && datum.now - datum.incident.end_key < ${DAY}`,
  // With under two days, the daily cycle itself would look anomalous. Whatever a watch would page for is shown.
  known: `datum.summary.status === 'ok' && (datum.open || datum.recent.alert || datum.now - datum.series.first_key >= ${2 * DAY})`,
  state: [
    `datum.stopped && datum.quiet > ${DAY} ? 'gone' : datum.open ? 'open'`,
    ": datum.stopped && datum.recent.missing > 0 ? 'silent'",
    ": datum.summary.capacity && datum.summary.capacity.alert ? 'filling'",
    ": !datum.known ? 'unjudged' : datum.ended ? 'ended' : 'normal'",
  ].join(" "),
};

const STANDING = {
  urgency: `indexof(${JSON.stringify(STATES)}, datum.state)`,
  severity: byState({
    open: "datum.incident.severity",
    ended: "datum.incident.severity",
    normal: "datum.recent.severity",
  }),
  due: byState({ filling: "datum.summary.capacity.key - datum.now" }),
  // What orders groups of one state and severity, from the lowest.
  tie: byState({ silent: "datum.quiet", gone: "datum.quiet", filling: "datum.due", normal: "-datum.recent.max_score" }),
  verdict: byState({
    open: "round(datum.severity) + ' · open'",
    silent: `'silent ' + ${briefly("datum.quiet")}`,
    filling: `(datum.due > 0 ? 'limit in ' + ${briefly("datum.due")} : 'at the limit')`,
    ended: "round(datum.severity) + ' · ' + datum.incident.state",
    normal: [
      "(datum.recent.alert ? 'alerting' : isValid(datum.recent.max_score) ? 'normal'",
      ": datum.recent.missing > 0 ? 'no recent data' : 'excluded')",
    ].join(" "),
    unjudged: "(indexof(['ok', 'insufficient_data'], datum.summary.status) < 0 ? 'not judged' : 'too little data')",
    gone: `'gone ' + ${briefly("datum.quiet")}`,
  }),
};

/**
 * Every group, in the order of the ranking.
 * @type {import("vega").Data}
 */
export const RANKED = {
  name: "groups",
  source: "response",
  transform: [
    { type: "filter", expr: "datum.aggregations" },
    { type: "flatten", fields: ["aggregations.groups.buckets"], as: ["group"] },
    ...formulas({ ...FACTS, ...STANDING }),
    {
      type: "collect",
      sort: {
        field: ["urgency", "severity", "tie", "name"],
        order: ["ascending", "descending", "ascending", "ascending"],
      },
    },
    { type: "window", ops: ["row_number"], as: ["rank"] },
  ],
};
