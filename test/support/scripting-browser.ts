import { launchChromium } from "./chromium.js";

/**
 * Source for the page: `read(html)` gives the `html` element that a browser with scripting on makes of a page.
 * It is parsed as a fragment of a live document in the page's own quirks mode. Scripts in a fragment never run,
 * and the tree moves to an inert document before anything in it can load.
 */
const READ = `(() => {
  const inert = new DOMParser().parseFromString("<!DOCTYPE html>", "text/html");
  const live = {};
  for (const doctype of ["", "<!DOCTYPE html>"]) {
    const { contentDocument } = document.body.appendChild(document.createElement("iframe"));
    contentDocument.write(doctype + "<body>");
    contentDocument.close();
    live[contentDocument.compatMode] = contentDocument;
  }
  return (html) => {
    const prolog = html.slice(0, html.search(/<!doctype/i) + 300);
    const { compatMode } = new DOMParser().parseFromString(prolog, "text/html");
    const root = live[compatMode].createElement("html");
    root.innerHTML = html;
    root.setAttribute("mode", compatMode);
    return inert.adoptNode(root);
  };
})()`;

/**
 * Opens a blank page that is offline, and whose policy lets nothing load or run. `define(source)` makes a function
 * there from its text, and gives a way to call it. The function can use `read`. The caller closes the browser.
 */
export async function openScriptingBrowser() {
  const browser = await launchChromium();
  const page = await browser.newPage({ offline: true });
  const requests: string[] = [];
  await page.route("**/*", (route) => {
    requests.push(route.request().url());
    return route.abort();
  });
  await page.setContent(
    `<!DOCTYPE html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><body>`,
  );
  await page.evaluate(`void (globalThis.read = ${READ})`);
  // Playwright's own way of passing arguments is too slow for whole pages.
  const session = await page.context().newCDPSession(page);
  return {
    requests,
    close: () => browser.close(),
    async define(source: string) {
      const { objectId } = (await session.send("Runtime.evaluate", { expression: `(${source})` })).result;
      return async (...values) => {
        const { result, exceptionDetails } = await session.send("Runtime.callFunctionOn", {
          objectId,
          functionDeclaration: "function (...values) { return this(...values); }",
          arguments: values.map((value) => ({ value })),
          returnByValue: true,
          awaitPromise: true,
        });
        if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
        return result.value;
      };
    },
  };
}
