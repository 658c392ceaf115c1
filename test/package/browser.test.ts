import { expect, it, onTestFinished } from "vitest";
import { bundleForBrowser } from "../../scripts/build/bundles.js";
import { describeWithChromium, launchChromium } from "../support/chromium.js";

const PROGRAM = `
  import { HTMLDocument } from "tagwright";

  async function work() {
    const bytes = Uint8Array.from("<meta charset=sjis><style>b{color:red}</style><p><b>\\x93\\xfa", (c) => c.charCodeAt(0));
    const doc = await HTMLDocument.load(new Blob([bytes]).stream());
    doc.setAttribute(doc.querySelector("p > b"), "title", "本");
    return [doc.toText().trim(), doc.styleSheet.rules.length, String.fromCharCode(...doc.toBytes().slice(-16))];
  }

  globalThis.result = work();
  if (typeof document === "undefined") result.then(postMessage, (error) => postMessage(String(error)));
`;
const RESULT = ["日", 1, '<b title="\x96\x7b">\x93\xfa'];

describeWithChromium("the main entry, bundled", () => {
  it("parses and edits in a page and in a worker", async () => {
    const { code } = bundleForBrowser(PROGRAM);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.evaluate(`(() => { ${code} })()`);
    expect(await page.evaluate(() => globalThis.result)).toEqual(RESULT);

    const inWorker = (source) =>
      new Promise((resolve) => {
        const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
        worker.onmessage = (event) => resolve(event.data);
        worker.onerror = (event) => resolve(event.message);
      });
    expect(await page.evaluate(inWorker, code)).toEqual(RESULT);
  });
});
