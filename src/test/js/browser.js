// Drives the demo's page in Chromium. DashboardIT starts the node and the page, and describes them in DASHBOARD_TEST.

import assert from "node:assert/strict";
import { join } from "node:path";

/** @typedef {"end" | "shift" | "spike" | "gap" | "gapEnd" | "outage" | "outageEnd" | "overload" | "full"} Moment */

/** @type {Record<"page" | "node" | "screenshots", string> & Record<Moment, number>} */
export const SETUP = JSON.parse(process.env.DASHBOARD_TEST ?? assert.fail("run through `mvn -Pbrowser verify`"));

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/**
 * One page of the dashboard, and what is drawn on it. Selectors reach into an invisible SVG of each view's scene, which
 * lies exactly over its canvas.
 */
export class Dashboard {
  /**
   * Opens the page, hands it to `check`, and fails if the page logs an error or a warning.
   * @param {import("playwright-core").Browser} browser
   * @param {{ vega: string, from: number, to: number, theme?: string, query?: string, metric?: string, ndjson?: string }} options
   * @param {(dashboard: Dashboard) => Promise<void>} check
   */
  static async visit(browser, { from, to, ndjson, ...state }, check) {
    const page = await browser.newPage({ viewport: { width: 1400, height: 956 }, timezoneId: "UTC" });
    page.setDefaultTimeout(2 * MINUTE);
    /** @type {string[]} */
    const complaints = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    try {
      if (ndjson) {
        await page.route("**/robust-stl.ndjson", (route) => route.fulfill({ body: ndjson }));
      }
      const range = { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
      await page.goto(`${SETUP.page}/?${new URLSearchParams({ ...state, ...range })}`);
      const dashboard = new Dashboard(page, state.vega, from, to);
      await dashboard.drawn();
      await check(dashboard);
      assert.deepEqual(complaints, []);
    } finally {
      await page.close();
    }
  }

  /**
   * @param {import("playwright-core").Page} page
   * @param {string} vega
   * @param {number} from
   * @param {number} to
   */
  constructor(page, vega, from, to) {
    this.page = page;
    this.vega = vega;
    this.from = from;
    this.to = to;
  }

  async drawn() {
    await this.page.waitForSelector("body[aria-busy=false]", { state: "attached" });
    assert.deepEqual(await this.page.getByRole("alert").allTextContents(), []);
    assert.equal(await this.page.evaluate("vega.version.replace(/\\.\\d+$/, '')"), this.vega);
    await this.trace();
  }

  /** Brings the SVGs up to date with the canvases. */
  trace() {
    return this.page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      for (const canvas of document.querySelectorAll("canvas")) {
        const section = canvas.closest("section");
        const svg = await Reflect.get(canvas.parentElement ?? {}, "view").toSVG();
        const { x, y } = canvas.getBoundingClientRect();
        const tracing = section?.querySelector(".tracing") ?? document.createElement("div");
        tracing.className = "tracing";
        tracing.setAttribute("style", `position: fixed; left: ${x}px; top: ${y}px; visibility: hidden`);
        tracing.innerHTML = svg;
        section?.append(tracing);
      }
    });
  }

  /**
   * Waits until every panel has been drawn at its new size.
   * @param {() => Promise<unknown>} change
   */
  async resize(change) {
    await change();
    await this.page.waitForFunction(
      () =>
        [...document.querySelectorAll("canvas")].every((canvas) => {
          const { width = 0, height = 0 } = canvas.closest(".wrapper")?.getBoundingClientRect() ?? {};
          return Math.abs(canvas.clientWidth - width) < 2 && Math.abs(canvas.clientHeight - height) < 2;
        }),
      null,
      { timeout: 30_000 },
    );
    await this.trace();
  }

  /** The ranking's rows, as "name: verdict". */
  async ranking() {
    const verdicts = await this.texts("#ranking .verdicts");
    return (await this.texts("#ranking .group_names")).map((name, i) => `${name}: ${verdicts[i]}`);
  }

  /**
   * The tooltip of the first panel at a time.
   * @param {number} time
   */
  async tooltipAt(time) {
    const [panel = assert.fail()] = await this.boxes("#band");
    return this.tooltip(await this.xOf("#band", time), panel.y);
  }

  /** The panels that show a scrollbar. */
  scrolling() {
    return this.page
      .locator("section")
      .evaluateAll((sections) =>
        sections
          .filter((section) =>
            [...section.querySelectorAll(".wrapper, .vis")].some(
              (box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight,
            ),
          )
          .map(({ id }) => id),
      );
  }

  /**
   * The red, green and blue that a panel's canvas really has at a place on the page.
   * @param {string} panel
   * @param {{ x: number, y: number }} place
   */
  pixel(panel, place) {
    return this.page.locator(`${panel} canvas`).evaluate((/** @type {HTMLCanvasElement} */ canvas, { x, y }) => {
      const { left, top } = canvas.getBoundingClientRect();
      const rgb =
        canvas
          .getContext("2d")
          ?.getImageData(x - left, y - top, 1, 1)
          .data.slice(0, 3) ?? [];
      return [...rgb];
    }, place);
  }

  /** @param {string} name */
  async screenshot(name) {
    await this.page.screenshot({ path: join(SETUP.screenshots, `${name}-vega${this.vega}.png`) });
  }

  /** @param {string} selector */
  texts(selector) {
    return this.page.locator(`${selector} text`).allTextContents();
  }

  /**
   * The middle and the size of each element, in pixels.
   * @param {string} selector
   */
  boxes(selector) {
    return this.page
      .locator(selector)
      .evaluateAll((elements) =>
        elements
          .map((element) => element.getBoundingClientRect())
          .map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2, width, height })),
      );
  }

  /**
   * Where a time is in a panel, worked out from the picked range and the ends of a horizontal grid line.
   * @param {string} panel
   * @param {number} time
   */
  async xOf(panel, time) {
    const lines = await this.boxes(`${panel} .role-axis-grid line`);
    const { x, width } = lines.find((line) => line.width > line.height) ?? assert.fail("no grid line");
    return x + width * ((time - this.from) / (this.to - this.from) - 0.5);
  }

  /**
   * Whether one of a panel's marks stands within a pixel of a time.
   * @param {string} panel
   * @param {string} marks
   * @param {number} time
   */
  async marksAt(panel, marks, time) {
    const wanted = await this.xOf(panel, time);
    return (await this.boxes(`${panel} ${marks} > *`)).some(({ x }) => Math.abs(x - wanted) < 1);
  }

  /**
   * The number of points in each unbroken stretch of a line.
   * @param {string} selector
   * @param {number} which Of several lines.
   */
  async stretches(selector, which = 0) {
    const path = (await this.page.locator(`${selector} path`).nth(which).getAttribute("d")) ?? "";
    return path
      .split("M")
      .slice(1)
      .map((stretch) => stretch.split("L").length);
  }

  /**
   * The tooltip's text with the pointer at a place.
   * @param {number} x
   * @param {number} y
   */
  async tooltip(x, y) {
    await this.page.mouse.move(x, y - 1);
    await this.page.mouse.move(x, y);
    const text = await this.page.locator("#vg-tooltip-element.visible").innerText();
    await this.trace();
    return text;
  }
}

/**
 * A number in a tooltip.
 * @param {string} tooltip
 * @param {string} row
 */
export const numberIn = (tooltip, row) =>
  Number(new RegExp(`${row}\\s+(\\S+)`).exec(tooltip)?.[1]?.replace("−", "-").replaceAll(",", ""));
