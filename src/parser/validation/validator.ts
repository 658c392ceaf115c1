import type { ElementType } from "../grammar/element-type.js";
import { expectation } from "../grammar/expectation.js";
import type { Grammar } from "../grammar/grammar.js";
import { isBlank } from "../input/characters.js";
import type { ParserOptions } from "../input/options.js";
import type { Move, Tag } from "../output/callback.js";
import { typeOfContext } from "../structure/top-level.js";
import { AttributeCheck, Identifiers } from "./attribute-check.js";
import { Children, vocabularyOf } from "./children.js";
import type { Findings, Range } from "./findings.js";
import { reportObsolete } from "./obsolete.js";
import { RequiredChildren } from "./required.js";
import { faultsOfXMLDTD } from "./xml-validity.js";

export interface ValidationOptions extends ParserOptions {
  /** Also report the elements and attributes that the DTD marks as obsolete, such as `font` and `bgcolor`. */
  readonly obsolete?: boolean | undefined;
}

interface Level {
  /** `null` at the top level. */
  readonly tag: Tag | null;
  readonly children: Children;
  readonly ids: Identifiers;
  /** Inside foreign content that its DTD leaves open, where any vocabulary may stand. */
  readonly unchecked: boolean;
}

/**
 * Follows a parse and reports what breaks the DTD. Under SGML and XML the parser has had to judge each child's
 * place, so only a lenient parse has its content checked here.
 */
export class Validator {
  readonly #attributes: AttributeCheck;
  readonly #required: RequiredChildren;
  readonly #outer: Level[] = [];
  #level: Level;
  /** The parser is moving the next node, and has reported why. */
  #move: Move["type"] | null = null;
  #afterText = false;
  #doctypeRange: Range | null = null;
  /** Under XML, the last start tag, if its element is declared empty. */
  #emptyTag: Tag | null = null;
  readonly #grammar: Grammar;
  readonly #findings: Findings;
  readonly #options: ValidationOptions;

  constructor(grammar: Grammar, findings: Findings, options: ValidationOptions) {
    this.#grammar = grammar;
    this.#findings = findings;
    this.#options = options;
    this.#attributes = new AttributeCheck(grammar, findings);
    this.#required = new RequiredChildren(grammar, findings);
    const context = options.context === undefined ? null : typeOfContext(grammar, options.context);
    // A lenient parser supplies a document's root, which therefore needs no check.
    const children = Children.ofFragment(grammar, context);
    this.#level = { tag: null, children, ids: new Identifiers(), unchecked: false };
  }

  doctype(range: Range): void {
    this.#doctypeRange = range;
    this.#required.isPage = true;
  }

  /** A template's code can write anything, so what is missing or out of order around it is not known. */
  instruction(): void {
    if (this.#grammar.language === null) return;
    this.#move = null;
    this.#level.children.state = null;
    this.#attributes.hasSeenCode = true;
  }

  startTag(tag: Tag): void {
    const grammar = this.#grammar;
    const level = this.#level;
    const move = this.#move;
    if (grammar.takesAnyElement) return;
    const type = grammar.typeOf(tag.name, tag.namespace);
    const { declaration } = vocabularyOf(grammar).standIn(type);
    // A resumed element or a reopened copy was checked at its first start tag.
    const repeated = move === "resume" || move === "relocate" || (tag.implied && type.reopens);
    if (declaration !== undefined && !repeated) this.#attributes.check(tag, type, declaration, level.ids);
    if (!repeated && this.#options.obsolete) reportObsolete(tag, type, grammar, this.#findings);
    if (!repeated) this.#required.note(tag, type);
    this.#move = null;
    this.#afterText = false;
    this.#emptyTag = type.empty && grammar.syntax.closesEmptyTags ? tag : null;
    if (!grammar.syntax.recoversLikeBrowser) return;
    const unchecked = level.unchecked || level.children.isOpenToAll;
    if (type.component || grammar.language?.kindsOpenedIn(tag.name, "tags").length) this.instruction();
    else if (declaration === undefined && !unchecked) {
      const hint =
        type.foreign || vocabularyOf(grammar).custom === null
          ? ""
          : "; a custom element has a hyphen in its name";
      this.#findings.report(
        "undeclared-element",
        this.#findings.name(tag),
        tag,
        `is not declared in the DTD${hint}`,
      );
    } else if (declaration !== undefined && move === null && !repeated)
      this.#place(type, this.#findings.name(tag), tag);
    const children = level.children.inside(type);
    if (repeated) children.state = null;
    this.#outer.push(level);
    this.#level = { tag, children, ids: type.adapts ? new Identifiers() : level.ids, unchecked };
  }

  endTag(end: Tag): void {
    const findings = this.#findings;
    const { tag, children } = this.#level;
    if (this.#emptyTag?.serial === end.serial && this.#emptyTag.end < end.start)
      findings.report("misplaced-content", findings.name(end), this.#emptyTag, "must be wholly empty");
    if (tag !== null && children.state?.canEnd === false) {
      const what = `ends ${findings.name(tag)} from ${findings.place(tag.start)} too soon; ${this.#expected()}`;
      findings.report("missing-content", end.implied ? "what comes" : `\`</${end.name}>\``, end, what);
    }
    this.#level = this.#outer.pop() ?? this.#level;
    this.#afterText = false;
  }

  /** Checks the place of a text. White space fits anywhere, and does not advance the content model. */
  text(text: string, range: Range): void {
    const move = this.#move;
    const afterText = this.#afterText;
    this.#move = null;
    if (!this.#grammar.syntax.recoversLikeBrowser || move !== null || afterText) return;
    if (isBlank(text)) return;
    this.#afterText = true;
    const raw = this.#level.children.type?.rawWhenScripting && this.#options.scripting;
    if (!raw) this.#place(null, "text", this.#findings.withoutLeadingSpace(range));
  }

  moved(move: Move): void {
    if (move.type === "attributes") {
      const type = this.#grammar.typeOf(move.target.name, move.target.namespace);
      if (type.declaration)
        this.#attributes.checkValues(move.source, type, type.declaration, this.#level.ids);
      if (this.#options.obsolete) reportObsolete(move.source, type, this.#grammar, this.#findings);
      this.#required.isPage = true;
    } else if (move.type === "remove") this.#level.children.state = null;
    else this.#move = move.type;
  }

  /** What a fragment lacks may be in the document that it goes into, and what a template lacks in its code. */
  finish(): void {
    const { context, fragment } = this.#options;
    if (context !== undefined || fragment || this.#attributes.hasSeenCode) return;
    this.#attributes.checkReferences(this.#level.ids);
    this.#required.report();
    if (this.#grammar.syntax.tokenizer === "xml") this.#checkXMLDTD();
  }

  #checkXMLDTD(): void {
    const grammar = this.#grammar;
    const findings = this.#findings;
    const doctypeRange = this.#doctypeRange;
    const range = doctypeRange ?? { start: 0, end: 0 };
    if (!grammar.takesAnyElement) {
      for (const fault of faultsOfXMLDTD(grammar.dtd))
        findings.report("invalid-declaration", "the DTD of the document", range, fault);
    } else if (this.#options.dtdFromDoctype && doctypeRange === null)
      findings.report("missing-doctype", "the document", range, "has no DOCTYPE to be validated by");
  }

  #place(type: ElementType | null, subject: string, range: Range): void {
    const findings = this.#findings;
    const { tag, children } = this.#level;
    const key = children.keyFor(type);
    const misfit = children.misfit(key);
    if (misfit !== null) {
      const where =
        tag === null ? "at the top level" : `here in ${findings.name(tag)} from ${findings.place(tag.start)}`;
      const why = {
        model: () => this.#expected(),
        excluded: () => "it is excluded there, or in an element around it",
        host: () => `that takes only what the \`<${children.host?.type?.name}>\` around it does`,
      }[misfit]();
      findings.report("misplaced-content", subject, range, `is not allowed ${where}; ${why}`);
    }
    children.state = children.after(key);
  }

  #expected(): string {
    const { children } = this.#level;
    const { custom } = vocabularyOf(this.#grammar);
    const fits = (key: string): boolean => key !== custom?.key && children.misfit(key) === null;
    return children.state === null ? "" : expectation(children.state, fits);
  }
}
