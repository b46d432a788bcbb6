import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { MARK_COLOR } from "../../demo/web/kibana.js";
import { DAY, Dashboard, HOUR, launch, load, MINUTE, SETUP } from "./browser.js";
import { dashboardCommand } from "./command.js";

const { end, spike, dip, shift, gap, gapEnd } = SETUP;
const DAYS = { from: end - 66 * HOUR, to: end + 6 * HOUR };
const MARKUP = `<img src=x onerror="console.error('ran')">`;
const MIDNIGHT = Date.UTC(2024, 5, 1);
const HOLIDAY = Date.parse("2024-05-30T00:00+09:00");

/**
 * @param {string} index
 * @param {string[]} options
 */
const retargeted = (index, ...options) =>
  dashboardCommand(
    `--index=${index}`,
    '--field=load.p"50',
    "--group=service.name",
    "--time-field=at",
    "--time-zone=Asia/Tokyo",
    ...options,
  ).stdout;

/**
 * Hourly readings up to MIDNIGHT, with a daily and a weekly cycle and the same irregular noise in every run.
 * @param {string} service
 * @param {number} hours
 * @returns {[number, string, number][]}
 */
const hourly = (service, hours) =>
  Array.from({ length: hours }, (_, age) => [
    MIDNIGHT - (age + 1) * HOUR,
    service,
    900 +
      200 * Math.sin((Math.PI * age) / 12) +
      90 * Math.sin((Math.PI * age) / 84) -
      age / 20 +
      25 * Math.sin(age * age),
  ]);

/** @type {(time: number, service: string, value: number) => [number, string, number]} */
const reading = (time, service, value) => [time, service, value];

await load("browser-long", [...hourly(MARKUP, 400 * 24), ...hourly("stopped", 30 * 24).slice(12), ...hourly("new", 5)]);
await load("browser-fleet", [
  ...Array.from({ length: 20 }, (_, i) => hourly(`host-${i}`, 4 * 24)).flat(),
  ...hourly("odd", 4 * 24).map(([time, name, value], age) => reading(time, name, age === 1 ? value + 900 : value)),
  ...Array.from({ length: 980 }, (_, i) => reading(MIDNIGHT - 15 * DAY, `idle-${i}`, 1)),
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

test("the dashboard of release 0.1.0 still draws, with the scrollbars that its SVG brings up in Kibana", () => {
  const ndjson = readFileSync(new URL("../resources/released/robust-stl.ndjson", import.meta.url), "utf8");
  return Dashboard.visit(browser, { vega: "6.2", ...DAYS, ndjson }, async (page) => {
    await page.screenshot("released");
    assert.ok(await page.marksAt("#band", ".anomaly_marks", spike));
    assert.ok(await page.marksAt("#band", ".shift_marks", shift));
    assert.ok(await page.marksAt("#decomposition", ".part_dots", dip));
    assert.equal((await page.texts("#ranking .group_names"))[0], "checkout-1");
    assert.match((await page.texts("#ranking .verdicts"))[0] ?? "", /anomaly|level shift/);
    assert.deepEqual(await page.scrolling(), ["band", "ranking", "decomposition"]);
  });
});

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
    assert.deepEqual(await page.texts("#ranking .caption_text"), ["0 of 1 alerting · last 2h"]);
    const [panel = assert.fail()] = await page.boxes("#band");
    const job = await page.tooltip(await page.xOf("#band", MIDNIGHT - 2 * HOUR), panel.y);
    assert.match(job, /Value\s+2,000\s+Expected\s+1,\d+ to 2,010/);
    const holiday = await page.tooltip(await page.xOf("#band", HOLIDAY + 5 * HOUR), panel.y);
    assert.match(holiday, /Value\s+100\s.*Score\s+–/s);
  });
});

for (const vega of ["5.33", "6.2", "6.4"]) {
  test(`Vega ${vega}: planted events are marked at their times`, () =>
    Dashboard.visit(browser, { vega, ...DAYS }, async (page) => {
      await page.screenshot("light");
      assert.deepEqual(await page.scrolling(), []);
      assert.equal(await page.page.locator(`[fill="${MARK_COLOR}"], [stroke="${MARK_COLOR}"]`).count(), 0);
      const [dot = assert.fail()] = await page.boxes("#band .anomaly_marks > *");
      const [red = 0, , blue = 0] = await page.pixel("#band", dot);
      assert.ok(red > 200 && blue < 100, "the canvas has a red dot where the scene does");
      for (const time of [spike, dip]) {
        assert.ok(await page.marksAt("#band", ".anomaly_marks", time));
        assert.ok(await page.marksAt("#decomposition", ".part_dots", time));
      }
      assert.ok(!(await page.marksAt("#band", ".anomaly_marks", spike - 2 * HOUR)));
      assert.ok(await page.marksAt("#band", ".shift_marks", shift));
      assert.match((await page.texts("#band .shift_labels")).join(), /\+[89]\b/);
      assert.deepEqual(await page.texts("#decomposition .pane_title"), ["Value", "Trend", "Season", "Remainder"]);
      assert.equal((await page.texts("#ranking .group_names"))[0], "checkout-1");
      assert.match((await page.texts("#ranking .verdicts"))[0] ?? "", /^[\d.]+ · (spike|level shift)$/);
      assert.deepEqual(await page.texts("#ranking .caption_text"), ["1 of 5 alerting · last 2h"]);

      const [beforeGap, afterGap = 0, ...more] = await page.stretches("#band .value_line");
      assert.deepEqual([beforeGap, more], [(gap - DAYS.from) / (5 * MINUTE), []]);
      assert.ok(afterGap >= (end - gapEnd) / (5 * MINUTE));
      assert.equal((await page.stretches("#decomposition .part_line")).length, 2);
      assert.deepEqual(await page.texts("#band .forecast_label"), ["Forecast"]);
      assert.ok(((await page.stretches("#band .forecast_line"))[0] ?? 0) >= 68);
    }));
}

// The rest is tested on the two that Kibana bundles.
for (const vega of ["5.33", "6.2"]) {
  test(`Vega ${vega}: one cursor and tooltip serve all four parts, in the dark theme too`, () =>
    Dashboard.visit(browser, { vega, ...DAYS, theme: "dark" }, async (page) => {
      const [panel = assert.fail()] = await page.boxes("#decomposition");
      const tooltip = await page.tooltip(await page.xOf("#decomposition", spike), panel.y);
      await page.screenshot("dark");
      assert.match(tooltip, new RegExp(`${new Date(spike).toISOString().slice(11, 16)} · anomaly`));
      const shown = ["Value", "Trend", "Season", "Remainder"].map(
        (part) => new RegExp(`${part}\\s+(\\S+)`).exec(tooltip)?.[1] ?? "",
      );
      const [value = 0, trend = 0, season = 0, remainder = 0] = shown.map((text) => Number(text.replace("−", "-")));
      assert.ok(Math.abs(trend + season + remainder - value) < 0.05 && Math.abs(remainder - 19) < 3, tooltip);
      assert.deepEqual(await page.texts("#decomposition .cursor_value"), shown);
      assert.ok(await page.marksAt("#decomposition", ".cursor_line", spike));
      assert.equal(await page.page.locator("#band .caption_text text").getAttribute("fill"), "#8e9fbc");
    }));

  test(`Vega ${vega}: an hour has history behind it, no partial buckets, and resizes`, () =>
    Dashboard.visit(browser, { vega, from: spike - 28 * MINUTE, to: spike + 32 * MINUTE }, async (page) => {
      await page.screenshot("hour");
      assert.deepEqual(await page.texts("#band .caption_text"), ["avg(cpu) · 5-minute buckets · repeats every 1d"]);
      assert.deepEqual(await page.stretches("#band .value_line"), [11]);
      await page.page.setViewportSize({ width: 800, height: 956 });
      await page.page.waitForFunction(() =>
        [...document.querySelectorAll("canvas")].every(
          (canvas) => Math.abs(canvas.clientWidth - (canvas.closest("section")?.clientWidth ?? 0)) < 3,
        ),
      );
      await page.trace();
      assert.deepEqual(await page.scrolling(), []);
      await page.screenshot("narrow");
      assert.ok(await page.marksAt("#band", ".anomaly_marks", spike));
    }));

  test(`Vega ${vega}: the query bar and a click on a host narrow every panel`, () =>
    Dashboard.visit(
      browser,
      { vega, from: end - 6 * HOUR, to: end, query: "host:(search-1 OR checkout-1)" },
      async (page) => {
        // A quarter of an hour ago checkout-1 alone was 32 above its usual 52, and search-1 was at its usual 54.
        const value = async () => {
          const [panel = assert.fail()] = await page.boxes("#band");
          return Number(
            /Value\s+(\S+)/.exec(await page.tooltip(await page.xOf("#band", end - 15 * MINUTE), panel.y))?.[1],
          );
        };
        assert.deepEqual(await page.texts("#ranking .group_names"), ["checkout-1", "search-1"]);
        assert.ok(Math.abs((await value()) - 70) < 4);
        const [, row = assert.fail()] = await page.boxes("#ranking .targets path");
        await page.page.mouse.click(row.x, row.y);
        await page.page.waitForURL(/filter=/);
        await page.drawn();
        assert.deepEqual(await page.texts("#ranking .group_names"), ["search-1"]);
        assert.ok(Math.abs((await value()) - 55) < 4);
      },
    ));

  test(`Vega ${vega}: a quarter of another index, where markup stays text`, () =>
    Dashboard.visit(
      browser,
      { vega, from: MIDNIGHT - 92 * DAY, to: MIDNIGHT, ndjson: retargeted("browser-long") },
      async (page) => {
        await page.screenshot("quarter");
        assert.match((await page.texts("#band .caption_text")).join(), /^avg\(load\.p"50\) · hourly buckets · .*1w/);
        assert.deepEqual(await page.stretches("#band .value_line"), [92 * 24]);
        const [first, markup = "", last] = await page.texts("#ranking .group_names");
        assert.deepEqual([first, markup.slice(0, 10), last], ["stopped", "<img src=x", "new"]);
        const verdicts = await page.texts("#ranking .verdicts");
        assert.deepEqual([verdicts[0], verdicts[2]], ["no recent data", "too little data"]);
        const [, row = assert.fail()] = await page.boxes("#ranking .targets path");
        assert.ok((await page.tooltip(row.x, row.y)).includes(MARKUP));
        assert.equal(await page.page.locator("img").count(), 0);
      },
    ));

  test(`Vega ${vega}: a thousand hosts are ranked, and one more is mentioned, within the default limits`, () =>
    Dashboard.visit(
      browser,
      { vega, from: MIDNIGHT - DAY, to: MIDNIGHT, ndjson: retargeted("browser-fleet") },
      async (page) => {
        await page.screenshot("fleet");
        assert.match((await page.texts("#ranking .caption_text")).join(), /^1 of the busiest 1,000 alerting/);
        assert.match((await page.texts("#ranking .group_names")).join(), /^odd(,host-\d+){6}$/);
        const [row = assert.fail()] = await page.boxes("#ranking .targets path");
        assert.match(await page.tooltip(row.x, row.y), /spike from 22:00: saw 1,\d+, expected \d+/);
        assert.equal((await page.texts("#ranking .group_names")).length, 7);
      },
    ));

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
