import { escaperOf } from "../../markup/escaping.js";
import { spellEndTag, spellStartTag, takesEndTag } from "../../markup/tags.js";
import {
  type Doctype,
  type ElementType,
  NO_ATTRIBUTES,
  type ParserCallback,
  type Tag,
} from "../../parser/internal.js";
import type { Tree } from "../state/tree.js";

/**
 * Writes down calls that come without their source, as those of another parser do. A document is then read
 * from that markup, so that it has a source and obeys the same laws.
 */
export class MarkupRecorder implements ParserCallback {
  markup = "";
  #current: ElementType | null = null;
  #justOpened = false;
  #verbatim = false;
  readonly #tree: Tree;

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** If the source does come, it is taken as it is. */
  handleSource(text: string): void {
    this.#verbatim = true;
    this.markup += text;
  }

  handleStartTag(tag: Tag): void {
    const type = this.#typeOf(tag);
    this.#write(spellStartTag(type, tag.attributes ?? NO_ATTRIBUTES));
    this.#current = type;
    this.#justOpened = true;
  }

  handleSimpleTag(tag: Tag): void {
    this.handleStartTag(tag);
    this.handleEndTag(tag);
  }

  handleEndTag(tag: Tag): void {
    const type = this.#typeOf(tag);
    if (takesEndTag(type, "") && !(type.empty && !type.foreign)) this.#write(spellEndTag(type));
    this.#current = null;
  }

  handleText(text: string): void {
    const current = this.#current;
    const tree = this.#tree;
    const raw = current?.rawText === "cdata" || (current?.rawWhenScripting && tree.options.scripting);
    const guard = this.#justOpened && current?.dropsNewline && text.startsWith("\n") ? "\n" : "";
    this.#write(guard + (raw ? text : escaperOf(tree.dtd).text(text)));
  }

  handleComment(text: string): void {
    this.#write(`<!--${text}-->`);
  }

  handleProcessingInstruction(text: string): void {
    this.#write(`<?${text}${this.#tree.syntax.instructionEnd}`);
  }

  handleDoctype({ name, publicId, systemId }: Doctype): void {
    const quote = (id: string): string => (id.includes('"') ? ` '${id}'` : ` "${id}"`);
    const system = systemId ? quote(systemId) : "";
    this.#write(`<!DOCTYPE ${name}${publicId ? ` PUBLIC${quote(publicId)}` : system && " SYSTEM"}${system}>`);
  }

  #typeOf({ name, namespace }: Tag): ElementType {
    return this.#tree.kinds.of(name, namespace).type;
  }

  #write(markup: string): void {
    if (!this.#verbatim) this.markup += markup;
    this.#justOpened = false;
  }
}

/** The markup for the calls that `run` makes. */
export function recordMarkup(tree: Tree, run: (callback: ParserCallback) => void): string {
  const recorder = new MarkupRecorder(tree);
  run(recorder);
  return recorder.markup;
}
