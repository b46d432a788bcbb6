import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** Starts the machine's own Chromium, with the scrollbars that a user would see. */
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
