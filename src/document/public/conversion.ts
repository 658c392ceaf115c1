import type { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import {
  byteOrderMark,
  checkStillDeclared,
  concatenate,
  decodeBytes,
  encodeText,
  encodingOption,
  misread,
  misreadingOf,
} from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { redeclared, withXMLDeclaration } from "../format/declarations.js";
import { type Format, format, preambleOf } from "../format/format.js";
import { checkString } from "../model/arguments.js";
import { subtreeOf } from "../model/cursor.js";
import { isHTMLDocument } from "../model/html.js";
import { type Encoded, encodeSource } from "../source/bytes.js";
import type { HTMLDocument } from "./document.js";

const MARK = "\uFEFF";

/** Writes a document in another encoding, and makes it declare that. The document itself does not change. */
export function convert(document: HTMLDocument, label: string, style: Format | null): Uint8Array {
  const encoding = targetOf(label, style);
  const original = document.loader.encodedFor(document.toHTML());
  const text = style === null ? document.toHTML() : format(document, style, encoding);
  checkConvertible(document, text, original);
  if (style === "xml") return readableAs("utf-8", encodeText(text, "utf-8"), document.dtd);
  const { dtd } = document;
  const { fragment, context, scripting, limits, resolve } = document.tree.options;
  const options = { dtd, fragment, context, scripting, limits, resolve };
  const copy = document.parseAnother(withXMLDeclaration(text, encoding, dtd.syntax === "xml"), options);
  declare(copy, encoding);
  const marked =
    encoding.startsWith("utf-16") || byteOrderMark(markOf(document, original))?.encoding === encoding;
  const bytes = encodeText(marked ? MARK : "", encoding);
  return readableAs(encoding, encodeSource(copy.tree.source, { encoding, bytes }), dtd);
}

/** The bytes of a document's byte-order mark, or none. A string has the mark as its first character. */
export function markOf(document: HTMLDocument, { bytes, encoding }: Encoded): Uint8Array {
  if (document.encoding === null && encoding.startsWith("utf-") && document.toHTML().startsWith(MARK))
    return encodeText(MARK, encoding);
  return bytes.subarray(0, byteOrderMark(bytes)?.length ?? 0);
}

/** Something that only looks like a declaration can mislead a reader. In UTF-8, a byte-order mark overrules it. */
export function readableAs(encoding: string, bytes: Uint8Array, dtd: DTD): Uint8Array {
  const readAs = misreadingOf(bytes, encoding, { defaultEncoding: encoding, dtd });
  if (readAs === null) return bytes;
  if (encoding === "utf-8") return concatenate([encodeText(MARK, encoding), bytes]);
  throw new UsageError(
    "undeclarable-encoding",
    `the document cannot declare ${encoding}: it would be read as ${readAs}`,
  );
}

/** Gives back the bytes of a document, unless an edit of its declaration would make them read as another text. */
export function unlessMisread(document: HTMLDocument, bytes: Uint8Array, original: Encoded): Uint8Array {
  const options = { ...document.tree.options, dtd: document.dtd };
  const { whole } = document.loader;
  if (original.encoding === "utf-8")
    checkStillDeclared(typeof whole === "string" ? whole : original.bytes, bytes, options);
  if (document.encoding === null) return bytes;
  const readAs = misreadingOf(bytes, original.encoding, options);
  if (readAs === null) return bytes;
  // A stream may have declared its encoding too late to count. Its own bytes are then right, and new ones are not.
  const wasLate = readAs === misreadingOf(original.bytes, original.encoding, options);
  const sizeOf = (isGuess: boolean): number =>
    encodeSource(document.tree.source, { ...original, isGuess }).length;
  // Under a guess, each new character beyond ASCII is written as a reference, which is longer.
  if (wasLate && sizeOf(true) === sizeOf(false)) return bytes;
  throw misread(original.encoding, readAs);
}

function targetOf(label: string, style: Format | null): string {
  const encoding = encodingOption("encoding", checkString(label, "the encoding"));
  if (/ascii|ansi_x3/i.test(label)) {
    throw new UsageError("unknown-encoding", `on the web "${label}" means windows-1252; name that, or utf-8`);
  }
  if (style === "xml" && encoding !== "utf-8") {
    throw new UsageError("invalid-option", `the XML format is written in utf-8, not in ${encoding}`);
  }
  return encoding;
}

function checkConvertible(document: HTMLDocument, text: string, original: Encoded): void {
  const { encoding } = original;
  if (
    text.includes("\uFFFD") &&
    decodeBytes(encodeSource(document.tree.source, original), { encoding }).faults.length > 0
  ) {
    throw new UsageError(
      "undecodable-bytes",
      `some bytes are not valid ${encoding}, and would be lost; read the document in its true encoding, or mend them`,
    );
  }
  if (/^(?:ENCODING|CHARSET):/m.test(text.slice(0, preambleOf(document).length))) {
    throw new UsageError(
      "undeclarable-encoding",
      "the header before the markup would still name the old encoding",
    );
  }
}

function declare(page: HTMLDocument, encoding: string): void {
  const elements = subtreeOf(page.tree.container).filter(
    (node): node is MarkupElement => node.type === "element",
  );
  let declared = encoding.startsWith("utf-16");
  for (const element of elements) {
    for (const [name, value] of redeclared(element, encoding)) {
      if (element.getAttribute(name) !== value) page.setAttribute(element, name, value);
      declared = true;
    }
  }
  const { head, dtd } = page;
  if (declared || head === null || !isHTMLDocument(page) || dtd.syntax === "xml") return;
  // A template without a head is a part of a page that another file declares.
  const isPart = head.firstChild === null || (page.doctype === null && page.root.implied);
  if (page.tree.grammar.language !== null && head.implied && isPart) return;
  const attributes = dtd.getElement("meta")?.attributes.has("charset")
    ? `charset="${encoding}"`
    : `http-equiv="Content-Type" content="text/html; charset=${encoding}"`;
  // Where the head's first child has a line of its own, so does the declaration.
  const { start, end } = head.firstChild?.sourceRange ?? { start: 0, end: 0 };
  const [indent = ""] = /\r?\n[ \t]*$/.exec(page.toHTML().slice(start, end)) ?? [];
  const isXHTML = /XHTML/.test(page.doctype?.publicId ?? "") || page.root.hasAttribute("xmlns");
  page.insertAfterStart(head, `${indent}<meta ${attributes}${isXHTML ? " /" : ""}>`);
}
