// Single edits on markup that the parser has to repair. Each row is the input, the edit and the whole output.
import { describe, expect, it } from "vitest";
import { HTMLDocument, type MarkupElement } from "../../src/index.js";
import { refusalOf } from "../support/documents.js";

type Edit = (doc: HTMLDocument, find: (selector: string) => MarkupElement) => unknown;

const PIXEL = "<noscript><img src=p></noscript>";
const PAGE = "<html><head></head><body class=a>x</body></html>";

const WRITTEN: [title: string, input: string, edit: Edit, output: string][] = [
  [
    "a new head keeps the end tags of its pixel and its own",
    PAGE,
    (doc, find) => doc.setOuterHTML(find("head"), `<head>${PIXEL}<meta></head>`),
    PAGE.replace("</head>", `${PIXEL}<meta></head>`),
  ],
  [
    "so does a new page",
    PAGE,
    (doc, find) => doc.setInnerHTML(find("html"), `<head>${PIXEL}</head><body id=b>y</body>`),
    `<html><head>${PIXEL}</head><body id=b>y</body></html>`,
  ],
  [
    "a late doctype outlives the head",
    `${PIXEL}<!DOCTYPE html><p>x`,
    (doc, find) => doc.removeElement(find("head")),
    "<!DOCTYPE html><p>x",
  ],
  [
    "so does a stray tag after the head's end tag",
    "<head></head></p><script></script>x",
    (doc, find) => doc.removeElement(find("head")),
    "</p>x",
  ],
  [
    "a wrapper reaches a late end tag in an unclosed block",
    "<p><div>a</p>b",
    (doc, find) => doc.wrapElement(find("p"), "aside"),
    "<aside><p><div>a</p></aside>b",
  ],
  [
    "a late end tag belongs to the innermost element of its name",
    "<p><span><span><div></span>",
    (doc, find) => doc.renameElement(find("span"), "abbr"),
    "<p><abbr><span></abbr><div></span>",
  ],
  [
    "a paragraph goes with the block in its noscript",
    "<p>a<noscript><p>b</p></noscript>c</p>d",
    (doc, find) => doc.removeElement(find("p")),
    "d",
  ],
  [
    "but not with a late body tag",
    "<p><body class=k><noscript><p></noscript>",
    (doc, find) => doc.removeElement(find("p")),
    "<body class=k>",
  ],
  [
    "the content of such a paragraph is what its tags enclose",
    "<p>a<noscript><div>b</div></noscript>c</p>d",
    (doc, find) => doc.setInnerHTML(find("p"), "N"),
    "<p>N</p>d",
  ],
  [
    "a doubled noscript can be removed",
    `a<noscript>${PIXEL}</noscript>b`,
    (doc, find) => doc.removeElement(find("noscript")),
    "ab",
  ],
  [
    "a doubled noscript can get new content",
    `a<noscript>${PIXEL}</noscript>b`,
    (doc, find) => doc.setInnerHTML(find("noscript"), "N"),
    "a<noscript>N</noscript>b",
  ],
  [
    "markup goes after a link's end tag that a copy has used",
    "<p><a href=v>\n<div>x</div>\n</a></p>",
    (doc, find) => doc.insertAfterEnd(find("a"), "<i>N</i>"),
    "<p><a href=v>\n<div>x</div>\n</a><i>N</i></p>",
  ],
  [
    "a stray </p> does not hide a late end tag",
    "<svg></p></svg>",
    (doc, find) => doc.insertAfterEnd(find("svg"), "N"),
    "<svg></p></svg>N",
  ],
  [
    "a form leaves the end tag that follows another form's start tag",
    "<table><form><form></form>",
    (doc, find) => doc.removeElement(find("form")),
    "<table><form></form>",
  ],
  [
    "forms in two tables both take markup",
    "<table><form><tr><td>a</td></tr></form></table><table><tr><form><td>b</td></form></tr></table>",
    (doc) => doc.querySelectorAll("form").map((form) => doc.insertAfterStart(form, "<span>N</span>")),
    "<table><form><span>N</span><tr><td>a</td></tr></form></table><table><tr><form><span>N</span><td>b</td></form></tr></table>",
  ],
  [
    "a renamed table holds what it had pushed out",
    "<table><b>x</b></table>",
    (doc, find) => doc.renameElement(find("table"), "div"),
    "<div><b>x</b></div>",
  ],
  [
    "a head tag in a template is not the page's",
    "<br><template><head></template>",
    (doc, find) => doc.insertAfterStart(find("head"), "<meta>"),
    "<meta><br><template><head></template>",
  ],
  [
    "a late </head> is not repeated",
    "<a href=h></head>",
    (doc, find) => doc.wrapElement(find("a"), "noscript"),
    "<body><noscript><a href=h></noscript></head>",
  ],
];

const REFUSED: [title: string, input: string, edit: Edit][] = [
  [
    "renaming the noscript whose end tag ends an outer one",
    "a<noscript><noscript></noscript><img>",
    (doc, find) => doc.renameElement(find("noscript noscript"), "aside"),
  ],
  [
    "adding to a body that lies in an unclosed noscript",
    "<noscript>y",
    (doc, find) => doc.insertBeforeEnd(find("body"), "<!--N-->"),
  ],
  [
    "bringing an ignored noscript tag to life",
    "<frameset><noscript><div>",
    (doc, find) => doc.unwrapElement(find("frameset")),
  ],
  [
    "turning the end of a CDATA section into text",
    "<svg><![CDATA[d]]>",
    (doc, find) => doc.insertAfterStart(find("svg"), "<b>N"),
  ],
];

function prepare(input: string, edit: Edit): { doc: HTMLDocument; run: () => unknown } {
  const doc = HTMLDocument.parse(input);
  return { doc, run: () => edit(doc, (selector) => doc.querySelectorAll(selector)[0]) };
}

describe("on a messy page", () => {
  it.each(WRITTEN)("%s", (_, input, edit, output) => {
    const { doc, run } = prepare(input, edit);
    run();
    expect(doc.toHTML()).toBe(output);
    while (doc.canUndo) doc.undo();
    expect(doc.toHTML()).toBe(input);
  });

  it.each(REFUSED)("%s is refused", (_, input, edit) => {
    const { doc, run } = prepare(input, edit);
    expect(refusalOf(doc, run)).toBe("inexpressible-edit");
  });

  it("new text does not go into a title that is left open", () => {
    const { doc, run } = prepare(`${PIXEL}<title>`, (doc, find) => doc.setInnerHTML(find("body"), "N"));
    run();
    expect(doc.toHTML()).toBe(`${PIXEL}<title></title>N`);
  });

  it("a wrapper does not cost a noscript its stray tags", () => {
    const { doc, run } = prepare("<noscript></p></noscript>", (doc, find) =>
      doc.wrapElement(find("noscript"), "b"),
    );
    run();
    expect(doc.toHTML()).toBe("<b><noscript></p></noscript></b>");
  });
});
