import { LimitError } from "../../errors.js";
import { mayOmitEnd } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { expectation } from "../grammar/expectation.js";
import type { Limits } from "../input/limits.js";
import type { Attributes, Move, ParserCallback, Tag } from "../output/callback.js";
import { excerpt, formatPlace, type Reporter } from "../output/diagnostics.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import { enterElement } from "./contexts.js";
import { FormattingList } from "./formatting-list.js";
import { type InnerPart, OpenElement, OpenElements } from "./open-elements.js";
import { SuspendedElements } from "./suspended-elements.js";

export type TokenKind = "start" | "end" | "text" | "comment" | "doctype" | "eof";

/** Elements that any input may make, however short, before `limits.nodesPerCharacter` counts. */
const FREE_ELEMENTS = 100_000;

export function makeTag(
  type: ElementType,
  attributes: Attributes,
  start: number,
  end: number,
  serial: number,
  namespace = type.namespace,
): Tag {
  return {
    name: type.name,
    namespace,
    attributes,
    implied: start === end,
    start,
    end,
    serial,
  };
}

/**
 * Reports the tree as callbacks while it is built, and holds only its open elements. Each change here is one
 * callback, so callbacks are well nested whatever the layers above decide.
 */
export class TreeEmitter {
  readonly stack: OpenElements;
  readonly formatting = new FormattingList();
  // The token at hand.
  kind: TokenKind = "eof";
  tokenType: ElementType | null = null;
  start = 0;
  end = 0;
  /** Under XML, the namespace that the document gives the start tag at hand. */
  namespace: string | undefined = undefined;
  /** Where an implied tag sits: at the token's start, or at its end once the token itself is delivered. */
  cursor = 0;
  /** How many open elements have the status "removed". */
  #removed = 0;
  /** Made at the first deep misnesting. Between two changes, the innermost element is never suspended. */
  #suspended: SuspendedElements | null = null;
  #serial = 0;
  #made = 0;
  #title: { element: OpenElement; text: string } | null = null;
  #titleWanted: boolean;
  readonly #limits: Limits;

  constructor(
    public callback: ParserCallback,
    root: OpenElement,
    readonly reporter: Reporter | null,
    limits: Limits,
  ) {
    this.#limits = limits;
    this.stack = new OpenElements(root);
    this.#titleWanted = callback.handleTitle !== undefined;
  }

  /**
   * Whether the formatting list matches the open elements, and none of them is "removed" or suspended. See
   * `Engine.settled`.
   */
  get settled(): boolean {
    return this.#removed === 0 && !this.nestingDiffers && this.formatting.mirrors(this.stack);
  }

  /**
   * Whether some open elements are suspended. The callbacks' nesting then lacks them, and in the middle of a move
   * the stack may too. Otherwise the two are the same.
   */
  get nestingDiffers(): boolean {
    return this.#suspended !== null && !this.#suspended.isEmpty;
  }

  get hasRemoved(): boolean {
    return this.#removed > 0;
  }

  begin(kind: TokenKind, type: ElementType | null, start: number, end: number): void {
    this.kind = kind;
    this.tokenType = type;
    this.start = this.cursor = start;
    this.end = end;
  }

  /** Opens the element of the token at hand. */
  open(type: ElementType, attributes: Attributes): OpenElement {
    const element = this.create(type, attributes);
    this.announce(element);
    return element;
  }

  /** The two halves of `open`, for a rule that must take note of the element before the callback runs. */
  create(type: ElementType, attributes: Attributes): OpenElement {
    const tag = makeTag(type, attributes, this.start, this.end, this.#serial++, this.namespace);
    return this.#push(new OpenElement(type, tag));
  }

  announce(element: OpenElement): void {
    this.cursor = this.end;
    this.callback.handleStartTag?.(element.tag);
  }

  imply(type: ElementType, attributes: Attributes = NO_ATTRIBUTES): OpenElement {
    const element = this.#push(
      new OpenElement(type, makeTag(type, attributes, this.cursor, this.cursor, this.#serial++)),
    );
    this.callback.handleStartTag?.(element.tag);
    return element;
  }

  /**
   * Opens again an element that was ended only to keep the callbacks nested. A move tells the listener that it is
   * the same element.
   */
  resume(element: OpenElement, type: "resume" | "relocate"): void {
    const parent = this.stack.top;
    this.move({ type, target: element.tag });
    this.stack.push(element);
    enterElement(element, parent);
    this.#announceAgain(element);
  }

  /**
   * Ends all that is inside `last` for the listener only, and takes it off the stack, so that the elements from
   * `first` to `last` can be replaced. See `OpenElements.detachInside`. What is suspended already costs nothing.
   */
  setAside(first: OpenElement, last: OpenElement): InnerPart {
    this.#suspended ??= new SuspendedElements();
    this.#suspended.suspendInside(last, this.stack.top, (element) => this.#announceImpliedEnd(element));
    const part = this.stack.detachInside(first, last);
    this.#resumeTop();
    return part;
  }

  /** Puts back what was set aside. Its elements are resumed from the inside out, as each becomes the innermost. */
  putBack(part: InnerPart): void {
    this.#suspended?.hostRun(this.stack.top);
    this.stack.attach(part);
    this.#resumeTop();
  }

  /** Delivers the token at hand as an element without content. */
  simple(type: ElementType, attributes: Attributes): void {
    const tag = makeTag(type, attributes, this.start, this.end, this.#serial++, this.namespace);
    this.cursor = this.end;
    if (this.callback.handleSimpleTag !== undefined) this.callback.handleSimpleTag(tag);
    else {
      this.callback.handleStartTag?.(tag);
      this.callback.handleEndTag?.(
        makeTag(type, NO_ATTRIBUTES, this.end, this.end, tag.serial, tag.namespace),
      );
    }
  }

  /** Ends the innermost element, with the token at hand as its end tag if `explicit`. */
  pop(explicit: boolean): void {
    const { stack } = this;
    if (this.reporter !== null) this.checkContent();
    if (stack.top.status === "removed") this.#removed--;
    const element = stack.pop();
    const start = explicit ? this.start : this.cursor;
    if (explicit) this.cursor = this.end;
    if (this.#title !== null && this.#title.element === element) {
      this.callback.handleTitle?.(this.#title.text);
      this.#title = null;
    }
    this.callback.handleEndTag?.(
      makeTag(element.type, NO_ATTRIBUTES, start, this.cursor, element.tag.serial, element.tag.namespace),
    );
    while (stack.top.status === "removed") {
      this.#removed--;
      if (stack.top.suspended) {
        this.#suspended?.release(stack.top);
        stack.pop();
      } else this.#announceImpliedEnd(stack.pop());
    }
    if (stack.top.suspended) this.#resumeTop();
  }

  /** Reports what the innermost element, which is about to end, lacks under an SGML or XML DTD. */
  checkContent(): void {
    const { top } = this.stack;
    const { kind, state } = top.context;
    if (kind !== "exact" || state === null || state.canEnd) return;
    const what = top.parent === null ? "the document" : this.describe(top);
    this.fault("missing-content", `ends ${what} too soon; ${expectation(state)}`);
  }

  /** Ends an element and leaves those inside it open. */
  remove(element: OpenElement): void {
    if (element === this.stack.top) this.pop(this.kind === "end");
    else {
      this.stack.remove(element);
      this.#removed++;
    }
  }

  /** Ends all that is inside `element`, and reports those whose end tag may not be left out. */
  endInside(element: OpenElement, reopens = true): void {
    const { stack } = this;
    while (stack.top.depth > element.depth) {
      const { top } = stack;
      if (this.reporter !== null && !mayOmitEnd(top.type)) {
        if (reopens && top.entry !== null && this.kind !== "eof") {
          this.fault("misnested-formatting", `closes ${this.describe(top)}, which is reopened`);
        } else this.fault("unclosed-element", `closes ${this.describe(top)}, which has no end tag`);
      }
      this.pop(false);
    }
  }

  /** Ends `element` and all that is inside it. */
  endThrough(element: OpenElement, explicit: boolean): void {
    const { owner } = this.stack.top.context;
    const bounded =
      element.type.reopeningBoundary || (owner.depth > element.depth && owner.type.reopeningBoundary);
    if (this.stack.top !== element) this.endInside(element, !bounded);
    // A browser clears one boundary, even if several elements that set one end here.
    if (bounded) this.formatting.clearToBoundary();
    this.pop(explicit);
  }

  text(text: string, start: number, end: number): void {
    if (this.#title !== null) this.#title.text += text;
    this.callback.handleSourceRange?.(start, end);
    this.callback.handleText?.(text, start);
  }

  comment(text: string, start: number, end: number): void {
    this.callback.handleSourceRange?.(start, end);
    this.callback.handleComment?.(text, start);
  }

  instruction(text: string, start: number, end: number): void {
    this.callback.handleSourceRange?.(start, end);
    this.callback.handleProcessingInstruction?.(text, start);
  }

  move(move: Move): void {
    this.callback.handleMove?.(move);
  }

  /** Sends the next node to the end of `element`. */
  moveInto(element: OpenElement): void {
    this.move({ type: "into", target: element === this.stack.root ? null : element.tag });
  }

  /** Makes `element` the one that `handleTitle` reports, if it is the first. */
  offerTitle(element: OpenElement): void {
    if (this.#titleWanted) this.#title = { element, text: "" };
    this.#titleWanted = false;
  }

  /** Reports a fault of the token at hand. `what` continues a sentence that the token begins. */
  fault(code: string, what: string): void {
    const { reporter, kind, start } = this;
    if (reporter === null) return;
    const name = excerpt(this.tokenType?.name ?? "");
    const token = kind === "start" ? `\`<${name}>\`` : kind === "end" ? `\`</${name}>\`` : TOKEN_NAMES[kind];
    reporter.report(code, `${token} at ${reporter.place(start)} ${what}`, start, this.end);
  }

  /** An element as a message names it. */
  describe({ type, tag, place }: OpenElement): string {
    if (tag.serial < 0) return "the top level";
    const name = `\`<${excerpt(type.name)}>\``;
    return `${tag.implied ? `the implied ${name}` : name}${place === null ? "" : ` from ${formatPlace(place)}`}`;
  }

  /** Counts elements toward `limits.nodesPerCharacter`. */
  count(elements: number): void {
    const { nodesPerCharacter } = this.#limits;
    this.#made += elements;
    if (this.#made > FREE_ELEMENTS && this.#made - FREE_ELEMENTS > this.end * nodesPerCharacter) {
      const what = "the number of elements made for each character of input";
      throw new LimitError("nodesPerCharacter", nodesPerCharacter, what);
    }
  }

  #resumeTop(): void {
    const suspended = this.#suspended;
    const { top } = this.stack;
    if (suspended === null || !top.suspended) return;
    for (const element of suspended.neededFor(top)) {
      this.move({ type: "resume", target: element.tag });
      suspended.release(element);
      this.#announceAgain(element);
    }
  }

  #announceAgain({ type, tag }: OpenElement): void {
    this.callback.handleStartTag?.(makeTag(type, tag.attributes, this.cursor, this.cursor, tag.serial));
  }

  #announceImpliedEnd({ type, tag }: OpenElement): void {
    this.callback.handleEndTag?.(makeTag(type, NO_ATTRIBUTES, this.cursor, this.cursor, tag.serial));
  }

  #push(element: OpenElement): OpenElement {
    const { stack } = this;
    const limits = this.#limits;
    const parent = stack.top;
    if (stack.size >= limits.depth) throw new LimitError("depth", limits.depth, "the nesting of elements");
    this.count(1);
    stack.push(element);
    enterElement(element, parent);
    if (this.reporter !== null) element.place = this.reporter.lines.placeOf(this.start);
    return element;
  }
}

const TOKEN_NAMES = { text: "text", comment: "a comment", doctype: "a doctype", eof: "the end of the input" };
