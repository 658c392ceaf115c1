import { prefixBoundBy } from "../../dtd/xml-characters.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Attributes } from "../output/callback.js";
import type { OpenElement } from "../structure/open-elements.js";
import type { TreeEmitter } from "../structure/tree-emitter.js";
import { NO_ATTRIBUTES } from "../tokenizer/attributes.js";
import { PairedAttributes } from "../xml/attributes.js";
import type { XMLSink } from "../xml/tokenizer.js";
import type { Engine } from "./engine.js";
import { SGMLAdapter } from "./sgml-adapter.js";

/** An `xmlns` attribute of an open element, and what its prefix stood for before. */
interface Binding {
  readonly depth: number;
  readonly prefix: string;
  readonly hidden: string | undefined;
}

/**
 * Hands the XML tokenizer's tokens to the engine, with their namespaces. Under a DTD that takes any element there is
 * no content model to ask, so most go straight to the tree.
 */
export class XMLAdapter extends SGMLAdapter implements XMLSink {
  readonly #tree: TreeEmitter;
  readonly #takesAnyElement: boolean;
  readonly #namespaces = new Map<string, string>();
  readonly #bindings: Binding[] = [];
  #takesPlain: boolean;
  #hasRoot = false;
  /** The last prefix that was asked for, and what it stands for. Most elements have the same as the one before. */
  #lastPrefix: string | null = null;
  #lastNamespace: string | undefined = undefined;

  constructor(engine: Engine, context: string | undefined) {
    super(engine);
    this.#tree = engine.tree;
    this.#takesAnyElement = this.#takesPlain = engine.grammar.takesAnyElement;
    if (context !== undefined) this.#namespaces.set(this.#tree.stack.root.type.prefix, context);
  }

  get innermost(): OpenElement {
    return this.#tree.stack.top;
  }

  get outsideRoot(): boolean {
    return !this.inElement && !this.engine.fragment;
  }

  override startTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): void {
    this.#tree.namespace = this.#namespaceOf(type, attributes);
    if (this.#takesAnyElement) this.#open(type, attributes, selfClosing, start, end);
    else super.startTag(type, attributes, selfClosing, start, end);
  }

  #open(type: ElementType, attributes: Attributes, selfClosing: boolean, start: number, end: number): void {
    const { characters } = this;
    const tree = this.#tree;
    characters.flush();
    characters.leave();
    this.engine.begin("start", type, start, end);
    if (this.outsideRoot) {
      if (this.#hasRoot) tree.fault("misplaced-content", "is a second root element");
      this.#hasRoot = true;
      this.engine.inProlog = false;
    }
    if (selfClosing && type.empty) tree.simple(type, attributes);
    else tree.open(type, attributes);
    if (selfClosing && !type.empty) tree.pop(false);
  }

  get plainParent(): ElementType | null {
    const { top } = this.#tree.stack;
    return this.#takesPlain && top.parent !== null && this.characters.isEmpty ? top.type : null;
  }

  plainText(text: string, start: number, end: number): void {
    this.#tree.begin("text", null, start, end);
    this.#tree.text(text, start, end);
  }

  plainStartTag(
    type: ElementType,
    attributes: Attributes,
    selfClosing: boolean,
    start: number,
    end: number,
  ): void {
    const tree = this.#tree;
    tree.namespace = this.#namespaceOf(type, NO_ATTRIBUTES);
    tree.begin("start", type, start, end);
    tree.open(type, attributes);
    if (selfClosing) tree.pop(false);
  }

  plainEndTag(start: number, end: number): void {
    const tree = this.#tree;
    this.characters.leave();
    tree.begin("end", tree.stack.top.type, start, end);
    tree.pop(true);
  }

  stop(): void {
    this.#takesPlain = false;
  }

  finish(offset: number): void {
    if (!this.#takesAnyElement || this.#hasRoot || this.engine.fragment) return;
    this.engine.begin("eof", null, offset, offset);
    this.#tree.fault("missing-content", "comes before any root element");
  }

  /** Takes in the declarations of an element that is about to open, and forgets those of elements that have ended. */
  #namespaceOf(type: ElementType, attributes: Attributes): string {
    const namespaces = this.#namespaces;
    const bindings = this.#bindings;
    const depth = this.innermost.depth + 1;
    while (bindings.length > 0 && bindings[bindings.length - 1].depth >= depth) {
      const [{ prefix, hidden }] = bindings.splice(-1);
      this.#lastPrefix = null;
      if (hidden === undefined) namespaces.delete(prefix);
      else namespaces.set(prefix, hidden);
    }
    if (attributes !== NO_ATTRIBUTES && !(attributes instanceof PairedAttributes)) {
      for (const [name, value] of attributes) {
        const prefix = prefixBoundBy(name);
        if (prefix === null) continue;
        bindings.push({ depth, prefix, hidden: namespaces.get(prefix) });
        namespaces.set(prefix, value);
        this.#lastPrefix = null;
      }
    }
    if (type.prefix !== this.#lastPrefix) {
      this.#lastPrefix = type.prefix;
      this.#lastNamespace = namespaces.get(type.prefix);
    }
    return this.#lastNamespace ?? type.namespace;
  }
}
