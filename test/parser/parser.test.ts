import { Readable } from "node:stream";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../src/errors.js";
import { DocumentParser, ParseError, parse, parseStream } from "../../src/parser/index.js";
import { bytesOf, cutEvery } from "../support/bytes.js";
import { callsOf } from "../support/calls.js";

function recorder() {
  const seen = { text: "", tags: [], errors: [], flushes: 0 };
  const callback = {
    handleStartTag: (tag) => seen.tags.push(tag.name),
    handleText: (text) => {
      seen.text += text;
    },
    handleError: (error) => seen.errors.push(error),
    flush: () => seen.flushes++,
  };
  return { seen, callback };
}

const usageError = (code) => expect.objectContaining({ constructor: UsageError, code });

describe("parse", () => {
  it("reads bytes in the encoding that they declare", () => {
    const { seen, callback } = recorder();
    parse(bytesOf("<meta charset=iso-8859-1>\x93hi\x94\x80"), callback);
    expect(seen).toMatchObject({ text: "“hi”€", flushes: 1 });
  });

  it("reports undecodable bytes with their line and column, and throws on them if strict", () => {
    const bytes = bytesOf("<!DOCTYPE html><meta charset=utf-8>\n<p>\xc3\xa9\xff");
    const { seen, callback } = recorder();
    parse(bytes, callback);
    expect(seen.errors).toMatchObject([{ code: "undecodable-bytes", line: 2, column: 5 }]);
    expect(() => parse(bytes, {}, { strict: true })).toThrow(ParseError);
  });

  it.each([
    ["invalid-input", () => parse(null, {})],
    ["invalid-input", () => parse(new ArrayBuffer(1), {})],
    ["invalid-callback", () => parse("", () => {})],
    ["invalid-callback", () => parse("")],
    ["invalid-callback", () => parse("", { handleText: "yes" })],
    ["invalid-option", () => parse("", {}, "html5")],
    ["invalid-option", () => parse("", {}, { whitespace: "trim" })],
    ["invalid-option", () => parse("", {}, { strict: "false" })],
    ["invalid-option", () => parse("", {}, { context: {} })],
    ["invalid-option", () => parse("", {}, { limits: 5 })],
    ["unknown-encoding", () => parse("", {}, { encoding: "klingon" })],
    ["unknown-encoding", () => parse("", {}, { defaultEncoding: "iso-2022-kr" })],
    ["invalid-option", () => parse("", {}, { dtd: {} })],
    ["unknown-dtd", () => parse("", {}, { dtd: "html6" })],
  ])("refuses a bad call with %s", (code, call) => {
    expect(call).toThrow(usageError(code));
  });
});

describe("a long text", () => {
  const words = `${"a".repeat(499)} `.repeat(300);
  const blank = " ".repeat(150_000);

  it.each([
    ["", {}],
    ["<title>a</title>", {}],
    ["<head></head>", {}],
    ["", { fragment: true }],
  ])("after %j with %j is not held until its end", (before, options) => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback, options);
    parser.write(before + words);
    expect(seen.text.length).toBeGreaterThan(100_000);
  });

  it.each([
    "",
    "<head>",
    "<head><noscript>",
    "<head></head>",
    "<template>",
    "<table>",
    "<table><colgroup>",
    "<template><col>",
    "<frameset>",
    "<frameset></frameset>",
  ])("after %j gives the same calls however it is cut", (before) => {
    for (const input of [before + words + blank, before + blank + words]) {
      for (const fragment of [false, true]) {
        expect(callsOf(cutEvery(input, 9973), { fragment })).toEqual(callsOf([input], { fragment }));
      }
    }
  });
});

describe("DocumentParser", () => {
  const page = "<p title='é'>a\r\n&copy;😀€";

  it.each([
    ["strings", page],
    ["bytes", new TextEncoder().encode(page)],
  ])("takes %s cut inside a tag, a line end, a reference or a character", (_, input) => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback);
    for (const chunk of cutEvery(input, 1)) parser.write(chunk);
    parser.end();
    expect(seen).toMatchObject({ text: "a\n©😀€", tags: ["html", "head", "body", "p"] });
    expect(parser.encoding).toBe(typeof input === "string" ? null : "utf-8");
  });

  it("lets the caller fill its buffer again", () => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback);
    const buffer = Buffer.alloc(1);
    for (const byte of Buffer.from("é€x")) parser.write(buffer.fill(byte));
    parser.end();
    expect(seen.text).toBe("é€x");
  });

  it("reports ASCII before the encoding is known", () => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback);
    parser.write(bytesOf("<p>"));
    expect([seen.tags.at(-1), parser.encoding]).toEqual(["p", null]);
  });

  it.each(["preserve", "collapse"])("makes no call after stop(), with whitespace: %s", (whitespace) => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser({ ...callback, handleComment: () => parser.stop() }, { whitespace });
    parser.write("a <!----><b>b");
    parser.end("<i>");
    expect(seen).toMatchObject({ text: "a ", tags: ["html", "head", "body"], flushes: 0 });
    expect(parser.stopped).toBe(true);
  });

  it("flushes once, and refuses input after the end", () => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback);
    parser.end("last");
    parser.end();
    expect(seen).toMatchObject({ text: "last", flushes: 1 });
    expect(() => parser.write("more")).toThrow(usageError("parser-ended"));
  });

  it("passes on a callback's error, and is of no use after it", () => {
    const failure = new Error("mine");
    const parser = new DocumentParser({
      handleStartTag() {
        throw failure;
      },
    });
    expect(() => parser.write("<p>")).toThrow(failure);
    expect(() => parser.write("<p>")).toThrow(usageError("parser-failed"));
  });

  it("refuses input from its own callbacks", () => {
    const parser = new DocumentParser({ handleStartTag: () => parser.write("x") });
    expect(() => parser.write("<p>")).toThrow(usageError("parser-busy"));
  });

  it("refuses a mix of strings and bytes, and carries on", () => {
    const { seen, callback } = recorder();
    const parser = new DocumentParser(callback);
    parser.write("a");
    expect(() => parser.write(bytesOf("b"))).toThrow(usageError("mixed-chunks"));
    parser.end("c");
    expect(seen.text).toBe("ac");
  });
});

describe("parseStream", () => {
  it("parses a Node stream", async () => {
    const { seen, callback } = recorder();
    await parseStream(Readable.from(cutEvery(Buffer.from("<p>héllo"), 5)), callback);
    expect(seen).toMatchObject({ text: "héllo", flushes: 1 });
  });

  it("destroys the stream when the parse fails", async () => {
    const stream = Readable.from(["</x>", "more"]);
    await expect(parseStream(stream, {}, { strict: true })).rejects.toThrow(ParseError);
    expect(stream.destroyed).toBe(true);
  });
});

it("holds back only so many of the comments after the body's end tag", () => {
  let delivered = 0;
  let mostHeld = 0;
  const parser = new DocumentParser({ handleComment: () => delivered++ });
  parser.write("<body>a</body>");
  for (let written = 1; written <= 5000; written++) {
    parser.write("<!--c-->");
    mostHeld = Math.max(mostHeld, written - delivered);
  }
  parser.end();
  expect(mostHeld).toBeLessThan(2000);
  expect(delivered).toBe(5000);
});
