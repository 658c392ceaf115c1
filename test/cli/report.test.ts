import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { describeWithChromium, launchChromium } from "../support/chromium.js";
import { tagwright } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

describe("inspect", () => {
  it("does not overwrite the page with its report", async () => {
    const page = join(scratchFolder({ "a.html": "<p>" }), "a.html");
    expect((await tagwright(["inspect", page, "-o", page])).code).toBe(2);
    expect(readFileSync(page, "utf8")).toBe("<p>");
  });
});

describeWithChromium("the report of inspect", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  async function open(input) {
    const report = join(scratchFolder(), "report.html");
    expect((await tagwright(["inspect", "-o", report], { input })).code).toBe(0);
    const page = await browser.newPage();
    const happenings = [];
    page.on("request", (request) => request.isNavigationRequest() || happenings.push(request.url()));
    page.on("console", (message) => happenings.push(message.text()));
    page.on("pageerror", (error) => happenings.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(happenings).toEqual([]);
    });
    await page.goto(pathToFileURL(report).href);
    return page;
  }

  const texts = (page, selector) => page.locator(selector).allTextContents();
  const isInView = (page, selector) =>
    page.$eval(selector, (element) => {
      const [box, view] = [element, element.closest(".pane")].map((each) => each.getBoundingClientRect());
      return box.top >= view.top && box.bottom <= view.bottom;
    });

  it("shows the page only as text", async () => {
    const lines = [
      "<title></title></style><script>console.log('ran')</script>",
      `<img src="a.png" onerror="console.log('ran')"><link rel=stylesheet href=a.css>`,
      `<x"\`><b a"b='"><i>'></x"><!--<script>--></p"><iframe src=a.html></iframe>&lt;`,
    ];
    const page = await open(lines.join("\r\n"));
    expect(await texts(page, "#source .line")).toEqual(lines);
    expect(await page.locator("img, link, iframe, i, [onerror]").count()).toBe(0);
    expect(await page.getAttribute(".line:last-child", "data-line")).toBe("3");
    expect(await page.locator("script").count()).toBe(1);
  });

  it("finds the tree's row from the source, and the source from the row, far down a page", async () => {
    const page = await open(`${"<p>filler\n".repeat(300)}<h2>last</h2>`);
    await page.locator("#source").getByText("</h2>").click();
    expect(await texts(page, "#tree .selected")).toEqual(["h2"]);
    expect(await isInView(page, "#tree .selected")).toBe(true);
    await page.$eval("#source", (pane) => pane.scrollTo(0, 0));
    await page.locator("#tree").getByText("last").click();
    expect(await texts(page, "#source .selected")).toEqual(["last"]);
    expect(await isInView(page, "#source .selected")).toBe(true);
  });

  it("shows and explains implied tags", async () => {
    const page = await open("<!DOCTYPE html><table><tr><td>a</table>");
    await page.click('#source [data-text="<tbody>"]');
    expect(await texts(page, "#tree .selected")).toEqual(["tbody implied"]);
    expect(await page.textContent("#note")).toContain(
      "<tbody> is not in the source. It is implied at 1:23, before <tr>",
    );
    await page.uncheck("#ghosts");
    expect(await page.isVisible('#source [data-text="<tbody>"]')).toBe(false);
  });

  it("goes from a repair to its source, and back", async () => {
    const page = await open("<!DOCTYPE html><p>a</span>b</em>");
    await page.locator("#repairs button").first().click();
    expect(await texts(page, "#source .ignored.selected")).toEqual(["</span>"]);
    await page.locator("#source").getByText("</em>").click();
    expect(await page.textContent("#repairs .selected")).toContain("</em>");
  });

  it("folds rows, unfolds them to show a selection, and takes the arrow keys", async () => {
    const page = await open("<ul><li>one</ul><hr>");
    await page.locator("#tree > div", { hasText: /^ul$/ }).locator(".twisty").click();
    expect(await page.locator("#tree").getByText("one").isVisible()).toBe(false);
    await page.locator("#source").getByText("one").click();
    expect(await page.locator("#tree").getByText("one").isVisible()).toBe(true);
    await page.locator("#tree").press("ArrowDown");
    expect(await texts(page, "#source .selected")).toEqual(["<hr>"]);
  });
});
