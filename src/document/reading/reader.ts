import {
  type Diagnostic,
  type Doctype,
  type DocumentParser,
  type Move,
  type ParserCallback,
  parse,
  type SourceCallback,
  type Tag,
} from "../../parser/internal.js";
import { checkFunction } from "../model/arguments.js";
import type { TagAction } from "../model/kinds.js";
import type { Loader } from "./loader.js";
import { MarkupRecorder } from "./markup-recorder.js";

/** Code to run as the tags of one name are read, and optionally what the element is. */
export interface TagHandler {
  readonly action?: TagAction;
  start?(tag: Tag): void;
  end?(tag: Tag): void;
}

/** The callback through which a parser fills a document. `HTMLDocument.getReader` makes it. */
export class HTMLReader implements ParserCallback {
  /** Absent while a whole input is read, whose faults are looked for only if someone asks. */
  handleError?: (error: Diagnostic) => void;
  #chosen: SourceCallback | null = null;
  #handlers: Map<string, TagHandler> | null = null;
  #parser: DocumentParser | null = null;
  #finished = false;
  readonly #loader: Loader;
  readonly #offset: number | null;

  /** @internal With an offset, what is read is inserted there when it ends. */
  constructor(loader: Loader, offset: number | null) {
    this.#loader = loader;
    this.#offset = offset;
    if (loader.whole === null && offset === null) this.handleError = (error) => loader.report(error);
  }

  /** Says what the elements of a name are in the document, or has code run as their tags are read. */
  registerTag(name: string, action: TagAction | TagHandler): void {
    const { document, dtd, grammar } = this.#loader.tree;
    if (typeof action !== "object" || action === null) return void document.registerTag(name, action);
    for (const hook of [action.start, action.end])
      if (hook !== undefined) checkFunction(hook, "a tag's handler");
    if (action.action !== undefined) document.registerTag(name, action.action);
    this.#handlers ??= new Map();
    this.#handlers.set(grammar.language?.isComponent(name) ? name : dtd.normalizeName(name), action);
  }

  /** @internal */
  handleParser(parser: DocumentParser): void {
    this.#parser = parser;
  }

  /** @internal */
  handleBytes(bytes: Uint8Array): void {
    if (this.#offset === null) this.#loader.keepBytes(bytes);
  }

  /** @internal */
  handleSource(text: string): void {
    this.#chosen ??= this.#choose(text);
    this.#chosen.handleSource?.(text);
  }

  /** @internal */
  handleAbort(): void {
    if (this.#chosen !== null && !this.#finished && this.#offset === null) this.#loader.abandonUsersParse();
    this.#finished = true;
  }

  handleStartTag(tag: Tag): void {
    this.#sink.handleStartTag?.(tag);
    this.#handlers?.get(tag.name)?.start?.(tag);
  }

  handleEndTag(tag: Tag): void {
    this.#sink.handleEndTag?.(tag);
    this.#handlers?.get(tag.name)?.end?.(tag);
  }

  handleSimpleTag(tag: Tag): void {
    this.#sink.handleSimpleTag?.(tag);
    const handler = this.#handlers?.get(tag.name);
    handler?.start?.(tag);
    handler?.end?.(tag);
  }

  handleSourceRange(start: number, end: number): void {
    this.#sink.handleSourceRange?.(start, end);
  }

  handleText(text: string, position: number): void {
    this.#sink.handleText?.(text, position);
  }

  handleComment(text: string, position: number): void {
    this.#sink.handleComment?.(text, position);
  }

  handleProcessingInstruction(text: string, position: number): void {
    this.#sink.handleProcessingInstruction?.(text, position);
  }

  handleDoctype(doctype: Doctype): void {
    this.#sink.handleDoctype?.(doctype);
  }

  handleMove(move: Move): void {
    this.#sink.handleMove?.(move);
  }

  /** Ends the reading. A parser calls it last. */
  flush(): void {
    if (this.#finished) return;
    this.#finished = true;
    const loader = this.#loader;
    const sink = this.#sink;
    const offset = this.#offset;
    const { document, options } = loader.tree;
    if (!(sink instanceof MarkupRecorder)) {
      sink.flush?.();
      loader.finish();
    } else if (offset !== null) document.insertHTML(offset, sink.markup);
    else {
      loader.whole = sink.markup;
      parse(sink.markup, new HTMLReader(loader, null), options);
    }
  }

  get #sink(): SourceCallback {
    this.#chosen ??= this.#choose("");
    return this.#chosen;
  }

  /** Only our own parser announces itself, and only its calls can be tied to a source. */
  #choose(text: string): SourceCallback {
    const parser = this.#parser;
    const loader = this.#loader;
    return parser === null || this.#offset !== null
      ? new MarkupRecorder(loader.tree)
      : loader.begin(parser, text);
  }
}
