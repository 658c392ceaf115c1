import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describeWith } from "./needs.js";

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
    .find(existsSync);

export const describeWithChromium = (name, suite) =>
  describeWith(executablePath !== undefined, "Chromium (on PATH, or named by CHROMIUM)", name, suite);

/** A headless Playwright browser that makes no requests of its own. The caller closes it. */
export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
