// The dashboards of the demo's data.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { launch } from "../../demo/chromium.js";
import { MARK_COLOR } from "../../demo/web/kibana.js";
import { DAY, Dashboard, HOUR, MINUTE, numberIn, SETUP } from "./browser.js";
import { dashboardCommand } from "./command.js";

const { end, shift, spike, gap, gapEnd, outage, outageEnd, overload, full } = SETUP;
const OPENING = { from: end - 66 * HOUR, to: end + 6 * HOUR };
const LAST_WEEK = { from: shift - 6 * HOUR, to: shift + 66 * HOUR };

const browser = await launch();
after(() => browser.close());

for (const [release, scrolling] of Object.entries({ "336c13f": ["band", "ranking", "decomposition"], "9bed442": [] })) {
  test(`the dashboard of ${release} still draws`, async () => {
    const ndjson = readFileSync(new URL(`../resources/released/${release}/robust-stl.ndjson`, import.meta.url), "utf8");
    await Dashboard.visit(browser, { vega: "6.2", ...LAST_WEEK, ndjson }, async (page) => {
      assert.ok(await page.marksAt("#band", ".anomaly_marks", spike));
      assert.ok(await page.marksAt("#band", ".shift_marks", shift));
      assert.ok(await page.marksAt("#decomposition", ".part_dots", spike));
    });
    await Dashboard.visit(browser, { vega: "6.2", from: end - DAY, to: end, ndjson }, async (page) => {
      await page.screenshot(release);
      assert.match((await page.ranking())[0] ?? "", /^checkout-1: .*(anomaly|spike|level shift)/);
      // The first was drawn as SVG, which brings up scrollbars in Kibana.
      assert.deepEqual(await page.scrolling(), scrolling);
    });
  });
}

for (const vega of ["5.33", "6.2", "6.4"]) {
  test(`Vega ${vega}: the opening view shades one open and one recovered incident, and ranks them`, () =>
    Dashboard.visit(browser, { vega, ...OPENING }, async (page) => {
      await page.screenshot("light");
      assert.deepEqual(await page.scrolling(), []);
      assert.equal(await page.page.locator(`[fill="${MARK_COLOR}"], [stroke="${MARK_COLOR}"]`).count(), 0);
      assert.match((await page.texts("#band .incident_labels")).join(), /^\d+ · open,\d+ · recovered$/);
      for (const panel of ["#band", "#decomposition"]) {
        const [open = assert.fail(), recovered = assert.fail(), ...more] = await page.boxes(
          `${panel} .incident_zones > *`,
        );
        assert.deepEqual(more, []);
        assert.ok(Math.abs(open.x - open.width / 2 - (await page.xOf(panel, overload))) < 2);
        assert.ok(open.x + open.width / 2 > (await page.xOf(panel, end)) - 3);
        assert.ok(Math.abs(recovered.x - recovered.width / 2 - (await page.xOf(panel, outage))) < 2);
        assert.ok(Math.abs(recovered.x + recovered.width / 2 - (await page.xOf(panel, outageEnd))) < 2);
      }
      const [zone = assert.fail()] = await page.boxes("#band .incident_zones > *");
      const [red = 0, , blue = 0] = await page.pixel("#band", { x: zone.x, y: zone.y + zone.height / 2 - 3 });
      assert.ok(red > blue + 50, "the canvas is red where the scene has the open incident");
      assert.equal((await page.stretches("#band .expected_line")).length, 2);
      assert.deepEqual(await page.boxes("#band .shift_marks > *"), []);

      assert.match(
        (await page.ranking()).join(),
        /^checkout-1: \d+ · open,search-1: \d+ · recovered(,\S+: normal){3}$/,
      );
      assert.deepEqual(await page.texts("#ranking .caption_text"), ["1 open of 5"]);
      assert.deepEqual(await page.texts("#decomposition .pane_title"), ["Value", "Trend", "Season", "Remainder"]);

      const [beforeGap, afterGap = 0, ...more] = await page.stretches("#band .value_line");
      assert.deepEqual([beforeGap, more], [(gap - OPENING.from) / (5 * MINUTE), []]);
      assert.ok(afterGap >= (end - gapEnd) / (5 * MINUTE));
      assert.equal((await page.stretches("#decomposition .part_line")).length, 2);
      assert.deepEqual(await page.texts("#band .forecast_label"), ["Forecast"]);
      assert.ok(((await page.stretches("#band .forecast_line"))[0] ?? 0) >= 60);
    }));
}

// The rest is tested on the two that Kibana bundles.
for (const vega of ["5.33", "6.2"]) {
  test(`Vega ${vega}: an outage that began before the range is drawn against what was expected without it`, () =>
    Dashboard.visit(
      browser,
      { vega, from: outage + HOUR, to: outageEnd + HOUR, query: "host:search-1" },
      async (page) => {
        await page.screenshot("outage");
        assert.deepEqual(await page.stretches("#band .expected_line"), [25]);
        const [down, up] = [await page.tooltipAt(outageEnd - 10 * MINUTE), await page.tooltipAt(outageEnd)];
        assert.match(down, new RegExp(`recovered .*Since.*${new Date(outage).toISOString().slice(11, 16)}`, "s"));
        assert.ok(
          numberIn(down, "Value") < 8 && Math.abs(numberIn(down, "Expected") - numberIn(up, "Value")) < 6,
          down,
        );
        assert.doesNotMatch(up, /Incident/);
      },
    ));

  test(`Vega ${vega}: a lasting shift and a spike are marked, with one cursor for all four parts, in the dark theme too`, () =>
    Dashboard.visit(browser, { vega, ...LAST_WEEK, theme: "dark" }, async (page) => {
      assert.ok(await page.marksAt("#band", ".anomaly_marks", spike));
      assert.ok(await page.marksAt("#decomposition", ".part_dots", spike));
      assert.ok(!(await page.marksAt("#band", ".anomaly_marks", spike - 2 * HOUR)));
      assert.ok(await page.marksAt("#band", ".shift_marks", shift));
      assert.match((await page.texts("#band .shift_labels")).join(), /\+[345]\b/);
      assert.match((await page.texts("#band .incident_labels")).join(), /\d+ · accepted/);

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

  test(`Vega ${vega}: an hour has history behind it, and no partial buckets`, () =>
    Dashboard.visit(browser, { vega, from: spike - 28 * MINUTE, to: spike + 32 * MINUTE }, async (page) => {
      await page.screenshot("hour");
      assert.deepEqual(await page.texts("#band .caption_text"), ["cpu · 5-minute buckets · repeats every 1d"]);
      assert.deepEqual(await page.stretches("#band .value_line"), [11]);
      assert.ok(await page.marksAt("#band", ".anomaly_marks", spike));
    }));

  for (const font of ["sans-serif", "serif", "monospace"]) {
    test(`Vega ${vega}: nothing scrolls or overlaps in a window of 800 pixels, in ${font}`, () => {
      const ndjson = dashboardCommand().stdout.replaceAll("Inter, system-ui, sans-serif", font);
      return Dashboard.visit(browser, { vega, ...OPENING, ndjson }, async (page) => {
        await page.page.addStyleTag({ content: `body { font-family: ${font} }` });
        await page.resize(() => page.page.setViewportSize({ width: 800, height: 956 }));
        assert.deepEqual(await page.scrolling(), []);
        await page.screenshot(`narrow-${font}`);
        const verdicts = await page.boxes("#ranking .verdicts text");
        assert.equal(verdicts.length, 5);
        for (const [i, name] of (await page.boxes("#ranking .group_names text")).entries()) {
          const verdict = verdicts[i] ?? assert.fail();
          assert.ok(name.width > 40 && name.x + name.width / 2 < verdict.x - verdict.width / 2);
        }
        // A title that wraps takes a line from its panel, and a line may be just as high as Vega's padding.
        for (const taken of [16, 31]) {
          await page.resize(() => page.page.addStyleTag({ content: `h2 { padding-bottom: ${taken}px }` }));
          assert.deepEqual(await page.scrolling(), []);
        }
      });
    });
  }

  test(`Vega ${vega}: the query bar and a click on a host narrow every panel`, () =>
    Dashboard.visit(
      browser,
      { vega, from: end - 6 * HOUR, to: end, query: "host:(search-1 OR checkout-1)" },
      async (page) => {
        // A quarter of an hour ago checkout-1 alone was 36 above its usual 52, and search-1 was at its usual 54.
        const value = async () => numberIn(await page.tooltipAt(end - 15 * MINUTE), "Value");
        assert.deepEqual(await page.texts("#ranking .group_names"), ["checkout-1", "search-1"]);
        assert.ok(Math.abs((await value()) - 72) < 4);
        const [, row = assert.fail()] = await page.boxes("#ranking .targets path");
        await page.page.mouse.click(row.x, row.y);
        await page.page.waitForURL(/filter=/);
        await page.drawn();
        assert.deepEqual(await page.texts("#ranking .group_names"), ["search-1"]);
        assert.ok(Math.abs((await value()) - 55) < 4);
      },
    ));

  test(`Vega ${vega}: a disk's limit is drawn with its date, and the disk that fills is ranked first`, () =>
    Dashboard.visit(browser, { vega, from: end - 14 * DAY, to: end + 14 * DAY, metric: "disk" }, async (page) => {
      await page.screenshot("disk");
      assert.match(
        (await page.texts("#band .limit_label")).join(),
        /^Limit 90: due \w+ \d+ \w+, \d\d:00 \(at the earliest/,
      );
      const [due = assert.fail()] = await page.boxes("#band .due_line > *");
      assert.ok(
        due.x > (await page.xOf("#band", full - 36 * HOUR)) && due.x < (await page.xOf("#band", full + 36 * HOUR)),
      );
      const [limit = assert.fail()] = await page.boxes("#band .limit_line > *");
      const labels = await page.texts("#band .role-axis-label");
      const tick = (await page.boxes("#band .role-axis-label text"))[labels.indexOf("90")] ?? assert.fail();
      assert.ok(Math.abs(limit.y - tick.y) < 3);
      assert.match((await page.ranking()).join(), /^search-2: limit in [5-7] d(,\S+: normal){4}$/);
      assert.deepEqual(await page.texts("#ranking .caption_text"), ["0 open of 5 · 1 near the limit"]);
    }));
}

for (const [option, host, label] of /** @type {const} */ ([
  ["--capacity=..90", "gateway-1", "Limit 90: not due within 14 d"],
  ["--capacity=..70", "search-2", "Limit 70: reached"],
  ["--capacity=50..", "gateway-1", "Limit 50: reached"],
])) {
  test(`${option} on ${host} says "${label}", in a short range too`, () => {
    const ndjson = dashboardCommand("--field=disk", option).stdout;
    return Dashboard.visit(
      browser,
      { vega: "6.2", from: end - DAY, to: end, query: `host:"${host}"`, ndjson },
      async (page) => assert.deepEqual(await page.texts("#band .limit_label"), [label]),
    );
  });
}
