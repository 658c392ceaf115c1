import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { HTMLDocument } from "../../src/document/index.js";
import { bytesOf, cutEvery, decodeStream } from "../support/bytes.js";
import { tagwright } from "../support/command.js";
import { editedPage } from "../support/documents.js";
import { scratchFolder } from "../support/scratch.js";

const options = { dtd: "ofx" };
const BANK = readFileSync(new URL("../parser/sgml/samples/bank.ofx", import.meta.url));
const [BEFORE, AFTER] = [
  "<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><BANKTRANLIST><STMTTRN>",
  "</STMTTRN></BANKTRANLIST></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>",
];
const VERSION_2 = '<?xml version="1.0" encoding="UTF-8"?>\n<?OFX OFXHEADER="200" VERSION="220"?>\n';
const fieldsOf = (element) =>
  element.querySelectorAll(":scope > *").map(({ name, textContent }) => `${name}=${textContent}`);

it("reads a statement whose fields are closed or not, with no fault", () => {
  const doc = HTMLDocument.parse(BANK, options);
  expect(doc.querySelectorAll("STMTTRN").map((each) => fieldsOf(each).slice(2))).toEqual([
    ["trnamt=-12.50", "fitid=A1", "name=Fish & Chips", 'memo=12" plate & tea'],
    ["trnamt=100.00", "fitid=A2", "name=Refund", "memo="],
  ]);
  expect(fieldsOf(doc.querySelector("SONRS")).slice(-2)).toEqual(["language=ENG", "intu.bid=0001"]);
  expect(doc.validate()).toEqual([]);
  expect(Buffer.from(doc.toBytes())).toEqual(BANK);
});

it.each([
  ["\n  <NAME>Shop  \r\n  <MEMO>\n    a\n  b\n  ", ["name=Shop", "memo=a\n  b"]],
  ["<NAME> Shop </NAME> <MEMO>a <FITID>1", ["name= Shop ", "memo=a", "fitid=1"]],
  ["<MEMO>Shop<BR/>Till 4</MEMO><NAME>a", ["memo=ShopTill 4", "name=a"]],
  ["<MEMO>Shop <BR/>Till 4\n<NAME>a", ["memo=Shop Till 4", "name=a"]],
  ["<MEMO>a <B>b</B> c<BR>d</MEMO>", ["memo=a b cd"]],
  ["<MEMO>a\n<OWN/>\n<NAME/><FITID>1", ["memo=a", "own=", "name=", "fitid=1"]],
  ["<X.A>\n<X.B>\n<NAME>a<X.C><NAME>b</X.C>", ["x.a=", "x.b=", "name=a", "x.c=b"]],
  ["<X.A><NAME>a<X.A><NAME>b</X.A><NAME>c</X.A>", ["x.a=abc"]],
  ["<X.A><X.B><X.A><NAME>a</X.A><NAME>b</X.B></X.A><MEMO>c", ["x.a=ab", "memo=c"]],
  ["<X.A><NAME>a<X.A><NAME>b</X.A>", ["x.a=", "name=a", "x.a=b"]],
  [
    "<MEMO>AT&T R&lt &#233;&apos; <5 <a@b.c> x<y\n<NAME><![CDATA[a<b>]]>",
    ["memo=AT&T R&lt é' <5 <a@b.c> x<y", "name=a<b>"],
  ],
  ["<NAME>a<LEDGERBAL><BALAMT>1</LEDGERBAL><MEMO>b", ["name=a", "ledgerbal=1", "memo=b"]],
  ["<CURRENCY>USD\n<PAYEE>Ann</PAYEE><MEMO>b", ["currency=USD", "payee=Ann", "memo=b"]],
  ["<NAME>a<STMTTRN><NAME>b", ["name=a"]],
])("finds in %j the fields %j", (content, expected) => {
  const doc = HTMLDocument.parse(BEFORE + content + AFTER, options);
  expect(fieldsOf(doc.querySelector("STMTTRN"))).toEqual(expected);
});

describe("version 2", () => {
  const text = `${VERSION_2}${BEFORE}\n  <NAME>a</NAME>\n  <MEMO/>\n${AFTER}\n`;

  it("has no fault, and stays XML", () => {
    expect(HTMLDocument.parse(text, options).validate()).toEqual([]);
    const result = editedPage(text, (doc, $) => doc.setText($("MEMO"), "<&"), options);
    expect(result).toBe(text.replace("<MEMO/>", "<MEMO>&lt;&amp;</MEMO>"));
    for (const format of ["normalized", "pretty", "xml"]) {
      const written = HTMLDocument.parse(result, options).toHTML({ format });
      expect(HTMLDocument.parse(written, { dtd: "xml" }).validate(), written).toEqual([]);
    }
  });
});

describe("the header", () => {
  it.each([
    ["ENCODING:USASCII\r\nCHARSET:1251\r\n", "\xcc\xe8\xf0", "Мир"],
    ["ENCODING:USASCIICHARSET:1251COMPRESSION:NONE", "\xcc\xe8\xf0", "Мир"],
    ["CHARSET: 8859-2\n", "\xb1", "ą"],
    ["CHARSET:ISO-8859-1\n", "\xe9", "é"],
    ["CHARSET:932\n", "\x93\xfa", "日"],
    ["ENCODING:UTF-8\nCHARSET:1252\n", "\xc3\xa9", "é"],
    ["ENCODING:UNICODE\nCHARSET:NONE\n", "\xc3\xa9", "é"],
    ["ENCODING:USASCII\nCHARSET:NONE\n", "\xc3\xa9", "é"],
    ["CHARSET:NOSUCH\n", "\xe9", "é", "&#233;&#233;"],
    ["ENCODING:USASCII\nCHARSET:NONE\n", "&#233;", "é"],
  ])("%j reads %j as %s, and writes it so", (lines, written, text, twice = written + written) => {
    const source = (value) => bytesOf(`OFXHEADER:100\n${lines}\n${BEFORE}<NAME>${value}${AFTER}`);
    const doc = HTMLDocument.parse(source(written), options);
    expect(doc.querySelector("NAME").textContent).toBe(text);
    expect(decodeStream(cutEvery(source(written), 7)).text).toContain(
      written.startsWith("&") ? written : text,
    );
    doc.setText(doc.querySelector("NAME"), text + text);
    expect(doc.toBytes()).toEqual(source(twice));
  });
});

it.each([
  ["a.ofx", BANK],
  ["download", BANK],
  ["a.QFX", `${BEFORE}<TRNAMT>-12.50<TRNAMT>100.00${AFTER}`],
  ["a.xml", `${VERSION_2}${BEFORE}<TRNAMT>-12.50<TRNAMT>100.00${AFTER}`],
])("is what the command reads %s with", async (name, content) => {
  const file = join(scratchFolder({ [name]: content }), name);
  expect(await tagwright(["select", "TRNAMT", "--text", file])).toMatchObject({
    code: 0,
    out: "-12.50\n100.00\n",
  });
});
