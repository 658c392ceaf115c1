import { afterAll, beforeAll, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/index.js";
import { describeWithChromium, launchChromium } from "../../support/chromium.js";

const baseURL = "http://page.test/";
const bytesOf = (html) => Buffer.from(html.replace(/[^\0-\x7f]/gu, (sign) => `&#${sign.codePointAt(0)};`));

it("only the query of a URL is in the page's encoding", () => {
  const doc = HTMLDocument.parse(bytesOf("<meta charset=windows-1252>"), { baseURL });
  expect(doc.resolveURL("/é?q=café#é")).toBe(`${baseURL}%C3%A9?q=caf%E9#%C3%A9`);
  expect(doc.resolveURL("wss://a/?é")).toBe("wss://a/?%C3%A9");
  expect(HTMLDocument.parse("<p>", { baseURL }).resolveURL("?é")).toBe(`${baseURL}?%C3%A9`);
});

describeWithChromium("a page's encoding in Chromium", () => {
  let browser;
  let page;
  let body;
  beforeAll(async () => {
    browser = await launchChromium();
    page = await browser.newPage({ offline: true });
    await page.route("**/*", (route) => route.fulfill({ body, headers: { "content-type": "text/html" } }));
  }, 60_000);
  afterAll(() => browser?.close());

  async function open(html) {
    body = bytesOf(html);
    await page.goto(baseURL);
    return HTMLDocument.parse(body, { baseURL });
  }

  const references = [
    ...["/é?q=café €#é", "?日本語=表&x=ж😀", "??é'\"<%C3%A9\t1 ", "#?é", "", "?é #", "?a=1"],
    ...["mailto:a?é", "ftp://a/?é"],
  ];

  it.each(["windows-1252", "koi8-r", "shift_jis", "iso-2022-jp", "euc-kr", "gb18030", "big5", "utf-16"])(
    "shapes URLs and _charset_ in %s",
    async (charset) => {
      const links = references.map((href) => `<a href="${href.replace('"', "&quot;")}"></a>`).join("");
      const doc = await open(`<meta charset=${charset}><base href="/b?é">${links}
        <form action="/é?é"><input type=hidden name=_charset_></form>`);
      const [form] = doc.forms;
      expect([doc.base, form.action, ...references.map((href) => doc.resolveURL(href))]).toEqual(
        await page.evaluate(
          "[document.baseURI, document.forms[0].action, ...[...document.links].map((a) => a.href)]",
        ),
      );
      expect(form.entries).toEqual(await submit());
    },
  );

  it.each(["nope latin2 utf-8", "nope,GBK", "utf-16", "nope"])(
    "gives way to accept-charset=%j",
    async (labels) => {
      const doc = await open(
        `<meta charset=koi8-r><form accept-charset="${labels}"><input type=hidden name=_Charset_ value=a>`,
      );
      expect(doc.forms[0].entries).toEqual(await submit());
    },
  );

  it("shapes the URLs of linked sheets", async () => {
    const doc = await open(
      `<meta charset=latin1><link rel=stylesheet href=a?é><style>@import "b?\\e9";</style>`,
    );
    const requested = await page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)");
    expect(requested).toEqual(expect.arrayContaining(doc.styleSheet.links.map(({ href }) => href)));
    expect(doc.styleSheet.links).toHaveLength(2);
  });

  async function submit() {
    await Promise.all([page.waitForURL(/_charset_/i), page.evaluate("document.forms[0].submit()")]);
    return [...new URL(page.url()).searchParams];
  }
});
