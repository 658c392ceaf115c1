import { UsageError } from "../../errors.js";
import { changedTag, textOfValue } from "../../markup/attribute-change.js";
import { foreignCodeIn } from "../../markup/foreign-code.js";
import { Passage } from "../../markup/passage.js";
import { hasSlash, isStartTag, partsOf, readAttributes, spellStartTag } from "../../markup/tags.js";
import { CodeInTheWay, type Value } from "../../markup/template-text.js";
import { type Attributes, type ElementType, kindOf } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type * as Public from "../interface.js";
import { type Frame, NONE } from "../matching/frame.js";
import type { Span } from "../output/template.js";
import { type Insertion, isRaw, textOf } from "./content.js";
import { checkName, Unit, UnitEdit } from "./unit.js";

type EndHandler = (tag: Public.EndTag) => unknown;

export class ElementEdit extends UnitEdit {
  prepended: readonly Insertion[] = NONE;
  appended: readonly Insertion[] = NONE;
  /** Whether its old content goes. */
  emptied = false;
  /** Whether it goes with all that is in it, new content included. */
  goesWhole = false;
  /** The start tag, once an attribute has changed. */
  changedTag: Passage | null = null;
  /** The names that are new, and must be in the page's encoding. */
  names: readonly string[] = NONE;
  endHandlers: readonly EndHandler[] = NONE;
  /** Whether the output has a start tag that no end tag of the input will match. */
  needsEndTag = false;
  isFinished = false;
  span: Span | null = null;
  /** What its end tag's handlers have asked for, once they have been called. */
  end: UnitEdit | null = null;
  /** The source after its start tag, if that tag may have been cut short inside a template's code. */
  following: string | null = null;
  private knownAttributes: Attributes | null;

  constructor(
    session: Session,
    readonly frame: Frame,
    /** The source of its start tag. That is empty if it is implied, and a reference if it is from an entity. */
    readonly written: Passage,
    attributes: Attributes,
  ) {
    super(session);
    this.knownAttributes = attributes;
  }

  get attributes(): Attributes {
    this.knownAttributes ??= readAttributes(this.tag.text, this.frame.type);
    return this.knownAttributes;
  }

  /** The start tag with its attributes as they are now, and its old name. */
  get tag(): Passage {
    if (this.changedTag !== null) return this.changedTag;
    const { written, frame } = this;
    return isStartTag(written.text) ? written : new Passage(spellStartTag(frame.type, frame.attributes));
  }

  /** The type that it has in the output. */
  get type(): ElementType {
    const { type } = this.frame;
    const { grammar } = type;
    return this.newName === null ? type : grammar.typeOf(grammar.foldName(this.newName), type.namespace);
  }

  /** Whether it matters where the element ends. */
  get needsEnd(): boolean {
    const { removed, emptied, newName, appended, after, endHandlers } = this;
    return removed || emptied || newName !== null || appended.length + after.length + endHandlers.length > 0;
  }

  get renamedTag(): Passage {
    const { tag, newName, frame } = this;
    return newName === null ? tag : tag.replace(1, partsOf(tag.text, frame.type).nameEnd, newName);
  }

  override accept(content: Public.Content, options: Public.ContentOptions | undefined): Insertion {
    this.checkWritten();
    return super.accept(content, options);
  }

  override remove(): void {
    this.checkWritten();
    super.remove();
    this.empty();
    this.goesWhole = true;
  }

  empty(): void {
    this.emptied = true;
    this.prepended = this.appended = NONE;
  }

  rename(name: string): void {
    const { grammar } = this.session;
    this.checkWritten();
    checkName(name, "tag", grammar);
    if (grammar.language?.kindsOpenedIn(this.frame.name, "tags").length) {
      throw this.session.refusal("template code has a say in this element's name");
    }
    this.newName = name === this.frame.name ? null : name;
    this.names = [...this.names, name];
  }

  /** Sets an attribute, or removes it if the value is null. */
  change(name: string, given: Value | null): void {
    const { session, frame } = this;
    const { grammar } = session;
    this.checkWritten();
    if (given !== null) checkName(name, "attribute", grammar);
    const { tag } = this;
    const value = textOfValue(given, frame.type);
    const old = this.attributes.get(name);
    if (grammar.language === null && old === value) return;
    session.checkCharacters(value ?? "");
    if (value?.includes("\0")) throw session.refusal("a value cannot hold U+0000");
    let changed: Passage;
    try {
      const change = { name, value: given, isNew: old === null, original: this.written.text };
      changed = changedTag(tag, frame.type, change, session.plainText);
    } catch (error) {
      throw error instanceof CodeInTheWay ? session.refusal(error.message) : error;
    }
    if (changed.text === tag.text) return;
    const code = this.following === null ? null : foreignCodeIn(tag.text, this.following, frame.type, name);
    if (code !== null) throw session.refusal(code.message);
    this.changedTag = changed;
    this.knownAttributes = null;
    if (given !== null) this.names = [...this.names, name];
  }

  /** As `checkOpen`, for a change that needs the element's own tags. */
  checkWritten(): void {
    this.checkOpen();
    if (!this.written.text.startsWith("&")) return;
    throw this.session.refusal(`this <${this.frame.name}> is in the text of an entity; use an HTMLDocument`);
  }
}

export class Element extends Unit implements Public.Element {
  readonly #edit: ElementEdit;

  constructor(edit: ElementEdit) {
    super(edit);
    this.#edit = edit;
  }

  get tagName(): string {
    return this.#edit.type.name;
  }

  set tagName(name: string) {
    this.#edit.rename(name);
  }

  get namespaceURI(): string {
    return this.#edit.frame.namespace;
  }

  get attributes(): IterableIterator<[string, string]> {
    return [...this.#edit.attributes].values();
  }

  get canHaveContent(): boolean {
    return !this.#edit.type.empty;
  }

  get selfClosing(): boolean {
    return hasSlash(this.#edit.written.text, this.#edit.frame.type);
  }

  getAttribute(name: string): string | null {
    return this.#edit.attributes.get(textOf(name, "the name"));
  }

  hasAttribute(name: string): boolean {
    return this.#edit.attributes.has(textOf(name, "the name"));
  }

  setAttribute(name: string, value: string | Public.Built): this {
    this.#edit.change(name, isRaw(value) ? { source: String(value) } : textOf(value, "the value"));
    return this;
  }

  removeAttribute(name: string): this {
    this.#edit.change(textOf(name, "the name"), null);
    return this;
  }

  prepend(content: Public.Content, options?: Public.ContentOptions): this {
    this.#edit.prepended = [this.#edit.accept(content, options), ...this.#edit.prepended];
    return this;
  }

  append(content: Public.Content, options?: Public.ContentOptions): this {
    this.#edit.appended = [...this.#edit.appended, this.#edit.accept(content, options)];
    return this;
  }

  setInnerContent(content: Public.Content, options?: Public.ContentOptions): this {
    const insertion = this.#edit.accept(content, options);
    this.#edit.empty();
    this.#edit.prepended = [insertion];
    return this;
  }

  removeAndKeepContent(): this {
    this.#edit.checkWritten();
    this.#edit.removed = true;
    return this;
  }

  onEndTag(handler: (this: Public.Element, tag: Public.EndTag) => unknown): void {
    const edit = this.#edit;
    edit.checkOpen();
    if (typeof handler !== "function") {
      throw new UsageError("invalid-argument", `the handler must be a function, not ${kindOf(handler)}`);
    }
    edit.endHandlers = [...edit.endHandlers, (tag) => handler.call(this, tag)];
  }
}
