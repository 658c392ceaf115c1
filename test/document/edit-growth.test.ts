import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { expectLinear, workOf } from "../support/work.js";

const rows = (size, between = "\n") => `<tr><td>x <a href=1>y</a><img></td></tr>${between}`.repeat(size);
const paragraphs = (size) => "<p>x <a href=1>y</a><img></p>\n".repeat(size);

/** In all but the first, the parser's state does not follow from the tree for most of the page. */
const PAGES = {
  "a tidy table": (size) => `<table>${rows(size)}</table>`,
  "a table in which a form was left empty": (size) => `<table><form>${rows(size)}</form></table>`,
  "a block that was pulled out of its formatting": (size) => `<b><div>${paragraphs(size)}</b></div>`,
  "paragraphs that reopen formatting": (size) => `<p><b>x${"<p>x <a href=1>y</a><img>".repeat(size)}`,
  "a table after unclosed formatting": (size) => `<p><font>x</p><table>${rows(size)}</table>`,
  "a table that pushes out content": (size) => `<table>${rows(size, "<br>")}</table>`,
  "a block that outlives its form": (size) => `<form><div></form>${paragraphs(size)}</div>`,
  "a page with an ignored frameset": (size) => `x<frameset>${paragraphs(size)}`,
  "a noscript": (size) => `<body><noscript>${paragraphs(size)}</noscript>`,
};

const onEach = (selector, edit) => (doc) => {
  for (const [index, element] of doc.querySelectorAll(selector).entries()) edit(doc, element, index);
};

const JOBS = {
  "appending balanced markup": onEach("td, p", (doc, element) => doc.insertBeforeEnd(element, "<i>x</i>")),
  "appending markup that needs an end tag": onEach("td, p", (doc, element) =>
    doc.insertBeforeEnd(element, "<u>x"),
  ),
  "setting attributes": onEach("a, b", (doc, element, index) => doc.setAttribute(element, "id", `n${index}`)),
  wrapping: onEach("img", (doc, image) => doc.wrapElement(image, "span")),
};

const prepare = (pageOf, job) => (size) => {
  const doc = HTMLDocument.parse(`<!DOCTYPE html>${pageOf(size)}`);
  return () => job(doc);
};

describe.each(Object.entries(JOBS))("%s is linear", (_, job) => {
  it.each(Object.entries(PAGES))("in %s", (_, pageOf) => expectLinear(prepare(pageOf, job), 20));
});

describe("where the parser has moved the target, it is linear", () => {
  const pushedOut = (size) => `<table>${"<a href=1>y</a><img><tr><td>x</td></tr>".repeat(size)}</table>`;

  it.each(["insertBeforeEnd", "insertAfterEnd", "setInnerHTML"])(
    "to call %s on what a table pushes out",
    (method) =>
      expectLinear(
        prepare(
          pushedOut,
          onEach("a", (doc, link) => doc[method](link, "<i>x</i>")),
        ),
        20,
      ),
  );

  it("to remove the first content of a page, again and again", () => {
    const job = onEach("p", (doc, paragraph) => doc.removeElement(paragraph));
    return expectLinear(
      prepare((size) => `<b><div>${"<p>x</p>".repeat(size)}</b></div>`, job),
      20,
    );
  });

  it("to split paragraphs with a block", () => {
    const job = onEach("p", (doc, paragraph) => doc.insertBeforeEnd(paragraph, "<div>x</div>"));
    return expectLinear(prepare(PAGES["a block that was pulled out of its formatting"], job), 20);
  });
});

describe("balanced markup in a calm place needs no second parse", () => {
  const page = (size) => `<body><table><form>${rows(size)}</form></table>`;

  it("when it is inserted, beyond one parse of the markup itself", async () => {
    expect((await workOf(prepare(page, JOBS["appending balanced markup"])(50))).parsed).toBe(
      "<i>x</i>".length,
    );
  });

  it("when the tags around a text are taken away", async () => {
    const job = onEach("a", (doc, element) => doc.unwrapElement(element));
    expect((await workOf(prepare(page, job)(50))).parsed).toBe(0);
  });

  it("when it is removed", async () => {
    const job = onEach("a, img", (doc, element) => doc.removeElement(element));
    expect((await workOf(prepare(page, job)(50))).parsed).toBe(0);
  });
});
