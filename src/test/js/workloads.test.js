// Dashboards made for other indices and metrics.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "../../demo/chromium.js";
import { searchFor } from "../../demo/web/kibana.js";
import { DAY, Dashboard, HOUR, MINUTE, numberIn } from "./browser.js";
import { dashboardCommand } from "./command.js";
import { add, call, hourly, load, MIDNIGHT, reading, retargeted } from "./readings.js";

const MARKUP = `<img src=x onerror="console.error('ran')">`;
const HOLIDAY = Date.parse("2024-05-30T00:00+09:00");
const LAST_DAY = { from: MIDNIGHT - DAY, to: MIDNIGHT };

/**
 * Readings every five minutes, of which the newest `failing` are multiplied.
 * @param {string} service
 */
const frequent = (service, { days = 4, failing = 0, times = 1 } = {}) =>
  Array.from({ length: days * 288 }, (_, age) =>
    reading(
      MIDNIGHT - (age + 1) * 5 * MINUTE,
      service,
      (900 + 200 * Math.sin((Math.PI * age) / 144) + 25 * Math.sin(age * age)) * (age < failing ? times : 1),
    ),
  );

await load("browser-long", [...hourly(MARKUP, 400 * 24), ...hourly("stopped", 30 * 24).slice(12), ...hourly("new", 5)]);
await load("browser-fleet", [
  ...Array.from({ length: 20 }, (_, i) => hourly(`host-${i}`, 4 * 24)).flat(),
  ...frequent("down", { failing: 48, times: 0.02 }),
  ...frequent("blip", { failing: 2, times: 1.3 }),
  ...frequent("young", { days: 1 }).slice(8),
  ...hourly("left", 9 * 24).slice(3 * 24),
  // It has fewer documents than any of the pods that are gone.
  ...frequent("newborn").slice(0, 1),
  ...Array.from({ length: 2000 }, (_, i) => reading(MIDNIGHT - 14 * DAY + i, `idle-${i % 1000}`, 1)),
]);
await load(
  "browser-months",
  hourly("billing", 100 * 24).map(([time, name, value]) => {
    const inTokyo = new Date(time + 9 * HOUR);
    const job = inTokyo.getUTCDate() === 1 && inTokyo.getUTCHours() === 7;
    return reading(time, name, job ? 2000 : time >= HOLIDAY && time < HOLIDAY + DAY ? 100 : value);
  }),
);
await load("browser-short", hourly("a", 20));
const browser = await launch();
after(() => browser.close());

test("a month's season, bounds and an excluded day reach every panel", () => {
  const options = ["--period=1d,1M", "--bounds=..2010", "--exclude=2024-05-30..2024-05-31"];
  const view = {
    vega: "6.2",
    from: MIDNIGHT - 5 * DAY,
    to: MIDNIGHT,
    ndjson: retargeted("browser-months", ...options),
  };
  return Dashboard.visit(browser, view, async (page) => {
    await page.screenshot("month");
    assert.match((await page.texts("#band .caption_text")).join(), /hourly buckets · repeats every 1d, 1M$/);
    assert.deepEqual(await page.stretches("#band .value_line"), [5 * 24]);
    assert.deepEqual(await page.stretches("#decomposition .part_line", 3), [63, 33]);
    assert.deepEqual(await page.boxes("#band .anomaly_marks > *"), []);
    assert.deepEqual(await page.texts("#ranking .caption_text"), ["0 open of 1"]);
    const job = await page.tooltipAt(MIDNIGHT - 2 * HOUR);
    assert.match(job, /Value\s+2,000\s+Expected\s+1,\d+ to 2,010/);
    const holiday = await page.tooltipAt(HOLIDAY + 5 * HOUR);
    assert.match(holiday, /Value\s+100\s.*Score\s+–/s);
  });
});

test("a percentile, a share and a count are each charted and ranked", async () => {
  // Twenty requests a bucket. In the last hour two of them are slow.
  const requests = frequent("api").flatMap(([time, , value], age) =>
    Array.from({ length: 20 }, (_, i) => reading(time + i, "api", age < 12 && i < 2 ? 9000 : value + i)),
  );
  await load("browser-requests", requests);
  for (const [options, name, before, during] of /** @type {const} */ ([
    [["--aggregation=percentile", "--percent=99"], 'p99(load.p"50)', 1000, 9000],
    [["--aggregation=share", `--filter={"range":{"load.p\\"50":{"gte":5000}}}`], "share(", 0, 0.1],
    [["--aggregation=share", String.raw`--filter=load.p\"50:>=5000`], "share(", 0, 0.1],
    [["--aggregation=count"], "count", 20, 20],
  ])) {
    const ndjson = retargeted("browser-requests", ...options);
    await Dashboard.visit(browser, { vega: "6.2", from: MIDNIGHT - 6 * HOUR, to: MIDNIGHT, ndjson }, async (page) => {
      await page.screenshot(name.replace(/\W.*/, ""));
      assert.ok((await page.texts("#band .caption_text")).join().startsWith(name));
      for (const [age, wanted] of /** @type {const} */ ([
        [2 * HOUR, before],
        [30 * MINUTE, during],
      ])) {
        const tooltip = await page.tooltipAt(MIDNIGHT - age);
        assert.ok(Math.abs(numberIn(tooltip, "Value") - wanted) <= 0.05 * wanted, tooltip);
      }
      assert.match((await page.ranking()).join(), before === during ? /^api: normal$/ : /^api: \d+ · open$/);
    });
  }
});

test("a counter is charted as the sum of its hosts' rates, through a restart, without being told", async () => {
  const properties = {
    "@timestamp": { type: "date" },
    host: { type: "keyword", time_series_dimension: true },
    sent: { type: "long", time_series_metric: "counter" },
  };
  const time_series = { start_time: "2024-05-01T00:00:00Z", end_time: "2024-07-01T00:00:00Z" };
  const settings = { mode: "time_series", routing_path: ["host"], time_series, number_of_replicas: 0 };
  await call("PUT", "browser-counter", JSON.stringify({ settings, mappings: { properties } }));
  // Both send 10 a second. One restarts three hours before midnight, and the other stalls for the last hour.
  const readings = Array.from({ length: 4 * 288 }, (_, age) => age + 1).flatMap((age) => [
    { "@timestamp": MIDNIGHT - age * 5 * MINUTE, host: "restarted", sent: 3000 * ((age > 36 ? 2000 : 37) - age) },
    { "@timestamp": MIDNIGHT - age * 5 * MINUTE, host: "stalled", sent: 3000 * (2000 - Math.max(age, 13)) },
  ]);
  await add("browser-counter", readings);
  for (const options of [[], ["--aggregation=rate"]]) {
    const ndjson = dashboardCommand("--index=browser-counter", "--field=sent", ...options).stdout;
    await Dashboard.visit(browser, { vega: "6.2", from: MIDNIGHT - 6 * HOUR, to: MIDNIGHT, ndjson }, async (page) => {
      await page.screenshot("rate");
      assert.equal(numberIn(await page.tooltipAt(MIDNIGHT - 2 * HOUR), "Value"), 20);
      assert.equal(numberIn(await page.tooltipAt(MIDNIGHT - 30 * MINUTE), "Value"), 10);
      assert.match((await page.ranking()).join(), /^stalled: \d+ · open,restarted: normal$/);
    });
  }
});

test("the rate of what is no counter is refused in words", () => {
  const ndjson = retargeted("browser-months", "--aggregation=rate");
  return Dashboard.visit(browser, { vega: "6.2", ...LAST_DAY, ndjson }, async (page) => {
    await page.screenshot("no-counter");
    assert.match((await page.texts("#band .message_text")).join(), /^Cannot decompose this metric:.*counter/);
    assert.deepEqual(await page.ranking(), ["billing: not judged"]);
  });
});

test("under value_count an empty bucket is a gap, so hourly readings are drawn by the hour", () => {
  const ndjson = retargeted("browser-long", "--aggregation=value_count");
  return Dashboard.visit(browser, { vega: "6.2", ...LAST_DAY, query: "service.name:stopped", ndjson }, async (page) =>
    assert.deepEqual(await page.stretches("#band .value_line"), [12]),
  );
});

test("further parameters reach the plugin, and a band with one edge is still drawn", () => {
  const ndjson = retargeted("browser-fleet", '--summary={"direction":"up"}');
  return Dashboard.visit(browser, { vega: "6.2", ...LAST_DAY, query: "service.name:down", ndjson }, async (page) => {
    assert.deepEqual(await page.ranking(), ["down: normal"]);
    assert.equal((await page.stretches("#band .band")).length, 1);
  });
});

test("the ranking says so when a shard has left groups out", async () => {
  const pods = Array.from({ length: 5001 }, (_, i) => reading(MIDNIGHT - 2 * DAY, `pod-${i}`, 1));
  await load("browser-cut-1", [...hourly("a", 9 * 24).slice(4 * 24), ...pods]);
  await load("browser-cut-2", hourly("a", 4 * 24));
  await Dashboard.visit(browser, { vega: "6.2", ...LAST_DAY, ndjson: retargeted("browser-cut-*") }, async (page) =>
    assert.match((await page.texts("#ranking .caption_text")).join(), /^Incomplete: too many groups/),
  );
});

test("a refresh of the ranking reads an old index from the request cache", async () => {
  const readings = hourly("a", 9 * 24);
  await load("browser-rolled-old", readings.slice(48));
  await load("browser-rolled-new", readings.slice(0, 48));
  const specs = retargeted("browser-rolled-*")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const { params } = JSON.parse(specs.find(({ id }) => id.endsWith("-ranking")).attributes.visState);
  const hits = [];
  for (const max of [MIDNIGHT - 2 * HOUR - 1, MIDNIGHT - HOUR - 7]) {
    const context = { min: max - DAY, max, bool: { must: [], filter: [], must_not: [] } };
    const { index, body } = searchFor(JSON.parse(params.spec).data[0].url, context);
    await call("POST", `${index}/_search`, JSON.stringify(body));
    hits.push((await call("GET", "browser-rolled-old/_stats/request_cache"))._all.total.request_cache.hit_count);
  }
  assert.deepEqual(hits, [0, 1]);
});

for (const vega of ["5.33", "6.2"]) {
  test(`Vega ${vega}: a quarter of another index, where markup stays text`, () =>
    Dashboard.visit(
      browser,
      { vega, from: MIDNIGHT - 92 * DAY, to: MIDNIGHT, ndjson: retargeted("browser-long") },
      async (page) => {
        await page.screenshot("quarter");
        assert.match((await page.texts("#band .caption_text")).join(), /^load\.p"50 · hourly buckets · .*1w/);
        assert.deepEqual(await page.stretches("#band .value_line"), [92 * 24]);
        const [first, markup = "", last] = await page.texts("#ranking .group_names");
        assert.deepEqual([first, markup.slice(0, 10), last], ["stopped", "<img src=x", "new"]);
        const verdicts = await page.texts("#ranking .verdicts");
        assert.deepEqual([verdicts[0], verdicts[2]], ["silent 13 h", "too little data"]);
        const [, row = assert.fail()] = await page.boxes("#ranking .targets path");
        assert.ok((await page.tooltip(row.x, row.y)).includes(MARKUP));
        assert.equal(await page.page.locator("img").count(), 0);
      },
    ));

  test(`Vega ${vega}: among a thousand pods, an outage leads a blip, and live ones lead those that are gone`, async () => {
    const view = { vega, ...LAST_DAY, ndjson: retargeted("browser-fleet") };
    await Dashboard.visit(browser, view, async (page) => {
      await page.screenshot("fleet");
      assert.match((await page.texts("#ranking .caption_text")).join(), /^2 open of the last seen 1,000 · 1 silent/);
      assert.match(
        (await page.ranking()).join(),
        /^down: \d+ · open,blip: \d+ · open,young: silent 40 min(,host-\d+: normal){4}$/,
      );
      const [row = assert.fail()] = await page.boxes("#ranking .targets path");
      assert.match(
        await page.tooltip(row.x, row.y),
        /From\s+Fri 31 May, 20:00\s+At its worst\s+saw [\d.]+, expected [\d,]{3}/,
      );
    });
    await Dashboard.visit(browser, { ...view, query: "NOT service.name:host*" }, async (page) => {
      assert.deepEqual((await page.ranking()).slice(3, 5), ["newborn: too little data", "left: gone 3 d"]);
    });
  });

  for (const [days, size, points] of /** @type {const} */ ([
    [1, "hourly", 24],
    [365, "daily", 364],
  ])) {
    test(`Vega ${vega}: ${days}d of hourly readings is drawn in ${size} buckets`, () =>
      Dashboard.visit(
        browser,
        { vega, from: MIDNIGHT - days * DAY, to: MIDNIGHT, ndjson: retargeted("browser-long") },
        async (page) => {
          assert.match((await page.texts("#band .caption_text")).join(), new RegExp(`${size} buckets`));
          assert.deepEqual(await page.stretches("#band .value_line"), [points]);
        },
      ));
  }

  for (const [name, index, to, sentence] of /** @type {const} */ ([
    ["too-little-data", "browser-short", MIDNIGHT, /^Too little data/],
    ["no-documents", "browser-short", MIDNIGHT - 99 * DAY, /^No data matches/],
    ["no-index", "browser-none-*", MIDNIGHT, /^No data matches/],
  ])) {
    test(`Vega ${vega}: ${name} gives a sentence in place of each chart`, () =>
      Dashboard.visit(browser, { vega, from: to - DAY, to, ndjson: retargeted(index) }, async (page) => {
        await page.screenshot(name);
        for (const panel of ["#band", "#ranking", "#decomposition"]) {
          assert.match((await page.texts(`${panel} .message_text`)).join(), sentence);
          assert.deepEqual(await page.boxes(`${panel} .chart > *`), []);
        }
      }));
  }
}
