import { describe, expect, it } from "vitest";
import { DTD, DTDError } from "../../src/dtd/index.js";
import { contentToString } from "../../src/dtd/writer.js";
import { LimitError, UsageError } from "../../src/errors.js";

const modelOf = (dtd, name) => contentToString(dtd.getElement(name).content);
const attributesOf = (dtd, name) => Object.fromEntries(dtd.getElement(name).attributes);

function errorOf(text, options = {}) {
  try {
    DTD.parse(text, { name: "my.dtd", ...options });
  } catch (error) {
    return error;
  }
  throw new Error("the DTD loaded");
}

describe("elements", () => {
  it("reads name groups, flags, models and exceptions", () => {
    const dtd = DTD.parse("<!element (A|b) o - (c?, (d | #pcdata)*, (e & f+)) -(G) +(h|i) -- why -->");
    expect(dtd.getElement("B")).toMatchObject({
      name: "b",
      omitStart: true,
      omitEnd: false,
      exclusions: ["g"],
      inclusions: ["h", "i"],
    });
    expect(modelOf(dtd, "a")).toBe("(c?, (d | #PCDATA)*, (e & f+))");
  });

  it.each(["EMPTY", "ANY", "CDATA", "RCDATA"])("reads %s", (content) => {
    expect(DTD.parse(`<!ELEMENT a - O ${content}>`).getElement("a")).toMatchObject({
      content,
      omitEnd: true,
    });
  });

  it("tells an inclusion from a repetition by the space before it", () => {
    const dtd = DTD.parse("<!ELEMENT a - - (b)+ +(c)> <!ELEMENT b - - (b) +(c)>");
    expect([modelOf(dtd, "a"), modelOf(dtd, "b")]).toEqual(["(b)+", "(b)"]);
  });

  it("does not take Object's members for declarations", () => {
    for (const dtd of [DTD.get("html5"), DTD.parse("<!ELEMENT a - - ANY>")]) {
      expect([dtd.getElement("constructor"), dtd.getEntity("__proto__")]).toEqual([undefined, undefined]);
    }
  });
});

describe("attributes", () => {
  const dtd = DTD.parse(`
    <!ENTITY who "me &amp; &#121;ou">
    <!ATTLIST a Kind (Big|small) BIG  id ID #REQUIRED  v CDATA #FIXED 'Of\n&who;'  n NUMBERS " 1  2 ">
    <!ELEMENT (a|b) - - ANY>
    <!ATTLIST (a|b) id CDATA #CURRENT  f NOTATION (gif) #CONREF>
    <!ATTLIST #ALL lang NAME #IMPLIED>`);

  it("reads types and defaults", () => {
    expect(attributesOf(dtd, "a")).toMatchObject({
      kind: { type: "ENUMERATION", values: ["big", "small"], presence: "default", defaultValue: "big" },
      v: { presence: "fixed", defaultValue: "Of me & you" },
      n: { type: "NUMBERS", defaultValue: "1 2" },
      f: { type: "NOTATION", values: ["gif"], presence: "conref" },
    });
  });

  it("merges lists, and keeps the first definition", () => {
    expect(attributesOf(dtd, "a").id.presence).toBe("required");
    expect(Object.keys(attributesOf(dtd, "b"))).toEqual(["id", "f", "lang"]);
  });
});

describe("entities", () => {
  it.each([
    ['"<b>&#65;&#x42;&c;</b>"', "text", "<b>AB&c;</b>"],
    ['"&#38;#60;"', "text", "&#60;"],
    ['"100% %p;&#RE;"', "text", "100% P\n"],
    ["CDATA '<\"'", "cdata", '<"'],
    ['SDATA "[half  ]"', "sdata", "½"],
    ['SDATA "[EEacgr]"', "sdata", "Ή"],
    ['SDATA "[b.alpha]"', "sdata", "α"],
    ['SDATA "[darr2 ]"', "sdata", "⇊"],
    ['SDATA "[logo]"', "sdata", "[logo]"],
    ['PI "page"', "pi", "page"],
    ['STARTTAG "b"', "text", "<b>"],
    ['ENDTAG "b"', "text", "</b>"],
  ])("reads %s", (declared, type, text) => {
    expect(DTD.parse(`<!ENTITY % p "P"><!ENTITY e ${declared}>`).getEntity("e")).toMatchObject({
      type,
      text,
    });
  });

  it("keeps the first declaration, and the case of names", () => {
    const dtd = DTD.parse('<!ENTITY e "1"><!ENTITY e "2"><!ENTITY E "3">');
    expect(dtd.entities.map(({ text }) => text)).toEqual(["1", "3"]);
  });

  it("declares notations and external entities without reading them", () => {
    const dtd = DTD.parse('<!NOTATION GIF PUBLIC "a\n  b"><!ENTITY logo SYSTEM "logo.gif" NDATA GIF>');
    expect(dtd.getNotation("Gif")).toEqual({ name: "gif", publicId: "a b", systemId: undefined });
    expect(dtd.getEntity("logo")).toMatchObject({ type: "ndata", systemId: "logo.gif", notation: "gif" });
  });

  it("expands parameter entities wherever a separator may stand", () => {
    const dtd = DTD.parse(`
      <!ENTITY % flags "- O"> <!ENTITY % some "b|c"> <!ENTITY % all "(%some;|d)">
      <!ENTITY % whole "<!ELEMENT a %flags; (%all;, (%some)*)>"> %whole;`);
    expect(modelOf(dtd, "a")).toBe("((b | c | d), (b | c)*)");
  });

  it("asks the resolver, with the location of the entity that holds the identifier", () => {
    const files = {
      one: '<?xml version="1.0"?><!ENTITY % two SYSTEM "two">%two;',
      two: "\ufeff<!ELEMENT A ANY>",
    };
    const calls = [];
    const resolve = (...call) => calls.push(call) && { text: files[call[1]], location: `/${call[1]}` };
    expect(DTD.parse('<!ENTITY % one PUBLIC "id" "one">%one;', { resolve }).root).toBe("A");
    expect(calls).toEqual([
      ["id", "one", undefined],
      [undefined, "two", "/one"],
    ]);
  });
});

it("includes and ignores marked sections, nested", () => {
  const dtd = DTD.parse(`
    <!ENTITY % off "IGNORE"> <!> <!-- one -- -- two -- > <?other tool> <?xml-ish a > b ?>
    <![ %off; [ <![ INCLUDE [ <!ELEMENT a - - ANY> ]]> <!nonsense ]]>
    <![ TEMP INCLUDE [ <![[ <!ELEMENT b - - ANY> ]]> ]]>`);
  expect(dtd.elements.map(({ name }) => name)).toEqual(["b"]);
});

describe("syntax and root", () => {
  it.each([
    ["<!ELEMENT Doc (#PCDATA)>", "xml", "Doc"],
    ["<!ELEMENT Doc - - (#PCDATA)>", "sgml", "doc"],
    ["<!ELEMENT Doc (a & b)>", "sgml", "doc"],
    ["<!ELEMENT Doc ANY><?tagwright syntax sgml?>", "sgml", "doc"],
    ["<?tagwright syntax browser><!ELEMENT Doc ANY>", "html", "doc"],
    ["<!ELEMENT b - - EMPTY><!ELEMENT stray - - ANY><!ELEMENT a - - (a|b)*>", "sgml", "a"],
    ["<!ELEMENT c - - EMPTY><!ELEMENT a - - (b)><!ELEMENT b - - (a?, c)>", "sgml", "a"],
    ["<!ELEMENT doc - - ANY><!ELEMENT a - - (b)><!ELEMENT b - - EMPTY>", "sgml", "doc"],
    ["<!DOCTYPE B [ <!ELEMENT a - - (b)><!ELEMENT b - - EMPTY> ]>", "sgml", "b"],
    ["<?tagwright root B><!ELEMENT a - - (b)><!ELEMENT b - - EMPTY>", "sgml", "b"],
    ["", "sgml", undefined],
  ])("of %s", (text, syntax, root) => {
    const dtd = DTD.parse(text);
    expect([dtd.syntax, dtd.root]).toEqual([syntax, root]);
  });

  it("keeps XML names apart by case", () => {
    const dtd = DTD.parse("<!ELEMENT a ANY><!ELEMENT A EMPTY><!ATTLIST A xml:Lang (En) 'En'>");
    expect(dtd.getElement("a").content).toBe("ANY");
    expect(attributesOf(dtd, "A")["xml:Lang"].defaultValue).toBe("En");
  });

  it("lets options decide", () => {
    const dtd = DTD.parse("<!ELEMENT A (B)><!ELEMENT B ANY>", { syntax: "sgml", root: "B" });
    expect([dtd.syntax, dtd.root]).toEqual(["sgml", "b"]);
  });
});

it("folds the element names in rules, and nothing else", () => {
  const dtd = DTD.parse(`
    <!ENTITY % two "P | Li">
    <?tagwright namespace s : "urn:Shapes">
    <?tagwright block %two; -DIV S:clipPath #PCDATA INPUT[Type=X]>
    <?tagwright unterminated AMP>`);
  expect(dtd.rules.map(({ subjects, values }) => [...subjects, ...values].join(" "))).toEqual([
    "s urn:Shapes",
    "p li -div s:clipPath #PCDATA input[Type=X]",
    "AMP",
  ]);
});

describe("a faulty DTD", () => {
  it.each([
    ["<!ELEMENT a - - (b, c | d)>", "syntax-error", 23, 'cannot mix "," and "|"'],
    ["<!ELEMENT a - - (b c)>", "syntax-error", 20, 'but found "c"'],
    ["<!ELEMENT a - - ()>", "syntax-error", 18, "expected an element name"],
    ["<!ELEMENT a - (b)>", "syntax-error", 15, "second omission flag"],
    ["<!ELEMENT a - - (b)", "syntax-error", 20, "the end of the text"],
    ["<!ELEMENT a ANY><!ELEMENT a ANY>", "duplicate-element", 27, "a is already declared"],
    ["<!ELEMNT a ANY>", "syntax-error", 1, "no declaration <!ELEMNT>"],
    ["<!ATTLIST a b STRING #IMPLIED>", "syntax-error", 15, "the type of b"],
    ["<!ATTLIST a b CDATA>", "syntax-error", 20, "the default of b"],
    ['<!ATTLIST a b (x|y) "z">', "invalid-default", 21, "not one of its values"],
    ["<!ELEMENT a (%b;)>", "undeclared-entity", 14, "%b; is not declared"],
    ['<!ENTITY a "x %b;">', "undeclared-entity", 15, "%b; is not declared"],
    ['<!ENTITY % a "(b,)"><!ELEMENT a %a;>', "syntax-error", 33, "(in %a;)"],
    ['<!ENTITY % a "&#37;a;">%a;', "recursive-entity", 24, "refers to itself"],
    ['<!ENTITY a "&a;"><!ATTLIST e b CDATA "&a;">', "recursive-entity", 39, "refers to itself"],
    ['<!ENTITY % a SYSTEM "a.ent">%a;', "unresolved-entity", 29, "no resolver or catalog"],
    ['<!ENTITY a "&#x110000;">', "invalid-character", 13, "no character"],
    ['<!ENTITY a "b>', "unterminated", 12, "literal"],
    ["<!-- a", "unterminated", 3, "comment"],
    ["<!-- a -- b -->", "syntax-error", 11, '"--" ends a comment'],
    ["<![IGNORE[ a", "unterminated", 1, "marked section"],
    ["<![INCLUDE[ ", "unterminated", 1, "marked section"],
    ["]]>", "syntax-error", 1, "expected a declaration"],
    ["<html>", "syntax-error", 1, "expected a declaration"],
    ["<?tagwright blok a>", "unknown-rule", 1, '"blok"'],
    ["<?tagwright syntax java>", "malformed-rule", 1, "browser|sgml|xml"],
    ["<!ELEMENT h 1 - - ANY>", "unsupported-feature", 13, "RANK"],
    ["<!ELEMENT a - - ([b, ';'])>", "unsupported-feature", 18, "DATATAG"],
    ["<!LINKTYPE a b #IMPLIED []>", "unsupported-feature", 1, "LINK"],
    ["<!DOCTYPE a []><!DOCTYPE b []>", "unsupported-feature", 16, "CONCUR"],
  ])("%s", (text, code, column, reason) => {
    const error = errorOf(`<!-- first -->\r\n${text}`);
    expect(error).toBeInstanceOf(DTDError);
    expect(error).toMatchObject({ code, source: "my.dtd", line: 2, column });
    expect(error.reason).toContain(reason);
    expect(error.message).toBe(`my.dtd:2:${column}: ${error.reason}`);
  });

  it("is placed in the external entity that holds the fault", () => {
    const error = errorOf('<!ENTITY % a SYSTEM "a.ent">%a;', { resolve: () => "\n\n <!oops>" });
    expect(error).toMatchObject({ source: "a.ent", line: 3, column: 2 });
  });
});

it.each([
  ['<!SHORTREF map ">" gt -- > --><!USEMAP map a>', "SHORTREF"],
  ['<!SGML "ISO 8879:1986" CHARSET -- > -- BASESET>', "SGML declaration"],
  ['<!ENTITY #DEFAULT "?">', "#DEFAULT"],
  ['<!ENTITY e SYSTEM "e" SUBDOC>', "SUBDOC"],
  ["<!ATTLIST #NOTATION gif size NUMBER #IMPLIED>", "data attributes"],
  ['<!ENTITY e SYSTEM "e" NDATA gif [ size="]" ]>', "data attributes"],
])("warns of %s and reads on", (text, feature) => {
  const dtd = DTD.parse(`\n${text}<!ELEMENT a - - ANY>`);
  expect(dtd.warnings).toMatchObject([
    { code: "unsupported-feature", line: 2, message: expect.stringContaining(feature) },
  ]);
  expect(dtd.root).toBe("a");
});

describe("limits", () => {
  const repeat = (count, make, separator = "") =>
    Array.from({ length: count }, (_, i) => make(i)).join(separator);
  const tower = (kind, reference) =>
    repeat(30, (i) => `<!ENTITY ${kind}e${i + 1} "${`${reference}e${i};`.repeat(10)}">`);

  it.each([
    ["entityExpansion", `<!ENTITY % e0 "ha">${tower("% ", "%")}`],
    ["entityExpansion", `<!ENTITY % e0 "">${tower("% ", "&#37;")}%e30;`],
    ["entityExpansion", `<!ENTITY e0 "ha">${tower("", "&")}<!ATTLIST a b CDATA "&e30;">`],
    ["entityDepth", `<!ENTITY % e0 "">${repeat(99, (i) => `<!ENTITY % e${i + 1} "&#37;e${i};">`)}%e99;`],
    ["groupDepth", `<!ELEMENT a ${"(".repeat(50_000)}`],
    ["modelSize", `<!ELEMENT a (${repeat(5000, (i) => `e${i}`, ",")})>`],
    ["allGroupSize", `<!ELEMENT a (${repeat(200, (i) => `e${i}`, "&")})>`],
  ])("stop at %s (%#)", (limit, text) => {
    const error = errorOf(text);
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit, message: expect.stringMatching(/^my\.dtd:1:\d+: /) });
  });

  it("can be raised", () => {
    const text = `<!ELEMENT a (${repeat(200, (i) => `e${i}`, "&")})>`;
    expect(DTD.parse(text, { limits: { allGroupSize: 200 } }).getElement("a").content.items).toHaveLength(
      200,
    );
  });

  it("are not needed for nested marked sections", () => {
    expect(DTD.parse(`${"<![[".repeat(50_000)}<!ELEMENT a ANY>${"]]>".repeat(50_000)}`).root).toBe("a");
  });
});

it.each([
  [new Uint8Array(), {}],
  ["", { resolve: "catalog" }],
  ["", { syntax: "java" }],
  ["", { limits: { depth: 1 } }],
  ["", { limits: { modelSize: 0 } }],
  ["<!ELEMENT a ANY>", { root: "b" }],
  ["<!ENTITY % a SYSTEM>%a;", { resolve: async () => "" }],
])("refuses a bad call (%#)", (text, options) => {
  expect(() => DTD.parse(text, options)).toThrow(UsageError);
});
