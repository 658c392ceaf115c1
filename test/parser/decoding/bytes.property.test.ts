import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeBytes } from "../../../src/parser/decoding/decoder.js";
import { canEncode, encodePieces } from "../../../src/parser/decoding/encoder.js";
import { bytesOf, cutEvery, decodeStream } from "../../support/bytes.js";
import { runs } from "../../support/runs.js";

const soup = (...words) =>
  fc.array(fc.constantFrom(...words), { maxLength: 20 }).map((parts) => bytesOf(parts.join("")));

const markup = soup(
  ...["<meta charset=koi8-r>", "<meta charset='utf-8'>", "<meta charset=no>", "<meta ", "charset=gbk>"],
  ...["<script>", "</script>", "<!--", "-->", "<a b=", '"', ">", "<", "\0", "<?xml encoding='big5'?>"],
  ...["\xc3\xa9", "\xef\xbf\xbd", "\xef\xbb\xbf", "\xff", "\xfe", "\xe2\x82", "x".repeat(500)],
);

it("decodes a stream the same however it is cut", () => {
  fc.assert(
    fc.property(markup, fc.integer({ min: 1, max: 40 }), (bytes, size) => {
      expect(decodeStream(cutEvery(bytes, size))).toEqual(decodeStream([bytes]));
    }),
    runs(250),
  );
});

it("decodes a short stream as it does the whole input", () => {
  fc.assert(
    fc.property(markup, (bytes) => {
      const start = bytes.subarray(0, 1000);
      expect(decodeStream([start])).toEqual(decodeBytes(start));
    }),
    runs(250),
  );
});

const stateless = fc.record({
  encoding: fc.constantFrom(
    "utf-8",
    "utf-16le",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "big5",
    "gb18030",
    "windows-1253",
  ),
  bytes: soup(..."a0< \x80\x81\x88\x62\x8e\x8f\x90\xa1\xa4\xaa\xb0\xc3\xd8\xdc\xe2\xf0\x9f"),
});
const shifting = fc.record({
  encoding: fc.constant("iso-2022-jp"),
  bytes: soup("a", "<", "\x1b$BF|K\\\x1b(Bx", "\x1b(J\\~\x1b(By", "\x1b(I12\x1b$@F|\x1b(Jz", "\x80"),
});
const edit = fc.oneof(fc.constantFrom("a", "1", "日", "é", "<"), fc.tuple(fc.nat(), fc.nat()));

it("writes any mix of kept ranges and new text so that it reads back", () => {
  fc.assert(
    fc.property(fc.oneof(stateless, stateless, shifting), fc.array(edit), ({ bytes, encoding }, edits) => {
      const original = { bytes, ...decodeBytes(bytes, { encoding }) };
      const { text } = original;
      const cuts = [...text.matchAll(/.[\u0304\u030c]?|$/gsu)].map((match) => match.index);
      const pieces = edits.flatMap((edit) => {
        if (typeof edit === "string") return canEncode(edit, encoding) ? [edit] : [];
        const [start, end] = edit.map((index) => cuts[index % cuts.length]).sort((a, b) => a - b);
        return [{ start, end }];
      });
      const expected = pieces.map((piece) => (piece.end >= 0 ? text.slice(piece.start, piece.end) : piece));
      expect(decodeBytes(encodePieces(original, pieces), { encoding }).text).toBe(expected.join(""));
    }),
    runs(1500),
  );
});
