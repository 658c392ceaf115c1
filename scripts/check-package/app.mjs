// A user's program that reaches every entry point and every dependency of the library.
import { HTMLDocument, validate } from "tagwright";
import { tags } from "tagwright/build";
import { applyTree, toDomHandler, toHast } from "tagwright/interop";
import { loadDTD } from "tagwright/node";
import { HTMLRewriter } from "tagwright/rewrite";
import { Schema } from "tagwright/schema";
import { xpath } from "tagwright/xpath";

export function work() {
  const page = "<meta charset=sjis><style>.a{color:red}</style><p class=a>\x93\xfa";
  const doc = HTMLDocument.parse(Buffer.from(page, "latin1"));
  const paragraph = doc.querySelector('p.a[class^="a"]');
  doc.insertBeforeEnd(paragraph, tags.b("本"));
  return {
    text: paragraph.textContent,
    rules: doc.styleSheet.rules.length,
    bytes: Buffer.from(doc.toBytes().slice(-11)).toString("latin1"),
    validInHTML32: validate("<title>a</title><p>&eacute;", { dtd: "html32" }).length === 0,
    others: useOtherEntries(),
    missingFile: failure(() => loadDTD("missing.dtd")).message.includes("missing.dtd"),
    badSelector: failure(() => doc.querySelector("p[")).code,
    stack: failure(() => doc.querySelector("p[")).stack,
  };
}

function useOtherEntries() {
  const doc = HTMLDocument.parseFragment("<P class=a>");
  const dom = toDomHandler(doc);
  dom.firstChild.attribs.id = toHast(doc).children[0].properties.className[0];
  applyTree(doc, dom);
  const schema = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>';
  const rewriter = new HTMLRewriter().on("p", { element: (element) => element.append("x") });
  return [rewriter.transform(doc.toHTML()), xpath(doc, "count(//p)")[0], Schema.parse(schema).root].join(" ");
}

function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
