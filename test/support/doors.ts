// One edit, made through the document, the rewriter, `applyTree` and the command.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "cheerio";
import { expect } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { applyTree, toDomHandler } from "../../src/interop/index.js";
import { HTMLRewriter } from "../../src/rewrite/index.js";
import { tagwright } from "./command.js";

const html = { html: true };

/** For each verb: the document's call, the rewriter's, cheerio's, and the command's flags if it has any. */
const VERBS = {
  remove: [(doc, it) => doc.removeElement(it), (it) => it.remove(), (it) => it.remove(), () => ["--remove"]],
  text: [
    (doc, it, text) => doc.setText(it, text),
    (it, text) => it.setInnerContent(text),
    (it, text) => it.text(text),
    (text) => ["--set-text", text],
  ],
  attribute: [
    (doc, it, name, value) => doc.setAttribute(it, name, value),
    (it, name, value) => it.setAttribute(name, value),
    (it, name, value) => it.attr(name, value),
    (name, value) => ["--set-attr", `${name}=${value}`],
  ],
  prepend: [
    (doc, it, markup) => doc.insertAfterStart(it, markup),
    (it, markup) => it.prepend(markup, html),
    (it, markup) => it.prepend(markup),
    (markup) => ["--insert-after-start", markup],
  ],
  append: [
    (doc, it, markup) => doc.insertBeforeEnd(it, markup),
    (it, markup) => it.append(markup, html),
    (it, markup) => it.append(markup),
    (markup) => ["--insert-before-end", markup],
  ],
  before: [
    (doc, it, markup) => doc.insertBeforeStart(it, markup),
    (it, markup) => it.before(markup, html),
    (it, markup) => it.before(markup),
    (markup) => ["--insert-before-start", markup],
  ],
  after: [
    (doc, it, markup) => doc.insertAfterEnd(it, markup),
    (it, markup) => it.after(markup, html),
    (it, markup) => it.after(markup),
    (markup) => ["--insert-after-end", markup],
  ],
  removeAttribute: [
    (doc, it, name) => doc.removeAttribute(it, name),
    (it, name) => it.removeAttribute(name),
    (it, name) => it.removeAttr(name),
  ],
  inner: [
    (doc, it, markup) => doc.setInnerHTML(it, markup),
    (it, markup) => it.setInnerContent(markup, html),
    (it, markup) => it.html(markup),
    (markup) => ["--set-inner-html", markup],
  ],
  replace: [
    (doc, it, markup) => doc.setOuterHTML(it, markup),
    (it, markup) => it.replace(markup, html),
    (it, markup) => it.replaceWith(markup),
    (markup) => ["--set-outer-html", markup],
  ],
  unwrap: [
    (doc, it) => doc.unwrapElement(it),
    (it) => it.removeAndKeepContent(),
    (it) => it.replaceWith(it.contents()),
  ],
  rename: [
    (doc, it, name) => doc.renameElement(it, name),
    (it, name) => Object.assign(it, { tagName: name }),
    (it, name) => it.prop("tagName", name),
  ],
};

function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error.name !== "UsageError") throw error;
    return `refused: ${error.message}`;
  }
}

function inDocument(source, options, edit) {
  const doc = HTMLDocument.parse(source, options);
  const result = attempt(() => doc.transaction(() => edit(doc)) ?? doc.toHTML());
  if (result.startsWith("refused: ")) expect(doc.toHTML()).toBe(source);
  return result;
}

/** What the document and the rewriter make of an edit: the new source, or "refused: " and why. */
export function throughDocumentAndRewriter(source, options, [verb, selector, ...values]) {
  const [byDocument, byRewriter] = VERBS[verb];
  return {
    document: inDocument(source, options, (doc) => {
      for (const element of doc.querySelectorAll(selector)) byDocument(doc, element, ...values);
    }),
    rewriter: attempt(() =>
      new HTMLRewriter(options)
        .on(selector, { element: (it) => void byRewriter(it, ...values) })
        .transform(source),
    ),
  };
}

/** What each door makes of an edit: the new source, or "refused: " and why. The command needs a `folder` for its file. */
export async function throughEachDoor(source, { folder, ...options }, [verb, selector, ...values]) {
  const [, , byCheerio, flagsFor] = VERBS[verb];
  const results = {
    ...throughDocumentAndRewriter(source, options, [verb, selector, ...values]),
    applyTree: inDocument(source, options, (doc) => {
      const dom = toDomHandler(doc);
      byCheerio(load(dom)(selector), ...values);
      applyTree(doc, dom);
    }),
  };
  if (flagsFor === undefined || folder === undefined) return results;
  const file = join(folder, options.fileName ?? "page.html");
  const dtd = options.dtd === undefined ? [] : ["--dtd", options.dtd];
  for (const [door, flags] of Object.entries({ command: [], "command --stream": ["--stream"] })) {
    writeFileSync(file, source);
    const { code, err } = await tagwright([
      "edit",
      file,
      "-i",
      "-s",
      selector,
      ...flagsFor(...values),
      ...dtd,
      ...flags,
    ]);
    const written = readFileSync(file, "utf8");
    if (code !== 0) expect(written).toBe(source);
    results[door] = code === 0 ? written : `refused: ${err}`;
  }
  return results;
}

/** Expects every door to give this source, or with a pattern, to refuse in words that match it. */
export async function expectAtEachDoor(source, options, edit, expected) {
  const results = await throughEachDoor(source, options, edit);
  const each =
    typeof expected === "string"
      ? expected
      : expect.stringMatching(new RegExp(`^refused: .*${expected.source}`, "s"));
  expect(results).toEqual(Object.fromEntries(Object.keys(results).map((door) => [door, each])));
}
