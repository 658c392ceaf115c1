import { afterAll, beforeAll } from "vitest";
import { launchChromium } from "./chromium.js";

/**
 * Gives a suite one blank page, which can load nothing. `run(source, argument)` calls a function there. It is
 * sent as text, so that no compiler helper leaks into the page.
 */
export function useBrowserPage() {
  let browser;
  let page;
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ offline: true });
    await page.route("**/*", (route) => route.abort());
    await page.setContent(
      `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    );
  }, 60_000);
  afterAll(() => browser?.close());
  return async (source, argument) => {
    const call = `(${source})(JSON.parse(${JSON.stringify(JSON.stringify(argument))}))`;
    return JSON.parse(await page.evaluate(`Promise.resolve(${call}).then(JSON.stringify)`));
  };
}

/** Source for the page: `shown(html, read)` lays a page out in a frame, without its scripts, and reads it. */
export const SHOWN = `(html, read) => {
  const frame = document.createElement("iframe");
  frame.sandbox = "allow-same-origin";
  frame.style = "width: 1000px; height: 600px";
  document.body.append(frame);
  const shown = frame.contentDocument;
  shown.open();
  shown.write(html);
  shown.close();
  const result = read(shown);
  frame.remove();
  return result;
}`;
