// Drives the demo's page in Chromium. DashboardIT starts the node and the page, and describes them in DASHBOARD_TEST.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** @type {Record<"page" | "node" | "screenshots", string> & Record<"end" | "spike" | "dip" | "shift" | "gap" | "gapEnd", number>} */
export const SETUP = JSON.parse(process.env.DASHBOARD_TEST ?? assert.fail("run through `mvn -Pbrowser verify`"));

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function launch() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((directory) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(directory, name)));
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? onPath.find(existsSync) ?? assert.fail("put chromium on PATH, or name it in CHROMIUM"),
    args: ["--disable-gpu", "--disable-quic"],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
}

/**
 * Creates an index with the date `at`, the number `load.p"50` and the keyword `service.name`.
 * @param {string} index
 * @param {[time: number, service: string, value: number][]} readings
 */
export async function load(index, readings) {
  const properties = { at: { type: "date" }, 'load.p"50': { type: "double" }, "service.name": { type: "keyword" } };
  const documents = readings.map(
    ([at, service, value]) => `{"index":{}}\n${JSON.stringify({ at, "service.name": service, 'load.p"50': value })}\n`,
  );
  for (const [path, body] of [
    [index, JSON.stringify({ settings: { number_of_replicas: 0 }, mappings: { properties } })],
    [`${index}/_bulk?refresh&filter_path=errors`, documents.join("")],
  ]) {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(`${SETUP.node}/${path}`, { method: "PUT", headers, body });
    const text = await response.text();
    assert.ok(response.ok && !JSON.parse(text).errors, text);
  }
}

/**
 * One page of the dashboard, and what is drawn on it. Selectors reach into an invisible SVG of each view's scene, which
 * lies exactly over its canvas.
 */
export class Dashboard {
  /**
   * Opens the page, hands it to `check`, and fails if the page logs an error or a warning.
   * @param {import("playwright-core").Browser} browser
   * @param {{ vega: string, from: number, to: number, theme?: string, query?: string, ndjson?: string }} options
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
