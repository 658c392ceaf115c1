import { describe, expect, it } from "vitest";
import { GapBuffer, HTMLDocument } from "../../src/document/index.js";
import { DTD } from "../../src/dtd/index.js";
import { DocumentParser, parse } from "../../src/parser/index.js";
import { blocksOf, checkLaws, edited, fragment, refusalOf } from "../support/documents.js";
import { sketch } from "../support/tree.js";

describe("the reader", () => {
  it("fills a new document from any parse, losslessly", () => {
    const doc = new HTMLDocument();
    const parser = new DocumentParser(doc.getReader());
    for (const chunk of ["<P>a &am", "p; b</i>"]) parser.write(chunk);
    parser.end();
    expect([doc.toHTML(), doc.getText(), doc.canUndo]).toEqual(["<P>a &amp; b</i>", "a & b\n", false]);
    expect(doc.diagnostics.map(({ code }) => code)).toContain("stray-end-tag");
  });

  it("inserts at an offset into one that has content", () => {
    expect(edited("<p>ab</p>", (doc) => parse("<B>x</B>", doc.getReader(1)))).toBe("<p>a<B>x</B>b</p>");
  });

  it.each([
    ["block", 'p-implied("a" ¶) x-y(p-implied("b c" ¶))'],
    ["paragraph", 'p-implied("a" ¶) x-y("b c" ¶)'],
    ["preformatted", 'p-implied("a" ¶) x-y("b\\nc" ¶)'],
    ["character", 'p-implied("a" x-y:"b c" ¶)'],
    ["special", 'p-implied("a" x-y ¶)'],
    ["form", 'p-implied("a" x-y ¶)'],
    ["hidden", 'p-implied("a" ¶)'],
  ])("takes the action %s for a tag, before reading or after", async (action, blocks) => {
    class Custom extends HTMLDocument {
      getReader(offset) {
        const reader = super.getReader(offset);
        reader.registerTag("x-y", action);
        return reader;
      }
    }
    const late = fragment("a<x-y>b\nc</x-y>");
    expect(late.getText()).toBe("ab c\n");
    late.registerTag("X-Y", action);
    const loaded = await Custom.load(["a<x-y>b\nc</x-y>"], { fragment: true });
    for (const doc of [Custom.parseFragment("a<x-y>b\nc</x-y>"), loaded, late]) {
      expect(doc.root.children.map(blocksOf).join(" ")).toBe(blocks);
    }
  });

  it("runs a tag's handlers", () => {
    const doc = new HTMLDocument();
    const reader = doc.getReader();
    const calls = [];
    reader.registerTag("a", {
      start: (tag) => calls.push(tag.attributes.get("href")),
      end: () => calls.push("/"),
    });
    parse("<a href=1><a href=2>", reader);
    expect(calls).toEqual(["1", "/", "2", "/"]);
    expect(refusalOf(doc, () => reader.registerTag("a", "bold"))).toBe("invalid-argument");
  });

  it("drops unknown tags on request, from inserted markup too", () => {
    const edit = (doc, $) => doc.insertBeforeEnd($("p"), "<bar>c</bar>");
    expect(edited("<p>a<foo x>b</foo></p>", edit, { preservesUnknownTags: false })).toBe("<p>abc</p>");
    expect(fragment("<svg><desc><foo><![CDATA[d]]>", { preservesUnknownTags: false }).toHTML()).toBe(
      "<svg><desc><![CDATA[d]]>",
    );
  });

  it("takes calls from another parser", () => {
    const parser = (input, callback) => {
      for (const line of input.split("\n")) {
        callback.handleStartTag({ name: "p", attributes: new Map([["class", "line"]]) });
        callback.handleText(line, 0);
        callback.handleEndTag({ name: "p" });
      }
    };
    const doc = HTMLDocument.parse("a\n<b>", { parser });
    doc.insertBeforeEnd(doc.body, "c");
    expect(doc.toHTML()).toBe('<p class="line">a</p><p class="line">&lt;b&gt;</p><p class="line">c</p>');
    checkLaws(doc);
  });

  it("keeps the text in another store", () => {
    const content = {
      text: "",
      get length() {
        return this.text.length;
      },
      getString: (offset, length) => content.text.slice(offset, offset + length),
      insertString(offset, text) {
        this.text = this.text.slice(0, offset) + text + this.text.slice(offset);
      },
      remove(offset, length) {
        this.text = this.text.slice(0, offset) + this.text.slice(offset + length);
      },
    };
    const doc = HTMLDocument.parse("<p>a<p>b", { content });
    doc.replace(1, 1, "-");
    expect(content.text).toBe("a-b\n");
    expect(() => HTMLDocument.parse("", { content: new GapBuffer("used") })).toThrow(/empty Content/);
  });

  it("collapses white space on request, and still writes the source", () => {
    const doc = fragment("<p>\n a\n b </p>", { whitespace: "collapse" });
    doc.insertString(3, "c");
    expect([doc.getText(), doc.toHTML()]).toEqual(["a bc\n", "<p>\n a\n bc </p>"]);
  });
});

describe("load", () => {
  it("grows in bursts, between which the document can be read but not edited", async () => {
    const doc = new HTMLDocument({ tokenThreshold: 6 });
    const seen = [];
    doc.addChangeListener(({ cause }) => seen.push(`${cause} ${doc.getText().replaceAll("\n", "")}`));
    async function* chunks() {
      yield "<p>a</p><p>b</p><p>c</p>";
      expect(refusalOf(doc, () => doc.insertString(0, "x"))).toBe("document-loading");
      yield "<p>d</p><p>e</p>";
    }
    await doc.load(chunks());
    expect([...new Set(seen)]).toEqual(["load ", "load a", "load abc", "load abcde"]);
    await expect(doc.load(["again"])).rejects.toMatchObject({ code: "document-not-blank" });
  });

  it("keeps the bytes of a stream", async () => {
    const bytes = Buffer.from("<meta charset=utf-8><p>\xc3\xa9\xff", "latin1");
    const doc = await HTMLDocument.load([...bytes].map((byte) => Uint8Array.of(byte)));
    doc.insertString(0, "x");
    expect(Buffer.from(doc.toBytes()).toString("latin1")).toBe("<meta charset=utf-8><p>x\xc3\xa9\xff");
  });

  it("finds no fault in a sound page, and lets no second load in", async () => {
    const doc = new HTMLDocument();
    const loading = doc.load(["<!doctype html><title>t</title>"]);
    await expect(doc.load(["x"])).rejects.toMatchObject({ code: "document-loading" });
    expect([(await loading).title, doc.diagnostics]).toEqual(["t", []]);
  });

  it("passes on the error of a stream", async () => {
    async function* failing() {
      yield "<p>a";
      throw new Error("cut off");
    }
    await expect(HTMLDocument.load(failing())).rejects.toThrow("cut off");
  });

  it.each([1, 1000])(
    "is blank after a failure, and can be loaded again (bursts of %i)",
    async (tokenThreshold) => {
      async function* failing() {
        yield new TextEncoder().encode("\uFEFF<p id=a>a</i><b>c");
        throw new Error("cut off");
      }
      for (const listens of [false, true]) {
        const doc = new HTMLDocument({ tokenThreshold });
        let shown = "\n";
        if (listens) {
          doc.addChangeListener(({ type, offset, length, text }) => {
            if (type === "insert") shown = shown.slice(0, offset) + text + shown.slice(offset);
            if (type === "remove") shown = shown.slice(0, offset) + shown.slice(offset + length);
          });
        }
        await expect(doc.load(failing())).rejects.toThrow("cut off");
        expect([doc.toBytes().length, doc.encoding, doc.diagnostics, doc.getElement("a")]).toEqual([
          0,
          null,
          [],
          null,
        ]);
        expect(shown).toBe("\n");
        checkLaws(doc);
        await doc.load(["<p>b"]);
        doc.insertString(1, "c");
        expect(doc.toHTML()).toBe("<p>bc");
      }
    },
  );
});

describe("under another DTD", () => {
  const dtd = DTD.parse(`<!ELEMENT memo O O (to, para+)> <!ELEMENT to - O (#PCDATA)>
    <!ELEMENT para O O (#PCDATA | em)*> <!ELEMENT em - - (#PCDATA)> <!ATTLIST para kind (note | plain) plain>`);

  it("documents are edited under the same laws", () => {
    const doc = HTMLDocument.parse("<TO>Ann</TO>\none<PARA note>two", { dtd });
    const [first, second] = doc.querySelectorAll("para");
    doc.setAttribute(second, "kind", "plain");
    doc.setText(first, "1 < 2");
    doc.insertAfterEnd(first, "<para><em>new</em>");
    doc.insertString(doc.findText("two").offset + 1, "\n");
    expect(sketch(doc)).toBe('memo(to("Ann") para("1 < 2") para(em("new")) para("t") para("wo"))');
    expect(doc.toHTML()).toBe(
      '<TO>Ann</TO>\n1 &#60; 2<para><em>new</em><PARA kind="plain">t</PARA><PARA kind="plain">wo',
    );
    checkLaws(doc, { dtd });
  });

  it("text that leaves its CDATA section is escaped, and a bare & next to an edit is not", () => {
    const doc = HTMLDocument.parse("<to>A&B</to><para><![CDATA[c&d]]></para>", { dtd });
    doc.insertAfterEnd(doc.querySelector("to"), "<para>x</para>");
    expect(doc.toHTML()).toBe("<to>A&B</to><para>x</para><para><![CDATA[c&d]]></para>");
    expect(doc.root.lastChild.innerHTML).toBe("c&#38;d");
  });

  it("an edit leaves no tag omitted that the DTD asks for", () => {
    const doc = HTMLDocument.parse("<to>Ann</to>one", { dtd });
    doc.setText(doc.querySelector("para"), "");
    doc.insertAfterEnd(doc.querySelector("para"), "<para><em>two");
    expect([sketch(doc), HTMLDocument.parse(doc.toHTML(), { dtd }).diagnostics]).toEqual([
      'memo(to("Ann") para para(em("two")))',
      [],
    ]);
  });
});

describe("a parse that the user drives and that breaks off", () => {
  it("leaves the document blank and ready if it throws", () => {
    const doc = new HTMLDocument({ tokenThreshold: 1 });
    expect(() => parse("<p>a<b>b</div>", doc.getReader(), { strict: true })).toThrow("</div>");
    expect(doc.toHTML()).toBe("");
    parse("<p>c", doc.getReader());
    expect(doc.getText()).toBe("c\n");
  });

  it("does so too if it is stopped", () => {
    const doc = new HTMLDocument({ tokenThreshold: 1 });
    const parser = new DocumentParser(doc.getReader());
    parser.write("<p>a<b>b<i>");
    parser.stop();
    doc.insertString(0, "c");
    expect(doc.toHTML()).toBe("c");
  });
});

describe("a source that fills its buffer again", () => {
  const bytes = Buffer.from("<p>caf\xe9 \xff and more</p>", "latin1");
  function* refilled() {
    const buffer = Buffer.alloc(4);
    for (let at = 0; at < bytes.length; at += 4) yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + 4));
  }

  it.each([
    ["Tagwright's parser", {}],
    ["a parser that takes its input whole", { parser: (...args) => parse(...args) }],
  ])("keeps its bytes under %s", async (_, options) => {
    const doc = await HTMLDocument.load(refilled(), { encoding: "utf-8", ...options });
    expect(Buffer.from(doc.toBytes())).toEqual(bytes);
  });

  it("keeps its bytes when they came in one piece", () => {
    const buffer = Buffer.from(bytes);
    const doc = HTMLDocument.parse(buffer, { encoding: "utf-8" });
    buffer.fill(0);
    expect(Buffer.from(doc.toBytes())).toEqual(bytes);
  });
});
