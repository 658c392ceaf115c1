import { HOW_TO_SUPPLY } from "../../dtd/loader/scanner.js";
import { excerpt, type Reporter } from "../output/diagnostics.js";
import type { InputFrame } from "./input-frame.js";

const leftOut = (feature: string, outcome: string) =>
  ["unsupported-feature", `is ${feature}, which is not supported; ${outcome}`] as const;

/** Each fault's code, and the rest of a sentence that begins with the faulty source. */
const FAULTS = {
  unclosedTag: ["malformed-tag", "has no `>`"],
  strayInTag: ["malformed-tag", "does not belong in the tag, and is ignored"],
  endTagContent: ["malformed-tag", "is an end tag with more than a name, and the rest is ignored"],
  emptyEndTag: ["malformed-tag", "needs a name here; it ends the innermost element"],
  unspaced: ["malformed-tag", "needs a space before it"],
  selfClosing: ["self-closing-tag", "ends in `/>`, which is XML; it is read as an element without content"],
  unclosedEmpty: ["unclosed-element", "is an empty element, which XML writes with `/>`"],
  cutTag: ["eof-in-tag", "is a tag that never ends, and is read as text"],
  duplicateAttribute: ["duplicate-attribute", "repeats an attribute, and is ignored"],
  unquotedValue: ["unquoted-value", "has a value that needs quotes"],
  missingValue: ["missing-attribute-value", "needs `=` and a value"],
  unescaped: ["unescaped-character", "begins or ends no markup, and is read as text; write a reference"],
  control: ["control-character", "is a control character, which a document cannot hold"],
  endTagInRawText: ["end-tag-in-raw-text", "is an end tag to SGML, but is read as text; write `<\\/`"],
  malformedComment: ["malformed-comment", "has `--` inside it, which ends a comment"],
  cutComment: ["eof-in-comment", "has no `-->`, and runs to the end"],
  cutDeclaration: ["malformed-declaration", "never ends, and is read as text"],
  malformedDoctype: ["malformed-doctype", "is not a well-formed doctype"],
  bogusDeclaration: ["malformed-declaration", "cannot stand in a document, and is read as a comment"],
  sectionKeyword: ["malformed-declaration", "has a keyword that cannot stand here, which is ignored"],
  unclosedSection: ["unclosed-section", "begins a marked section that has no `]]>`"],
  undeclaredEntity: ["undeclared-entity", "names no entity, and is read as text"],
  undeclaredStandard: ["undeclared-entity", "is not declared in this DTD, and is read as in XML"],
  unresolvedEntity: [
    "unresolved-entity",
    `is an external entity that was not read, and stays as text; ${HOW_TO_SUPPLY}`,
  ],
  recursiveEntity: ["recursive-entity", "is an entity that refers to itself, and is read as text there"],
  entityInValue: ["misplaced-entity", "is not an internal text, so in a value it is read as it stands"],
  unterminatedReference: ["missing-semicolon-after-character-reference", "lacks its `;`, which XML requires"],
  noSuchCharacter: ["invalid-character-reference", "names no character, and is read as U+FFFD"],
  noSuchFunction: ["invalid-character-reference", "names no character, and is read as text"],
  forbiddenReference: ["invalid-character-reference", "is a reference that XML does not allow"],
  spacedSlash: ["malformed-tag", "has a space between its `/` and its `>`"],
  instructionTarget: ["malformed-declaration", "needs a name right after its `<?`, and a space after that"],
  xmlDeclaration: [
    "malformed-declaration",
    'is not of the form `<?xml version="1.0" encoding="…" standalone="no"?>`',
  ],
  lateXMLDeclaration: [
    "malformed-declaration",
    "is an XML declaration, which can stand only at the very start",
  ],
  outsideRoot: ["misplaced-content", "cannot stand outside the root element"],
  unbalancedEntity: ["misplaced-entity", "must end just the elements and sections that it begins"],
  windowsCharacter: ["control-character-reference", "names a control character, and is read as windows-1252"],
  unknownMap: [
    "malformed-declaration",
    "names no map of short references (SHORTREF), and is read as a comment",
  ],
  concurrentTag: leftOut("a tag of another document type (CONCUR)", "it is read as text"),
  dataEntity: leftOut("a reference to external data (NDATA, SUBDOC)", "it is read as text"),
  link: leftOut("a link process (LINK)", "it is read as a comment"),
} as const;

export type Fault = keyof typeof FAULTS;

/** Takes a fault in a range of the text at hand. */
export type FaultHandler = (fault: Fault, start: number, end: number) => void;

export function reportFault(
  reporter: Reporter,
  fault: Fault,
  frame: InputFrame,
  from: number,
  to: number,
): void {
  const [code, message] = FAULTS[fault];
  const start = frame.startOf(from);
  const inside = frame.entity === null ? "" : ` in \`&${excerpt(frame.entity)};\``;
  const subject = `\`${excerpt(frame.text.slice(from, to))}\`${inside} at ${reporter.place(start)}`;
  reporter.report(code, `${subject} ${message}`, start, frame.endOf(to));
}
