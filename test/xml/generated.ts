// Well-formed XML, and text and markup to put into it.
import fc from "fast-check";
import { readBySaxes } from "./oracle.js";

const of = fc.constantFrom;
const joined = (item, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(""));
const leaf = of(
  ...["a", " ", "\n  ", "\r\n", "]]", "]", ">", "&amp;", "&#13;", "&me;", "é😀"],
  ...["<![CDATA[<b>&]]>", "<![CDATA[]]>", "<![CDATA[]]]]>", "<!-- c -->", "<?pi a>b?>"],
);
const attributes = fc
  .uniqueArray(
    of(' id="1"', "\n  t='a\"&lt;\tb'", ' p:n = "&me;"', ' xmlns="urn:d"', ' xmlns:p="urn:other"'),
    { maxLength: 2 },
  )
  .map((list) => list.join(""));
const { content } = fc.letrec((tie) => ({
  content: joined(fc.oneof({ maxDepth: 3 }, leaf, tie("element"), tie("element")), 4).map((text) =>
    text.replace(/(?<!CDATA\[[^[]*)\]\]>/g, "]]&gt;"),
  ),
  element: fc
    .tuple(
      of("a", "p", "p:b", "br", "script", "氏名・住所"),
      attributes,
      fc.option(tie("content"), { freq: 3 }),
    )
    .map(([name, list, inner]) =>
      inner === null ? `<${name}${list}/>` : `<${name}${list}>${inner}</${name} >`,
    ),
}));
export const PROLOG = '<?xml version="1.0"?>\n<!DOCTYPE r [<!ENTITY me "Ann">]>\n';
export const source = content
  .map((inner) => `${PROLOG}<r xmlns:p="urn:p" xmlns="urn:r">${inner}</r>\n<!-- end -->`)
  .filter((text) => read(text) !== null);

export function read(text) {
  try {
    return readBySaxes(text, { me: "Ann" });
  } catch {
    return null;
  }
}

export const text = joined(
  of("x", "]]>", "]", ">", "<", "&me;", "\r", "\n", "\t", '"', "'", "--", "?>", "é"),
  3,
);
export const markup = fc.oneof(
  { weight: 4, arbitrary: content },
  of(
    "<a>x",
    "a & b",
    "</a>",
    "<br>x",
    "<a b=c/>",
    "<q:a/>",
    "<?xml version='1.0'?>",
    "\x01",
    "&nosuch;",
    "<![CDATA[",
    "<!--",
  ),
);
