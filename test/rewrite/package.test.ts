import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { bundleForBrowser } from "../../scripts/build/bundles.js";
import { describeWithChromium, launchChromium } from "../support/chromium.js";
import { consumerFolder, project } from "../support/consumer.js";

it("the example rewrites the replies of a local server", async () => {
  const server = spawn(process.execPath, ["examples/rewriting-proxy.js", "0"], { cwd: consumerFolder() });
  onTestFinished(() => void server.kill());
  const [address] = await once(server.stdout, "data");
  expect(String(address)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  const page = await (await fetch(String(address).trim())).text();
  const additions = [
    '<p class="notice">Closed on Mondays</p>',
    ' rel="noopener"',
    "https://old.example.com/menu",
  ];
  for (const addition of additions) expect(page).toContain(addition);
  const undone = page
    .replace(additions[0], "")
    .replace(additions[1], "")
    .replace("https://old", "http://old");
  expect(undone).toBe(readFileSync(join(project, "examples/messy.html"), "utf8"));
});

const PROGRAM = `
  import { HTMLRewriter } from "tagwright/rewrite";

  async function work() {
    const bytes = Uint8Array.from("<ul><li>\\x93\\xfa<li>b</ul>", (c) => c.charCodeAt(0));
    const input = new Response(bytes, { headers: { "content-type": "text/html; charset=shift_jis" } });
    const element = async (item) => item.setAttribute("title", await "本").append(new Response("<"));
    const output = new HTMLRewriter().on("li:first-child", { element }).transform(input);
    return String.fromCharCode(...new Uint8Array(await output.arrayBuffer()));
  }

  globalThis.result = work();
  if (typeof document === "undefined") result.then(postMessage, (error) => postMessage(String(error)));
`;

describeWithChromium("the rewriter, bundled", () => {
  it("rewrites a response in a page and in a worker", async () => {
    const { code } = bundleForBrowser(PROGRAM);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const [inPage, inWorker] = await page.evaluate(`(() => {
      ${code};
      const worker = new Worker(URL.createObjectURL(new Blob([${JSON.stringify(code)}])));
      const reply = new Promise((resolve) => (worker.onmessage = worker.onerror = resolve));
      return Promise.all([globalThis.result, reply.then((event) => event.data ?? event.message)]);
    })()`);
    expect(inPage).toBe('<ul><li title="\x96\x7b">\x93\xfa&lt;<li>b</ul>');
    expect(inWorker).toBe(inPage);
  });
});
