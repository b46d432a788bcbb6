import assert from "node:assert/strict";
import test from "node:test";
import { prepare, searchFor } from "../../demo/web/kibana.js";

const CONTEXT = {
  min: 1_000_000_000,
  max: 2_000_000_000,
  bool: { must: [], filter: [{ term: { a: 1 } }, { term: { b: 2 } }], must_not: [{ term: { c: 3 } }] },
};
const $schema = "https://vega.github.io/schema/vega/v5.json";

/** @param {import("../../demo/web/kibana.js").JsonObject} body */
const sent = (body) => searchFor({ index: "i", body }, CONTEXT).body;

test("clause tokens become the dashboard's clauses", () => {
  const bool = {
    must: ["%dashboard_context-must_clause%"],
    filter: ["%dashboard_context-filter_clause%", { exists: { field: "x" } }],
    must_not: ["%dashboard_context-must_not_clause%"],
  };
  assert.deepEqual(sent({ query: { bool } }).query, {
    bool: {
      must: [],
      filter: [{ term: { a: 1 } }, { term: { b: 2 } }, { exists: { field: "x" } }],
      must_not: [{ term: { c: 3 } }],
    },
  });
});

test("time tokens become milliseconds, shifted by days unless a unit is given", () => {
  const aggs = {
    a: { "%timefilter%": "min", shift: -1, unit: "week" },
    b: { "%timefilter%": "max", shift: 2 },
    c: { "%timefilter%": "max" },
  };
  assert.deepEqual(sent({ aggs }).aggs, { a: 395_200_000, b: 2_172_800_000, c: 2_000_000_000 });
});

test("tokens stay as they are where Kibana does not look", () => {
  const body = {
    post_filter: { a: { "%timefilter%": "min" } },
    aggs: { clause: ["%dashboard_context-must_clause%"], element: [{ "%timefilter%": "min" }] },
  };
  assert.deepEqual(sent(body), body);
});

/** @type {[object, RegExp][]} */
const REFUSED = [
  [{ $schema: undefined }, /\$schema/],
  [{ width: 300 }, /width and height/],
  [{ data: [{ url: "/data.json" }] }, /external URLs/],
  [{ data: [{ url: {}, values: [] }] }, /more than one of/],
  [{ data: [{ url: { body: "{}" } }] }, /must be an object/],
  [{ data: [{ url: { "%context%": true, body: { query: {} } } }] }, /must not be used/],
  [{ data: [{ url: { "%timefield%": "t", body: { query: {} } } }] }, /must not be used/],
  [{ data: [{ url: { body: { aggs: { a: { "%timefilter%": "middle" } } } } }] }, /"middle"/],
  [{ data: [{ url: { body: { aggs: { a: { "%timefilter%": "min", shift: "1" } } } } }] }, /cannot shift/],
  [{ data: [{ url: { body: { aggs: { a: { "%timefilter%": "min", shift: 1, unit: "month" } } } } }] }, /"month"/],
  [{ data: [{ url: { body: { aggs: { interval: { "%autointerval%": true } } } } }] }, /does not implement/],
];

for (const [spec, reason] of REFUSED) {
  test(`refuses ${JSON.stringify(spec)}`, async () => {
    await assert.rejects(
      prepare(JSON.stringify({ $schema, ...spec }), CONTEXT, "light", async () => null),
      reason,
    );
  });
}
