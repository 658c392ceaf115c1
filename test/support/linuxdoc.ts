import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { loadDTD } from "../../src/node/load-dtd.js";
import { eventsOf, hasOnsgmls, onsgmls } from "./onsgmls.js";
import { CATALOG } from "./real-dtds.js";

const DTD_FILE = "/usr/share/sgml/dtd/linuxdoc96.dtd";
export const DOCS = "/usr/share/doc/linuxdoc-tools";
export const hasLinuxDoc = hasOnsgmls && existsSync(DTD_FILE);
export const LINUXDOC_PACKAGES = "Debian's opensp and linuxdoc-tools";
export const DOCTYPE = "<!doctype linuxdoc system>\n";

let loaded;
export function linuxdoc() {
  loaded ??= loadDTD(DTD_FILE, { catalogs: [CATALOG] });
  return loaded;
}

export const readPacked = (name) => gunzipSync(readFileSync(`${DOCS}/${name}`)).toString("latin1");

/** OpenSP spells the characters of ISO's entities by name. */
function withCharacters(events, dtd) {
  return events.map((event) =>
    event.replace(/\[(?=[\w ]{6}\])(\w+) *\]/g, (all, name) => dtd.getEntity(name)?.text ?? all),
  );
}

/** What OpenSP and we make of a document, in one form. */
export function bothReadings(text, options = { dtd: linuxdoc() }) {
  const { events, errors } = onsgmls(text.replaceAll("&#10;", "&#13;"));
  const dtd = options.dtd ?? linuxdoc();
  return { errors, theirs: withCharacters(events, dtd), ours: withCharacters(eventsOf(text, options), dtd) };
}

const joined = (part, maxLength, minLength = 0) =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(""));
const all = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((t) => t.join(""));

const plain = fc.constantFrom(
  "word",
  "two words",
  " ",
  "  ",
  "\t",
  "a_b",
  "~",
  "#1",
  "50%",
  "x^2",
  "{y}",
  "--",
  "&lt;",
);
const lines = fc.constantFrom("\n", " \n", "\n  ", "\n\t", "&amp\n", "\n<!-- c -->\n", "\n  <!-- c -->");
const blankLine = fc.constantFrom("\n\n", "\n \n", " \n\n  ", "\n\n\n");
const gap = fc.constantFrom("", "", "\n", "\n  ", " ", "\n\n");

/** Articles as their authors write them: blank lines for paragraphs, `<tt/ls/`, `</>`, and bars in tables. */
export const articles = fc.letrec((tie) => {
  const words = joined(fc.oneof(plain, plain, lines), 4, 1);
  const marked = fc
    .tuple(
      fc.constantFrom("tt", "em", "bf", "sq"),
      words,
      fc.nat(4),
      fc.constantFrom("", "", "<it>x</it>", "<it/x/"),
    )
    .map(([name, text, form, inner]) => {
      const content = text + inner;
      return [`<${name}>${content}/</${name}>`, `<${name}>${content}</>`][form] ?? `<${name}/${content}/`;
    });
  const other = fc.constantFrom(
    "a/b",
    "|",
    "]",
    '<ref id="a" name="b/c">',
    "<label id=a/",
    "<tt/>=/",
    "<x>~</x>",
  );
  const inline = joined(fc.oneof(plain, plain, lines, marked, other), 5);
  const row = all(words, "|", words, fc.constantFrom("", "|", " | c"));
  const block = fc.oneof(
    all(
      "<itemize>",
      gap,
      joined(all("<item>", inline, gap), 2, 1),
      fc.constantFrom("", "<>last"),
      "</itemize>",
    ),
    all("<descrip>", gap, joined(all("<tag/", words, "/", gap, "text", inline, gap), 2, 1), "</descrip>"),
    all('<tabular ca="ll">', gap, row, "@", gap, row, "</tabular>"),
    all("<tscreen><verb>", words, blankLine, "a/b|", words, "</verb></tscreen>"),
    all("<verb/", words, "/"),
    all("<quote>", inline, "</quote>"),
    all("<footnote>", words, "</footnote>"),
    fc.constant("<newline>"),
  );
  const body = joined(fc.oneof(inline, inline, blankLine, blankLine, block, fc.constant("<p>")), 7);
  return {
    section: all("<sect>Head", words, gap, "<p>", body),
    article: all(
      `${DOCTYPE}<article>\n<title>Title`,
      words,
      "\n<author>Ann\n",
      joined(all(tie("section"), gap), 2, 1),
      "</article>\n",
    ),
  };
}).article;
