import { describe, expect, it } from "vitest";
import { decodeBytes } from "../../../src/parser/decoding/decoder.js";
import { canEncode, encodePieces, encodeText } from "../../../src/parser/decoding/encoder.js";
import { bytesOf } from "../../support/bytes.js";

function insert(input, encoding, at, inserted) {
  const bytes = bytesOf(input);
  const original = { bytes, ...decodeBytes(bytes, { encoding }) };
  const pieces = [{ start: 0, end: at }, inserted, { start: at, end: original.text.length }];
  return Buffer.from(encodePieces(original, pieces)).toString("latin1");
}

describe("encodePieces", () => {
  it.each([
    [
      "the mark and bad bytes",
      "utf-8",
      "\xef\xbb\xbf\xff\xc3\xa9\xe2\x82.",
      2,
      "€",
      "\xef\xbb\xbf\xff\xc3\xa9\xe2\x82\xac\xe2\x82.",
    ],
    ["a single-byte encoding", "latin1", "\x93hi\x94", 4, "€", "\x93hi\x94\x80"],
    ["a second spelling of ≒", "shift_jis", "\x87\x90.", 1, "≒", "\x87\x90\x81\xe0."],
    ["characters that can only be read", "euc-jp", "\x8f\xb0\xa1.", 1, "x", "\x8f\xb0\xa1x."],
    ["a lone surrogate", "utf-16be", "\xfe\xff\xdc\x00\x00a", 1, "b", "\xfe\xff\xdc\x00\x00b\x00a"],
    [
      "the character set in force",
      "iso-2022-jp",
      "\x1b$@F|K\\\x1b(B",
      1,
      "x",
      "\x1b$@F|\x1b(Bx\x1b$@K\\\x1b(B",
    ],
  ])("keeps %s", (_, encoding, input, at, inserted, expected) => {
    expect(insert(input, encoding, at, inserted)).toBe(expected);
  });

  it("does not let a cut character swallow new text", () => {
    expect(insert("\x81<", "shift_jis", 1, "a")).toBe("\xffa<");
    expect(insert("\x81<", "shift_jis", 1, " ")).toBe("\x81 <");
  });
});

describe("characters that an encoding lacks", () => {
  it.each([
    ["€", "windows-1252", true],
    ["日", "windows-1252", false],
    ["¥", "shift_jis", false],
    ["😀", "gb18030", true],
    ["😀", "utf-16le", true],
    ["\ud800", "utf-8", false],
  ])("%s in %s: %s", (text, encoding, expected) => {
    expect(canEncode(text, encoding)).toBe(expected);
  });

  it("are named in the error", () => {
    expect(() => encodeText("a日", "koi8-r")).toThrow("U+65E5 cannot be written in koi8-r");
  });
});
