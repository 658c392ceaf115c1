// A user's program that reaches every entry point and every dependency of the library.
import { HTMLDocument, validate } from "tagwright";
import { tags } from "tagwright/build";
import { loadDTD } from "tagwright/node";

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
    missingFile: failure(() => loadDTD("missing.dtd")).message.includes("missing.dtd"),
    badSelector: failure(() => doc.querySelector("p[")).code,
    stack: failure(() => doc.querySelector("p[")).stack,
  };
}

function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
