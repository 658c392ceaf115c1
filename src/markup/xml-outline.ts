// XML that is written piece by piece, as a stream is. One piece of new markup may begin what another ends.

import { type Diagnostic, type Grammar, isBlank, parse, type Tag } from "../parser/internal.js";
import { declares, faultsOfTag, type NamespaceOf, qualifiedNamesIn, type StartTag } from "./namespaces.js";
import {
  breaksWellFormedness,
  illFormed,
  mayDeclare,
  needOfDoctype,
  OUTSIDE_ROOT,
  undeclaredReferenceIn,
  withoutOurEntities,
} from "./well-formed.js";

type Range = Pick<Tag, "start" | "end">;

const REMARKS = /<!--.*?-->|<\?.*?\?>/gs;

/** The faults that only the pieces around a piece can settle. */
const OPEN_QUESTIONS = /^un(?:closed-element|declared-entity)$/;

/** Knows which elements are open, and refuses a piece that would leave the whole ill-formed. */
export class XMLOutline {
  /** New markup has declared a namespace. */
  hasNewDeclarations = false;
  /** A DOCTYPE with declarations has been removed, so old source must be checked too. */
  lacksDoctype = false;
  readonly #open: StartTag[] = [];
  #root: "none" | "old" | "new" = "none";
  #doctype = "";
  /** The last markup that was whole and had no prefix. Handlers often give the same again, and it fits anywhere. */
  #known: string | null = null;
  readonly #grammar: Grammar;
  readonly #isFragment: boolean;
  readonly #refuseIf: (fault: string | null | undefined) => void;

  constructor(grammar: Grammar, isFragment: boolean, refuseIf: (fault: string | null | undefined) => void) {
    this.#grammar = grammar;
    this.#isFragment = isFragment;
    this.#refuseIf = refuseIf;
  }

  get isOutsideRoot(): boolean {
    return this.#open.length === 0 && !this.#isFragment;
  }

  readonly namespaceOf: NamespaceOf = (prefix) => {
    const name = prefix === "" ? "xmlns" : `xmlns:${prefix}`;
    const tag = this.#open.findLast(({ attributes }) => attributes.has(name));
    return tag?.attributes.get(name) ?? this.#grammar.namespaceOf(prefix);
  };

  noteDoctype(source: string, isRemoved: boolean): void {
    if (isRemoved) this.#refuseIf(needOfDoctype(source, ""));
    else this.#doctype = source;
    this.lacksDoctype = isRemoved && mayDeclare(source);
  }

  /** An input with several roots may keep them, so `wasRoot` says that the element was one before the edit. */
  start(tag: StartTag, wasRoot: boolean): void {
    if (this.isOutsideRoot) {
      if (this.#root === "new" || (this.#root === "old" && !wasRoot)) this.#refuseIf(OUTSIDE_ROOT);
      this.#root = wasRoot ? "old" : "new";
    }
    this.#open.push(tag);
  }

  /** For an end tag, or with null the end of all. */
  end(name: string | null): void {
    const open = this.#open.pop()?.name ?? null;
    if (open !== name)
      this.#refuseIf(illFormed(open ? `<${open}> has no end tag` : `</${name}> ends nothing`));
  }

  checkText(source: string): void {
    if (this.isOutsideRoot && !isBlank(source)) this.#refuseIf(OUTSIDE_ROOT);
  }

  checkReferences(source: string): void {
    const reference = this.#isFragment ? null : undeclaredReferenceIn(source, this.#doctype);
    this.#refuseIf(reference && `${reference} needs the DOCTYPE to declare it`);
  }

  /** Follows new markup, and gives it as it is to be written. Only if it `isFirst` can it have an XML declaration. */
  insert(given: string, isFirst: boolean): string {
    const grammar = this.#grammar;
    const isFragment = this.#isFragment;
    const refuseIf = this.#refuseIf;
    if (given === this.#known && !this.isOutsideRoot) return given;
    const around = this.#open.at(-1);
    let hasPrefix = false;
    const markup = isFragment ? given : withoutOurEntities(given, this.#doctype, grammar.dtd);
    const text = isFirst ? markup : ` ${markup}`;
    let done = 0;
    const reach = ({ start, end }: Range): void => {
      if (this.isOutsideRoot) this.checkText(text.slice(done, start).replace(REMARKS, ""));
      done = end;
    };
    const close = (name: string, tag: Range): void => {
      reach(tag);
      if (tag.end > tag.start) this.end(name);
    };
    const handleStartTag = (tag: Tag): void => {
      reach(tag);
      this.start(tag, false);
      this.hasNewDeclarations ||= declares(tag);
      hasPrefix ||= qualifiedNamesIn(tag).some((name) => name.includes(":"));
      refuseIf(faultsOfTag(tag, this.namespaceOf, isFragment)[0]);
      if (text.endsWith("/>", tag.end)) this.end(tag.name);
    };
    const handleError = (fault: Diagnostic): void => {
      const name = /^<\/([^\s>]+)\s*>$/.exec(text.slice(fault.start, fault.end))?.[1];
      if (fault.code === "stray-end-tag" && name !== undefined) close(name, fault);
      else if (!OPEN_QUESTIONS.test(fault.code) && breaksWellFormedness(fault, grammar))
        refuseIf(illFormed(fault.message));
    };
    const handleDoctype = (doctype: Range): void => {
      reach(doctype);
      this.noteDoctype(text.slice(doctype.start, doctype.end), false);
    };
    const isProlog = this.#root === "none" && this.#doctype === "" && !isFragment;
    parse(
      text,
      { handleStartTag, handleEndTag: (tag) => close(tag.name, tag), handleError, handleDoctype },
      { dtd: "xml", fragment: !isProlog },
    );
    reach({ start: text.length, end: text.length });
    this.checkReferences(markup);
    if (around !== undefined && around === this.#open.at(-1) && !hasPrefix && markup === given)
      this.#known = given;
    return markup;
  }
}
