import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const KIBANA = new URL("../../main/dist/kibana/", import.meta.url);

/**
 * Runs the shipped command.
 * @param {string[]} options
 */
export const dashboardCommand = (...options) =>
  spawnSync(process.execPath, [fileURLToPath(new URL("dashboard.mjs", KIBANA)), ...options], { encoding: "utf8" });
