import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../../src/document/index.js";
import { DTD } from "../../../src/dtd/index.js";
import { loadDTD } from "../../../src/node/load-dtd.js";
import { events } from "../../../src/parser/index.js";
import { faultsOf, outline } from "../../support/calls.js";
import { describeWith } from "../../support/needs.js";
import { pages } from "../../support/pages.js";
import { OFX } from "../../support/real-dtds.js";

const codesOf = (input, options) => faultsOf(input, options).map(({ code }) => code);

describe("a DTD that is not HTML", () => {
  const dtd = DTD.parse(`
    <!ELEMENT memo O O (head, body)>
    <!ELEMENT head O O (to+, from)>
    <!ELEMENT to   O O (#PCDATA)>
    <!ELEMENT from - O (#PCDATA)>
    <!ELEMENT body O O (para+) +(aside)>
    <!ELEMENT para O O (#PCDATA|q)*>
    <!ELEMENT (q|aside) - O (#PCDATA) -(aside)>`);

  it("has its omitted start and end tags implied", () => {
    const input = "Ann\n<to>Bob\n<from>Cy\n<para>Hi <q>there<para>Bye<aside>a<aside>b";
    expect(outline(input, { dtd })).toBe(
      '[memo] [head] [to] "Ann" [/to] to "Bob" [/to] from "Cy" [/from] [/head] ' +
        '[body] para "Hi " q "there" [/q] [/para] para "Bye" aside "a" [/aside] aside "b" [/aside] [/para] [/body] [/memo]',
    );
    expect(codesOf(input, { dtd })).toEqual([]);
  });

  it("says what was expected", () => {
    expect(faultsOf("<to>Ann<para>Hi", { dtd }).map(({ message }) => message)).toEqual([
      "`<para>` at 1:8 ends the implied `<head>` from 1:1 too soon; expected `<to>` or `<from>`",
    ]);
  });

  it("takes any child of the context in a fragment", () => {
    expect(outline("<from>a\n<to>b", { dtd, context: "head" })).toBe('from "a" [/from] to "b" [/to]');
    expect(codesOf("<from>a\n<to>b", { dtd, context: "head" })).toEqual([]);
    expect(outline("<para>a<para>b", { dtd, fragment: true })).toBe('para "a" [/para] para "b" [/para]');
  });

  it("has as blocks the elements that most models keep apart from text", () => {
    const book = DTD.parse(`<!ELEMENT book - O (title, para+, note)> <!ELEMENT note - O (para+)>
      <!ELEMENT title - O (#PCDATA|em)*> <!ELEMENT para - O (#PCDATA|em)*> <!ELEMENT em - - (#PCDATA)>
      <!ELEMENT cell - O (#PCDATA|para)*>`);
    const doc = HTMLDocument.parse("<book><title>a<em>b</em><para>c<para>d<note><para>e", { dtd: book });
    expect(doc.getText()).toBe("ab\nc\nd\ne\n");
  });

  it("does not loop on elements that require one another", () => {
    const endless = DTD.parse("<!ELEMENT a O O (b)> <!ELEMENT b O O (a)>");
    expect(outline("x", { dtd: endless })).toContain('"x"');
  });

  it("ends and passes over 50,000 open elements", () => {
    const deep = DTD.parse("<!ELEMENT d - O (s, z)> <!ELEMENT s - O (s*)> <!ELEMENT (x|z) - O EMPTY>");
    const codes = codesOf(`<d>${"<s>".repeat(50_000)}${"<x>".repeat(5000)}<z>`, { dtd: deep });
    expect(codes).toEqual(Array(5000).fill("misplaced-content"));
  });
});

describe("records with faults", () => {
  const dtd = DTD.parse(`
    <!ELEMENT list - - (item*, sum?)> <!ELEMENT item - - (a, b, c?)> <!ELEMENT (a|b|c|sum) - O (#PCDATA)>`);
  const inside = (input) => outline(`<list>${input}</list>`, { dtd }).replace(/^list | \/list$/g, "");

  it.each([
    ["a missing field", "<item><b>2<c>3</item>", 'item b "2" [/b] c "3" [/c] /item', ["misplaced-content"]],
    [
      "a repeated field",
      "<item><a>1<b>2<a>3</item>",
      'item a "1" [/a] b "2" [/b] a "3" [/a] /item',
      ["misplaced-content"],
    ],
    [
      "a missing end tag",
      "<item><a><b><sum>3",
      'item a [/a] b [/b] [/item] sum "3" [/sum]',
      ["unclosed-element"],
    ],
    [
      "unknown fields",
      "<x>1\n<y>2\n<sum>",
      'x "1" [/x] y "2" [/y] sum [/sum]',
      ["undeclared-element", "undeclared-element"],
    ],
    ["an empty unknown field", "<x>\n<sum>", "x [/x] sum [/sum]", ["undeclared-element"]],
    ["an unknown record", "<x>\n<a>1\n<b>2\n</x>", 'x a "1" [/a] b "2" [/b] /x', ["undeclared-element"]],
  ])("%s is one fault", (_, input, expected, codes) => {
    expect(inside(input)).toBe(expected);
    expect(codesOf(`<list>${input}</list>`, { dtd })).toEqual(codes);
  });
});

describe("messy HTML under a legacy DTD", () => {
  const options = { dtd: "html401-transitional", context: "body" };

  it.each([
    [
      "<table><td><b>a<td>b</table>",
      'table [tbody] [tr] td b "a" [/b] [/td] td "b" [/td] [/tr] [/tbody] /table',
    ],
    ["<p><b>a<p>b", 'p b "a" [/b] [/p] p "b" [/p]'],
    ["<font><p>a</p></font>", 'font p "a" /p /font'],
    ["<a>a<a>b</a>", 'a "a" [/a] a "b" /a'],
    ["<li>a<li>b", 'li "a" [/li] li "b" [/li]'],
    ["<p>a<meta>b", 'p "a" meta/ "b" [/p]'],
    ["<section><p>a<wbr>b<p>c</section>", 'section p "a" wbr "b" [/wbr] [/p] p "c" [/p] /section'],
    ["<ul><b>a</b> <i>b</i></ul>", 'ul b "a" /b " " i "b" /i /ul'],
  ])("%s", (input, expected) => {
    expect(outline(input, options)).toBe(expected);
    expect(codesOf(input, options)).not.toEqual([]);
  });

  it("gets a head and a body, though it has no title", () => {
    for (const dtd of ["html32", "html401-strict", "html401-transitional"]) {
      expect(outline("blah", { dtd })).toBe('[html] [head] [/head] [body] "blah" [/body] [/html]');
    }
  });

  it("has the text that a browser finds in real pages, outside the elements that only a browser reads as text", () => {
    const textOf = (source, dtd) => {
      let text = "";
      let depth = 0;
      for (const event of events(source, { dtd })) {
        const raw = ["iframe", "noframes", "textarea"].includes(event.name);
        if (raw) depth += event.type === "startTag" ? 1 : -1;
        else if (event.type === "text" && depth === 0) text += event.text;
      }
      return text.replace(/\s/g, "").length;
    };
    for (const page of pages.filter((_, index) => index % 8 === 0)) {
      const text = page.text();
      // HTML 4 knows fewer entities, and leaves the others as they are written.
      expect(textOf(text, "html401-transitional") / textOf(text, "html5"), page.name).toBeGreaterThan(0.999);
    }
  });

  it("has the links that a browser finds in real pages, and comes back unchanged", () => {
    const linksOf = (text, dtd) =>
      [...events(text, { dtd })].filter(
        ({ type, name, implied }) => type === "startTag" && name === "a" && !implied,
      ).length;
    let differing = 0;
    const sample = pages.filter((_, index) => index % 8 === 0);
    for (const page of sample) {
      const text = page.text();
      if (linksOf(text, "html401-transitional") !== linksOf(text, "html5")) differing++;
      expect(HTMLDocument.parse(text, { dtd: "html401-transitional" }).toHTML() === text).toBe(true);
    }
    // A browser reads the content of an iframe as text, and the DTD as markup.
    expect(differing).toBeLessThan(sample.length / 8);
  });
});

/** An invented statement, with the faults that banks' files have. */
const BANK = new URL("samples/bank.ofx", import.meta.url);

describeWith(existsSync(OFX), "Debian's libofx7", "bank.ofx", () => {
  const load = () => HTMLDocument.parse(readFileSync(BANK), { dtd: loadDTD(OFX) });
  const fieldsOf = ({ childNodes }) => childNodes.map(({ name, textContent }) => `${name}=${textContent}`);

  it("has two transactions with every field", () => {
    expect(load().querySelectorAll("STMTTRN").map(fieldsOf)).toEqual([
      [
        "trntype=DEBIT",
        "dtposted=20260102",
        "trnamt=-12.50",
        "fitid=A1",
        "name=Fish & Chips",
        'memo=12" plate & tea',
      ],
      ["trntype=CREDIT", "dtposted=20260103", "trnamt=100.00", "fitid=A2", "name=Refund", "memo="],
    ]);
  });

  it("keeps its header, which is not content", () => {
    const doc = load();
    expect(doc.childNodes.map(({ name }) => name)).toEqual(["ofx"]);
    expect(doc.toBytes()).toEqual(new Uint8Array(readFileSync(BANK)));
  });

  it("mixes closed and unclosed fields", () => {
    expect(fieldsOf(load().querySelector("bankacctfrom"))).toEqual([
      "bankid=000000001",
      "acctid=0000002",
      "accttype=CHECKING",
    ]);
  });

  it("reports the undeclared field alone, and keeps it as a sibling", () => {
    const doc = load();
    expect(fieldsOf(doc.querySelector("sonrs")).slice(2)).toEqual(["language=ENG", "intu.bid=0001"]);
    expect(doc.diagnostics).toMatchObject([{ code: "undeclared-element", line: 16, column: 1 }]);
    expect(doc.validate()).toEqual(doc.diagnostics);
  });

  it("changes only where it is edited", () => {
    const doc = load();
    doc.setText(doc.querySelector("name"), "A <&> B");
    expect(doc.toHTML()).toBe(readFileSync(BANK, "latin1").replace("Fish & Chips", "A &lt;&amp;&gt; B"));
  });
});
