import { describe, expect, it } from "vitest";
import { declarationsIn } from "../../../src/parser/decoding/declaration.js";
import { decodeBytes } from "../../../src/parser/decoding/decoder.js";
import { bytesOf, cutEvery, decodeStream } from "../../support/bytes.js";
import { describeWithHtml5lib, html5libFiles } from "../../support/html5lib.js";

const utf16be = (text) => Buffer.from(text, "utf16le").swap16();
const padding = `<!--${"x".repeat(2000)}-->`;

describe("choosing the encoding, for a whole input and a stream alike", () => {
  it.each([
    ["a mark over all else", "\xef\xbb\xbf<meta charset=koi8-r>\xc3\xa9", { encoding: "gbk" }, "utf-8", "é"],
    ["the option over meta", "<meta charset=koi8-r>\xe9", { encoding: "Latin2" }, "iso-8859-2", "é"],
    ["meta charset", "<meta charset=iso-8859-1>\x93hi\x94\x80", {}, "windows-1252", "“hi”€"],
    ["http-equiv", `<META HTTP-EQUIV=Content-Type CONTENT='a;charset=sjis'>\x93\xfa`, {}, "shift_jis", "日"],
    ["meta after early text", "<title>\xc1</title><meta charset=koi8-r>\xc1", {}, "koi8-r", "а"],
    ["late meta after ASCII", `${padding}<meta charset=koi8-r>\xc1`, {}, "koi8-r", "а"],
    ["an XML declaration", `<?xml version="1.0" encoding='KOI8-R'?>\xc1`, {}, "koi8-r", "а"],
    ["meta over XML", `<?xml encoding="koi8-r"?><meta charset=latin2>\xb1`, {}, "iso-8859-2", "ą"],
    [
      "meta over one in a script",
      "<script><meta charset=gbk></script><meta charset=l2>\xb1",
      {},
      "iso-8859-2",
      "ą",
    ],
    ["no late meta in a script", `${padding}<script><meta charset=gbk></script>\xc3\xa9`, {}, "utf-8", "é"],
    [
      "a shifting encoding",
      "<b>\x1b$BF|\x1b(B<meta charset=iso-2022-jp>\x1b$BF|\x1b(B",
      {},
      "iso-2022-jp",
      "日",
    ],
    ["valid UTF-8", `${padding}\xe2\x82\xac`, {}, "utf-8", "€"],
    ["UTF-8 that holds U+FFFD", "\xef\xbf\xbd", {}, "utf-8", "\ufffd"],
    ["other bytes", `${padding}\x80`, {}, "windows-1252", "€"],
    ["a cut character at the end", "caf\xe9", {}, "windows-1252", "café"],
    ["defaultEncoding", "\xc1", { defaultEncoding: "koi8-r" }, "koi8-r", "а"],
    ["UTF-16LE with a mark", Buffer.from("\ufeff日", "utf16le"), {}, "utf-16le", "日"],
    ["UTF-16BE with a mark", utf16be("\ufeff日"), {}, "utf-16be", "日"],
    ["UTF-16LE without", Buffer.from("\r\n<p>日", "utf16le"), {}, "utf-16le", "<p>日"],
    ["UTF-16BE without", utf16be("OFXHEADER:100 日"), {}, "utf-16be", "100 日"],
    ["a stray NUL", "a\0b", {}, "utf-8", "a\0b"],
    ["nothing", "", {}, "utf-8", ""],
  ])("%s", (_, input, options, encoding, ending) => {
    const whole = decodeBytes(bytesOf(input), options);
    expect(whole).toMatchObject({ encoding, faults: [] });
    expect(whole.text.slice(-ending.length)).toBe(ending);
    for (const size of [1, 7, 5000])
      expect(decodeStream(cutEvery(bytesOf(input), size), options)).toEqual(whole);
  });

  it("drops one byte-order mark, and keeps a second as text", () => {
    expect(decodeBytes(bytesOf("\xef\xbb\xbf\xef\xbb\xbfa")).text).toBe("\ufeffa");
  });
});

describe("faults", () => {
  it("honours a late meta in a whole input, and reports it on a stream", () => {
    const bytes = bytesOf(`\xc1${padding}<meta charset=koi8-r>`);
    expect(decodeBytes(bytes)).toMatchObject({ encoding: "koi8-r", faults: [] });
    expect(decodeStream([bytes])).toMatchObject({
      encoding: "windows-1252",
      faults: [{ code: "late-encoding", start: 2008, end: 2029 }],
    });
  });

  it("is silent about a late meta that agrees", () => {
    expect(decodeStream([bytesOf(`\xc3\xa9${padding}<meta charset=utf-8>`)]).faults).toEqual([]);
  });

  it.each([
    ["utf-8", "a\xff\xef\xbf\xbd\xe2\x82", [1, 3]],
    ["utf-16le", "\x00\xd8\xfd\xffa", [0, 2]],
    ["gb18030", "\x84\x31\xa4\x37\xff", [1]],
    ["shift_jis", "a\x81<", [1]],
    ["windows-1253", "a\xaa", [1]],
  ])("places undecodable bytes in %s, and not a real U+FFFD", (encoding, input, starts) => {
    const whole = decodeBytes(bytesOf(input), { encoding });
    expect(whole.faults.map((fault) => [fault.code, fault.start])).toEqual(
      starts.map((start) => ["undecodable-bytes", start]),
    );
    expect(decodeStream(cutEvery(bytesOf(input), 1), { encoding })).toEqual(whole);
  });

  it("reports an unknown label at its place in the decoded text", () => {
    const { faults } = decodeBytes(bytesOf("\xc3\xa9<meta charset=klingon><meta charset=latin1>"));
    expect(faults).toMatchObject([{ code: "unknown-encoding", start: 2, end: 24 }]);
  });
});

describeWithHtml5lib("html5lib encoding cases", () => {
  it("finds the declared encoding in every case", () => {
    const cases = html5libFiles("encoding", ".dat").flatMap(({ bytes }) => [
      ...bytes.toString("latin1").matchAll(/#data\n(.*?)\n#encoding\n(\S+)/gs),
    ]);
    expect(cases.length).toBeGreaterThan(80);
    for (const [, data, expected] of cases) {
      // The suite expects windows-1252 of a page that declares nothing, where we try UTF-8 first.
      const declares = data.startsWith("\xef\xbb\xbf") || declarationsIn(data).at(-1)?.encoding;
      expect(declares ? decodeBytes(bytesOf(data)).encoding : "windows-1252", data).toBe(
        expected.toLowerCase(),
      );
      expect(decodeBytes(bytesOf(`${data}\xff`)).encoding, data).toBe(expected.toLowerCase());
    }
  });
});
