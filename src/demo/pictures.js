// Redraws docs/images from the demo's page, whose address is the one argument. `mvn -Pdemo -Ddemo.pictures` runs it.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { launch } from "./chromium.js";
import { drawing, life } from "./incident-picture.js";

const address = process.argv[2] ?? assert.fail("give the address of the demo's page");

/** @param {string} name */
const file = (name) => fileURLToPath(new URL(`../../docs/images/${name}.png`, import.meta.url));

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 956 }, timezoneId: "UTC" });
  await page.goto(`${address}/?theme=light`);
  await page.waitForSelector("body[aria-busy=false]", { state: "attached", timeout: 120_000 });
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
  await page.locator("main").screenshot({ path: file("dashboard") });

  const blank = await browser.newPage({ deviceScaleFactor: 1.5 });
  await blank.setContent(await drawing(await life(address)));
  await blank.locator("svg").screenshot({ path: file("incident") });
} finally {
  await browser.close();
}
