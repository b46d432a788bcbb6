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

/** @param {string} index */
const retargeted = (index) =>
  dashboardCommand(
    `--index=${index}`,
    '--field=load.p"50',
    "--group=service.name",
    "--time-field=at",
    "--time-zone=Asia/Tokyo",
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

await load("browser-long", [...hourly(MARKUP, 400 * 24), ...hourly("stopped", 30 * 24).slice(12), ...hourly("new", 5)]);
await load("browser-fleet", Array.from({ length: 51 }, (_, i) => hourly(`host-${i}`, 16 * 24)).flat());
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
      assert.match((await page.texts("#ranking .verdicts"))[0] ?? "", /anomaly|level shift/);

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

  test(`Vega ${vega}: a fleet too large to rank whole says so, within the default limits`, () =>
    Dashboard.visit(
      browser,
      { vega, from: MIDNIGHT - DAY, to: MIDNIGHT, ndjson: retargeted("browser-fleet") },
      async (page) => {
        await page.screenshot("fleet");
        assert.match((await page.texts("#ranking .caption_text")).join(), /^Of the 50 with most documents/);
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
