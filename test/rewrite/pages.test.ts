// The real pages, beside html-rewriter-wasm. Where the two differ, parse5 judges whether ours is the edit that a
// script would make in a browser. docs/rewriting.md lists the kinds of difference.
import { defaultTreeAdapter as dom, parse, parseFragment, serialize } from "parse5";
import { describe, expect, it } from "vitest";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { pages } from "../support/pages.js";
import { byPeer } from "./support.js";

/** Both read `noscript` as text, and each byte is one character here. */
async function outputsOf(page, register) {
  const ours = register(new HTMLRewriter({ scripting: true })).transform(page.bytes());
  return [Buffer.from(ours), await byPeer(page.bytes(), register)].map((bytes) => bytes.toString("latin1"));
}

function elementsIn(root) {
  const elements = [...root.childNodes];
  for (const node of elements) elements.push(...((node.content ?? node).childNodes ?? []));
  return elements;
}

/** The peer writes a changed tag anew, so links are compared by what parse5 reads in them. */
const LINK = /<a\s(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>/gi;
const respelled = (html) =>
  html.replace(LINK, (tag) => JSON.stringify(parseFragment(tag).childNodes[0]?.attrs));

describe("on the 258 real pages", () => {
  it("handlers of each kind give the peer's output", async () => {
    const register = (rewriter) => {
      let text = "";
      return rewriter
        .on("a[href]", { element: (it) => void it.setAttribute("data-x", "1").removeAttribute("title") })
        .on("script, iframe", { element: (it) => void it.replace("<hr>", { html: true }) })
        .on("img", { element: (it) => void it.before("[").after("]") })
        .on("title", {
          element: (it) => void it.prepend("<").onEndTag((end) => void end.before(end.name)),
          text(it) {
            text += it.text;
            it.replace(it.lastInTextNode ? text.replace(/e/g, "E") : "", { html: true });
            if (it.lastInTextNode) text = "";
          },
        })
        .onDocument({
          doctype: (it) => {
            text = `${it.name} ${it.publicId} ${it.systemId}`;
          },
          comments: (it) => void it.before("(").replace(`${/\w$/.test(it.text)}`),
          end: (it) => void it.append("<!--end-->", { html: true }),
        });
    };
    const differing = [];
    for (const page of pages) {
      const [ours, theirs] = (await outputsOf(page, register)).map(respelled);
      if (ours !== theirs) differing.push(page.name);
    }
    expect(pages.length).toBe(258);
    expect(differing).toEqual([]);
  }, 120_000);

  it("edits at the ends of elements give the peer's output, or else a browser's tree", async () => {
    const register = (rewriter) => rewriter.on("li, p, h2, td", { element: (it) => void it.append("@") });
    let same = 0;
    for (const page of pages) {
      // These have an `<li />`, a `<p />` or an `<fb:like />` with no end tag. A document refuses them too.
      if (/^(?:173cb8|69087c|e41108)/.test(page.name)) {
        await expect(outputsOf(page, register)).rejects.toThrow(/ignores the slash/);
        continue;
      }
      const [ours, theirs] = await outputsOf(page, register);
      if (ours === theirs) {
        same++;
        continue;
      }
      const read = (html) => parse(html.replace(/^\xef\xbb\xbf/, ""));
      const tree = read(page.bytes().toString("latin1"));
      for (const node of elementsIn(tree))
        if (/^(?:li|p|h2|td)$/.test(node.nodeName)) dom.insertText(node, "@");
      expect(serialize(read(ours)) === serialize(tree), page.name).toBe(true);
    }
    expect(same).toBeGreaterThan(150);
  }, 120_000);
});
