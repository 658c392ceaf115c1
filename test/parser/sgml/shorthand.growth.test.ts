import { it } from "vitest";
import { DTD, HTMLDocument, parse } from "../../../src/index.js";
import { expectLinear } from "../../support/work.js";

const mapped = DTD.parse(`<!ELEMENT d - - (#PCDATA|b)*> <!ELEMENT b - - (#PCDATA|b)*>
  <!ENTITY sp " "> <!SHORTREF m "BB" sp> <!USEMAP m d>`);
const numbered = (size, make) => Array.from({ length: size }, (_, at) => make(at)).join("");

it.each([
  ["nested null end tags", mapped, (size) => `<d>${"<b/a  ".repeat(size)}${"/  ".repeat(size)}`],
  ["a bank's own empty fields", "ofx", (size) => `<OFX>${numbered(size, (at) => `<X.${at}>`)}</OFX>`],
  [
    "a bank's own nested aggregates",
    "ofx",
    (size) => `<OFX>${numbered(size, (at) => `<X${at}>`)}${numbered(size, (at) => `</X${size - 1 - at}>`)}`,
  ],
])("parsing is linear in %s", (_, dtd, inputOf) =>
  expectLinear((size) => () => parse(inputOf(size), {}, { dtd }), 2500),
);

it("editing every transaction of a statement is linear", () =>
  expectLinear((size) => {
    const list = "<STMTTRN>\n  <NAME>a\n  <INTU.X>1\n  <MEMO>b\n</STMTTRN>\n".repeat(size);
    const text = `<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><BANKTRANLIST><X.OWN>1${list}</BANKTRANLIST>`;
    const doc = HTMLDocument.parse(text, { dtd: "ofx" });
    return () => doc.querySelectorAll("MEMO").map((memo) => doc.setText(memo, "c"));
  }, 30));
