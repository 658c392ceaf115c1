import { TextDecoder } from "@exodus/bytes/encoding.js";
import { createMultibyteEncoder } from "@exodus/bytes/multi-byte.js";
import { createSinglebyteEncoder } from "@exodus/bytes/single-byte.js";
import { describe, expect, it, onTestFinished } from "vitest";
import { bundleForBrowser } from "../../../scripts/build/bundles.js";
import * as encoder from "../../../src/parser/decoding/encoder.js";
import { describeWithChromium, launchChromium } from "../../support/chromium.js";

const MULTI_BYTE = ["big5", "euc-jp", "euc-kr", "gb18030", "gbk", "iso-2022-jp", "shift_jis"];
const SINGLE_BYTE = [
  ...["ibm866", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic", "x-user-defined"],
  ...[2, 3, 4, 5, 6, 7, 8, "8-i", 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
];

/** Every character that can be written, with its bytes. It also runs in a page, so it uses nothing from outside. */
function repertoire({ canEncode, encodeText }, encoding) {
  const lines = [];
  // Big5 reaches into plane 2. Beyond their tables, a sample will do.
  const dense = encoding === "big5" ? 0x30000 : 0x10000;
  for (let point = 0; point <= 0x10ffff; point += point < dense ? 1 : 1025) {
    const character = String.fromCodePoint(point);
    if (canEncode(character, encoding)) lines.push(`${point}: ${encodeText(character, encoding).join(" ")}`);
  }
  return lines;
}

/** The Encoding Standard's encoder as @exodus/bytes has it, held to the characters that read back the same. */
function standard(encoding) {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  if (SINGLE_BYTE.includes(encoding)) {
    const all = decoder.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte)).replaceAll("\ufffd", "");
    return { canEncode: (text) => all.includes(text), encodeText: createSinglebyteEncoder(encoding) };
  }
  const encodeText = createMultibyteEncoder(encoding);
  const canEncode = (text) => {
    try {
      return decoder.decode(encodeText(text)) === text;
    } catch {
      return false;
    }
  };
  return { canEncode, encodeText };
}

function differences(ours, theirs) {
  const only = (lines, others) => lines.filter((line) => !others.has(line)).slice(0, 10);
  return [...only(ours, new Set(theirs)).map((line) => `+${line}`), ...only(theirs, new Set(ours))];
}

describe("the encoders that are derived from decoders", () => {
  it.each([...MULTI_BYTE, ...SINGLE_BYTE])("write each character as the standard does in %s", (encoding) => {
    const expected = repertoire(standard(encoding), encoding);
    expect(expected.length).toBeGreaterThan(MULTI_BYTE.includes(encoding) ? 7000 : 200);
    expect(differences(repertoire(encoder, encoding), expected)).toEqual([]);
  });

  it("shift as the standard does in iso-2022-jp", () => {
    const characters = ["", "a", "\\", "~", "¥", "‾", "日", "\n"];
    const longer = (texts) => texts.flatMap((text) => characters.map((character) => text + character));
    const { encodeText } = standard("iso-2022-jp");
    const texts = longer(longer(longer(characters)));
    const written = (encode) => texts.map((text) => encode(text, "iso-2022-jp").join(" "));
    expect(written(encoder.encodeText)).toEqual(written(encodeText));
  });

  it("write UTF-8 and UTF-16 with no mark, and refuse a lone surrogate", () => {
    const text = "a\0é\ufeff日😀";
    const written = (encoding) => Buffer.from(encoder.encodeText(text, encoding));
    expect(["utf-8", "utf-16le", "utf-16be"].map(written)).toEqual([
      Buffer.from(text),
      Buffer.from(text, "utf16le"),
      Buffer.from(text, "utf16le").swap16(),
    ]);
    for (const encoding of ["utf-8", "utf-16le", "gb18030"]) {
      expect(() => encoder.encodeText("a\udc00", encoding)).toThrow("U+DC00 cannot be written");
    }
  });
});

describeWithChromium("the encoders that are derived from a browser's decoders", () => {
  it("write what they write in Node", async () => {
    const { code } = bundleForBrowser(`
      import * as encoder from "./src/parser/decoding/encoder.ts";
      globalThis.encoder = encoder;`);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.evaluate(`(() => { ${code} })()`);
    for (const encoding of [...MULTI_BYTE, ...SINGLE_BYTE]) {
      const lines = await page.evaluate(`(${repertoire})(encoder, "${encoding}").join()`);
      expect(differences(lines.split(","), repertoire(encoder, encoding)), encoding).toEqual([]);
    }
  });
});
