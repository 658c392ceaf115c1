import type { SyntaxTraits } from "../../dtd/syntax.js";
import type { Grammar } from "../grammar/grammar.js";
import { normalizeCharacters, normalizeName } from "../input/characters.js";
import { formatPlace, type Reporter } from "../output/diagnostics.js";
import type { Place } from "../output/lines.js";
import {
  findCommentClose,
  findDeclarationEnd,
  findIgnoredEnd,
  findInstructionClose,
  isSoundComment,
  keywordAt,
  readDoctypeParts,
  readSectionStart,
} from "./declarations.js";
import type { Fault, FaultHandler } from "./faults.js";
import type { InputFrame } from "./input-frame.js";
import { isNameStart, skipName } from "./names.js";
import type { SGMLSink } from "./sink.js";

/** What a reading method gives when its token does not end in the input so far. */
export const INCOMPLETE = -1;

/** The declarations that may hold literals, with the fault of one that has no effect. */
const LEFT_OUT = new Map<string, Fault>([
  ["sgml", "bogusDeclaration"],
  ["usemap", "unknownMap"],
  ["uselink", "link"],
  ["linktype", "link"],
]);

const MAP_NAME = /^\S+\s+([^\s>]+)\s*>$/;
const SECTION_KEYWORDS = /[^[>]*/y;

/** Reads comments, processing instructions, the DOCTYPE and marked sections. Each method gives its token's end. */
export class DeclarationReader {
  /** Set inside a marked section that holds no markup. */
  rawSection: "cdata" | "rcdata" | null = null;
  /** Where each open marked section began, if faults are being reported. */
  readonly #sections: (Place | undefined)[] = [];
  readonly #syntax: SyntaxTraits;
  readonly #sink: SGMLSink;
  readonly #grammar: Grammar;
  readonly #reporter: Reporter | null;
  readonly #fault: FaultHandler;
  /** The offset of the DOCTYPE that counts. */
  readonly #doctypeStart: number;
  /** And that of the SGML declaration. */
  readonly #declarationStart: number;
  /** Follows a `<!USEMAP name>`, or gives false. */
  readonly #useMap: (name: string) => boolean;

  constructor(
    sink: SGMLSink,
    grammar: Grammar,
    reporter: Reporter | null,
    fault: FaultHandler,
    doctypeStart: number,
    declarationStart = -1,
    useMap: (name: string) => boolean = () => false,
  ) {
    this.#sink = sink;
    this.#grammar = grammar;
    this.#reporter = reporter;
    this.#fault = fault;
    this.#doctypeStart = doctypeStart;
    this.#declarationStart = declarationStart;
    this.#useMap = useMap;
    this.#syntax = grammar.syntax;
  }

  get inSection(): boolean {
    return this.#sections.length > 0;
  }

  /** Reads what begins with `<!`, or gives `start` if that is only text. */
  read(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    if (!whole && skipName(text, start + 2) === text.length) return INCOMPLETE;
    if (text.startsWith("--", start + 2)) return this.#readComment(frame, start);
    if (text[start + 2] === "[") return this.#readSection(frame, start);
    if (text[start + 2] === ">" && this.#syntax.hasCommentDeclarations)
      return this.#deliverComment("", frame, start, start + 3);
    if (!isNameStart(text.charCodeAt(start + 2))) return start;
    const keyword = keywordAt(text, start);
    const fault = LEFT_OUT.get(keyword);
    if (keyword !== "doctype" && fault === undefined) return this.#readBogus(frame, start);
    const end = findDeclarationEnd(text, start, this.#syntax);
    if (end < 0) return whole ? this.#readRest(frame, start) : INCOMPLETE;
    if (fault === undefined) return this.#deliverDoctype(frame, start, end);
    // The DTD has been chosen under this one. Like a header, it makes no node.
    if (frame.startOf(start) === this.#declarationStart) return end;
    const map =
      keyword === "usemap" ? MAP_NAME.exec(text.slice(start, end).replace(/--.*?--/gs, " "))?.[1] : undefined;
    if (map === undefined || !this.#useMap(map)) this.#fault(fault, start, end);
    return this.#deliverComment(text.slice(start + 2, end - 1), frame, start, end);
  }

  readInstruction(frame: InputFrame, start: number): number {
    const { text } = frame;
    const close = findInstructionClose(text, start, this.#syntax);
    if (close === null) return frame.whole ? this.#readRest(frame, start) : INCOMPLETE;
    this.deliverInstruction(text.slice(start + 2, close.textEnd), frame, start, close.end);
    return close.end;
  }

  deliverInstruction(text: string, frame: InputFrame, start: number, end: number): void {
    this.#sink.instruction(normalizeCharacters(text), frame.startOf(start), frame.endOf(end));
  }

  /** Takes a `]]>`, if a marked section is open. */
  endSection(): boolean {
    if (this.#sections.length === 0) return false;
    this.#sections.pop();
    this.rawSection = null;
    this.#sink.characters.markup();
    return true;
  }

  /** The input has ended at `offset`. */
  finish(offset: number): void {
    const place = this.#sections.at(-1);
    if (place === undefined) return;
    const message = `the marked section from ${formatPlace(place)} has no \`]]>\`, and runs to the end of the input`;
    this.#reporter?.report("unclosed-section", message, offset, offset);
  }

  #readComment(frame: InputFrame, start: number): number {
    const { text } = frame;
    const close = findCommentClose(text, start, this.#syntax);
    if (close === null && !frame.whole) return INCOMPLETE;
    const end = close?.end ?? text.length;
    const comment = text.slice(start + 4, close?.textEnd);
    if (close === null) this.#fault("cutComment", start, end);
    else if (this.#reporter !== null && !isSoundComment(comment, this.#syntax))
      this.#fault("malformedComment", start, end);
    return this.#deliverComment(comment, frame, start, end);
  }

  #readBogus(frame: InputFrame, start: number): number {
    const close = frame.text.indexOf(">", start);
    if (close < 0) return frame.whole ? this.#readRest(frame, start) : INCOMPLETE;
    this.#fault("bogusDeclaration", start, close + 1);
    return this.#deliverComment(frame.text.slice(start + 2, close), frame, start, close + 1);
  }

  #readRest(frame: InputFrame, start: number): number {
    const end = frame.text.length;
    this.#fault("cutDeclaration", start, end);
    this.#sink.characters.literal(frame, start, end);
    return end;
  }

  #deliverComment(text: string, frame: InputFrame, start: number, end: number): number {
    this.#sink.comment(normalizeCharacters(text), frame.startOf(start), frame.endOf(end));
    return end;
  }

  #deliverDoctype(frame: InputFrame, start: number, end: number): number {
    const { name, publicId, systemId, malformed } = readDoctypeParts(frame.text.slice(start, end));
    const inProlog = frame.startOf(start) === this.#doctypeStart;
    if (inProlog && malformed) this.#fault("malformedDoctype", start, end);
    const token = {
      name: this.#syntax.foldsCase ? normalizeName(name) : name,
      publicId,
      systemId,
      malformed,
      forceQuirks: false,
    };
    this.#sink.doctype(token, inProlog, frame.startOf(start), frame.endOf(end));
    return end;
  }

  #readSection(frame: InputFrame, start: number): number {
    const { text, whole } = frame;
    SECTION_KEYWORDS.lastIndex = start + 3;
    SECTION_KEYWORDS.test(text);
    const bracket = SECTION_KEYWORDS.lastIndex;
    if (text[bracket] !== "[") return this.#readBogus(frame, start);
    const { status, sound } = readSectionStart(text.slice(start + 3, bracket), this.#grammar.dtd);
    const end = status === "ignore" ? findIgnoredEnd(text, bracket + 1) : bracket + 1;
    if (end < 0 && !whole) return INCOMPLETE;
    if (!sound) this.#fault("sectionKeyword", start, bracket + 1);
    if (end < 0) this.#fault("unclosedSection", start, bracket + 1);
    this.#sink.characters.markup();
    if (status === "ignore") return end < 0 ? text.length : end;
    this.#sections.push(this.#reporter?.lines.placeOf(frame.startOf(start)));
    if (status === "cdata" || status === "rcdata") this.rawSection = status;
    return end;
  }
}
