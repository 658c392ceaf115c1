// biome-ignore-all lint/complexity/noThisInStatic: `Subclass.parse` must make the subclass

import { UsageError } from "../../errors.js";
import {
  type AnyInput,
  type ChunkSource,
  checkInput,
  chunksOf,
  type Input,
  parse,
  parseStream,
} from "../../parser/internal.js";
import { changeAttribute } from "../edit/attributes.js";
import type { Editor } from "../edit/editor.js";
import { moveNode, renameElement, unwrapElement, wrapNode } from "../edit/elements.js";
import {
  dropUnknownTags,
  insertCopy,
  insertMarkup,
  insertMarkupAt,
  replaceWithMarkup,
} from "../edit/insertion.js";
import { splitsCharacter } from "../edit/keystroke.js";
import { checkMarks, type Marks, marksPlan } from "../edit/marks.js";
import { checkAttributeName, checkChanges, checkTagName } from "../edit/names.js";
import { setParagraphAttributes } from "../edit/paragraphs.js";
import { EditRunner } from "../edit/running.js";
import { setText } from "../edit/set-text.js";
import { elementOf } from "../edit/targets.js";
import { markupFor } from "../edit/template-code.js";
import { replaceText } from "../edit/typing.js";
import type { MarkupElement } from "../elements/element.js";
import { commit } from "../gate/gate.js";
import type { Placement } from "../gate/plan.js";
import {
  checkFunction,
  checkRange,
  checkString,
  invalid,
  isRaw,
  type MarkupInput,
} from "../model/arguments.js";
import { subtreeOf } from "../model/cursor.js";
import { TAG_ACTIONS, type TagAction } from "../model/kinds.js";
import { checkDocumentOptions, type DocumentOptions, historyLimit } from "../model/options.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget, wentWithAncestor } from "../nodes/targets.js";
import { followLink, type Link } from "../page/frames.js";
import { checkBaseURL } from "../page/head.js";
import { Loader, wholeOf } from "../reading/loader.js";
import { HTMLReader } from "../reading/reader.js";
import { type ChangeListener, History } from "../state/history.js";
import { Tree } from "../state/tree.js";
import { ReadableDocument } from "./readable.js";

/** Set by `parse`, so that no blank page is made first. It is a symbol so that no caller can set it. */
const INPUT_FOLLOWS = Symbol("input follows");

interface InternalOptions extends DocumentOptions {
  readonly [INPUT_FOLLOWS]?: true;
}

type RawValue = Exclude<AnyInput, Input>;

type Constructor<Document> = new (options?: DocumentOptions) => Document;

/**
 * A page or a fragment that can be searched, edited and written back with nothing else changed. Each call that
 * edits is one step of history, and one that throws has changed nothing.
 */
export class HTMLDocument extends ReadableDocument {
  /** @internal */
  readonly tree: Tree;
  /** @internal */
  readonly loader: Loader;
  readonly baseURL: string | null;
  /** @internal */
  readonly history: History;
  /** @internal */
  readonly edits: EditRunner;

  /** A blank document, to be typed into or loaded. */
  constructor(options: DocumentOptions = {}) {
    super();
    checkDocumentOptions(options);
    const { [INPUT_FOLLOWS]: inputFollows, ...own }: InternalOptions = options;
    this.baseURL = options.baseURL === undefined ? null : checkBaseURL(options.baseURL);
    this.tree = new Tree(this, own);
    this.history = new History(this.tree, historyLimit(options));
    this.edits = new EditRunner(this.tree, this.history);
    this.loader = new Loader(this.tree, this.history, () => this.#dropUnknownTags());
    if (!inputFollows) this.loader.makeBlank();
  }

  /** Reads a whole page. */
  static parse<Document extends HTMLDocument>(
    this: Constructor<Document>,
    input: AnyInput,
    options: DocumentOptions = {},
  ): Document {
    checkDocumentOptions(options);
    return create(this, { ...options, [INPUT_FOLLOWS]: true }).#read(input);
  }

  /** Reads markup around which no `html`, `head` or `body` is implied. */
  static parseFragment<Document extends HTMLDocument>(
    this: Constructor<Document>,
    input: AnyInput,
    options: DocumentOptions = {},
  ): Document {
    checkDocumentOptions(options);
    return create(this, { ...options, fragment: true, [INPUT_FOLLOWS]: true }).#read(input);
  }

  /** Reads a page from a stream. */
  static async load<Document extends HTMLDocument>(
    this: Constructor<Document>,
    source: ChunkSource,
    options: DocumentOptions = {},
  ): Promise<Document> {
    return create(this, options).load(source);
  }

  /**
   * Fills this blank document from a stream. It can be read, and tells its listeners, as it grows. If the load
   * fails, it is blank again.
   */
  async load(source: ChunkSource): Promise<this> {
    const { loader } = this;
    const { options } = this.tree;
    const chunks = chunksOf(source);
    loader.reserve();
    try {
      if (options.parser === undefined) await parseStream(chunks, this.getReader(), options);
      else this.#read(await wholeOf(chunks));
    } catch (error) {
      loader.abandon();
      throw error;
    }
    loader.finish();
    return this;
  }

  /** A callback that fills this document if it is blank, and otherwise inserts what it reads at an offset. */
  getReader(offset?: number): HTMLReader {
    if (this.tree.source.length === 0 && !offset) return new HTMLReader(this.loader, null);
    return new HTMLReader(this.loader, this.#checkSpan(offset ?? this.length, 0));
  }

  /** Changes `baseURL`, the address of the page. This is no edit: the source and the history stay as they are. */
  setBase(url: string | { readonly href: string } | null): void {
    Object.assign(this, { baseURL: url === null ? null : checkBaseURL(url) });
  }

  /** Says what the elements of a name are in the block/run view. It does not change how they are parsed. */
  registerTag(name: string, action: TagAction): void {
    const { tree, history } = this;
    checkString(name, "the tag's name");
    if (!TAG_ACTIONS.includes(action))
      throw invalid("the action", `one of ${TAG_ACTIONS.join(", ")}`, action);
    if (!this.loader.awaitsInput) history.checkClosed("registerTag");
    const kind = tree.kinds.register(checkTagName(name, tree.dtd), action);
    const named = subtreeOf(tree.container)
      .filter((node) => node.type === "element")
      .filter((element) => element.kind.matches(kind));
    if (named.length > 0) history.clear();
    history.announce(() => {
      for (const element of named) tree.rekind(element, kind);
    });
  }

  /** Inserts markup as the first children of an element. Like the next five, it gives the new nodes. */
  insertAfterStart(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#insertAt(element, "afterStart", html);
  }

  /** Inserts markup as the last children of an element. */
  insertBeforeEnd(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#insertAt(element, "beforeEnd", html);
  }

  /** Inserts markup just before an element. */
  insertBeforeStart(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#insertAt(element, "beforeStart", html);
  }

  /** Inserts markup just after an element. */
  insertAfterEnd(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#insertAt(element, "afterEnd", html);
  }

  /** Replaces an element's children. */
  setInnerHTML(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#edit((editor) =>
      replaceWithMarkup(editor, checkNode(element, this.tree), "content", markupFor(this.tree, html)),
    );
  }

  /** Replaces an element. */
  setOuterHTML(element: EditTarget, html: MarkupInput): MarkupNode[] {
    return this.#edit((editor) =>
      replaceWithMarkup(editor, checkNode(element, this.tree), "whole", markupFor(this.tree, html)),
    );
  }

  /** Inserts markup at an offset. If it has blocks, a paragraph there is split around it. */
  insertHTML(offset: number, html: MarkupInput): MarkupNode[] {
    this.#checkSpan(offset, 0);
    return this.#edit((editor) => insertMarkupAt(editor, offset, markupFor(this.tree, html)));
  }

  /** Removes an element, or any other node, with its content. If it has gone with an ancestor, nothing happens. */
  removeElement(element: EditTarget): void {
    if (wentWithAncestor(element, this.tree)) return;
    this.#edit((editor) => replaceWithMarkup(editor, checkNode(element, this.tree), "whole", ""));
  }

  /** Makes a text all the content of an element, a text node or a comment. It never becomes markup. */
  setText(element: EditTarget, text: string): void {
    this.#edit((editor) => setText(editor, element, checkString(text, "the text")));
  }

  /** Sets an attribute to a text. To write a template's code into it, give the value as `raw()`. */
  setAttribute(element: EditTarget, name: string, value: string | RawValue): void {
    checkAttributeName(name, this.dtd);
    const given = isRaw(value) ? { source: String(value) } : checkString(value, "the value");
    this.#edit((editor) => changeAttribute(editor, elementOf(editor, element), name, given));
  }

  removeAttribute(element: EditTarget, name: string): void {
    checkAttributeName(name, this.dtd);
    const node = checkNode(element, this.tree);
    if (node.type === "element" && !node.hasAttribute(name) && this.tree.grammar.language === null) return;
    this.#edit((editor) => changeAttribute(editor, elementOf(editor, node), name, null));
  }

  /** Gives an element another name. It stays the same object, with its attributes and content. */
  renameElement(element: EditTarget, name: string): MarkupElement {
    return this.#edit((editor) => renameElement(editor, elementOf(editor, element), name));
  }

  /** Puts a new element, given by name or as markup, around a node, and gives it. */
  wrapElement(element: EditTarget, wrapper: MarkupInput): MarkupElement {
    return this.#edit((editor) =>
      wrapNode(editor, checkNode(element, this.tree), markupFor(this.tree, wrapper)),
    );
  }

  /** Removes an element's tags, and leaves its content. */
  unwrapElement(element: EditTarget): void {
    this.#edit((editor) => unwrapElement(editor, elementOf(editor, element)));
  }

  /** Moves a node to a place in or next to another; by default to the end of its content. */
  moveElement(element: EditTarget, target: EditTarget, placement: Placement = "beforeEnd"): void {
    this.#edit((editor) =>
      moveNode(editor, checkNode(element, this.tree), checkNode(target, this.tree), placement),
    );
  }

  /** Inserts a copy of an element in or next to a target; by default just after the element. */
  cloneElement(element: MarkupElement, target: EditTarget = element, placement?: Placement): MarkupElement {
    const where = placement ?? (target === element ? "afterEnd" : "beforeEnd");
    return this.#edit((editor) =>
      insertCopy(editor, elementOf(editor, element), checkNode(target, this.tree), where),
    );
  }

  /**
   * Inserts text, with the marks at its place or else exactly those given. A newline splits the paragraph.
   */
  insertString(offset: number, text: string, marks?: Marks): void {
    this.replace(offset, 0, text, marks);
  }

  /** Removes text. Paragraphs whose newline goes are joined, except across the cells of a table. */
  remove(offset: number, length: number): void {
    this.replace(offset, length, "");
  }

  /** Replaces text. The new text has the marks of the first character that it replaces, or those given. */
  replace(offset: number, length: number, text: string, marks?: Marks): void {
    this.#checkSpan(offset, length);
    checkString(text, "the text");
    const changes = marks === undefined || marks === null ? null : checkMarks(marks, this.tree);
    this.#edit((editor) => replaceText(editor, offset, length, text, changes));
  }

  /** Sets and removes marks on a range. With `replace`, it loses all its other marks. */
  setCharacterAttributes(offset: number, length: number, marks: Marks, replace = false): void {
    this.#checkSpan(offset, length);
    const changes = checkMarks(marks, this.tree);
    this.#edit(
      (editor) => commit(editor, marksPlan(this.tree, offset, offset + length, changes, replace)),
      [offset, length],
    );
  }

  /**
   * Sets attributes on each paragraph that a range touches; null removes one. With `replace`, all others go.
   */
  setParagraphAttributes(
    offset: number,
    length: number,
    attributes: Readonly<Record<string, string | null>>,
    replace = false,
  ): void {
    this.#checkSpan(offset, length);
    const changes = checkChanges(attributes, this.dtd);
    this.#edit(
      (editor) => setParagraphAttributes(editor, offset, offset + length, changes, replace),
      [offset, length],
    );
  }

  /** Points the frame that a link targets at its address, and gives that frame. */
  followLink(link: MarkupElement | Link, from?: MarkupElement): MarkupElement | null {
    return followLink(this, link, from);
  }

  get canUndo(): boolean {
    return this.history.canUndo;
  }

  get canRedo(): boolean {
    return this.history.canRedo;
  }

  /** Takes back the last step. False if there is none. */
  undo(): boolean {
    return this.history.undo();
  }

  redo(): boolean {
    return this.history.redo();
  }

  /** Runs the edits that `work` makes as one step. If it throws, they are all taken back. */
  transaction<Result>(work: () => Result): Result {
    checkFunction(work, "the transaction");
    return this.history.transaction(() => {
      const result = work();
      if (!(result instanceof Promise)) return result;
      throw new UsageError(
        "async-transaction",
        "a transaction cannot wait; make all of its edits before it returns",
      );
    });
  }

  /** Calls `listener` after each step. It gives a function that stops that. */
  addChangeListener(listener: ChangeListener): () => void {
    checkFunction(listener, "the listener");
    // Events tell how the content changed, so it must be there before the first change.
    this.tree.layout.fill();
    this.history.listeners.add(listener);
    return () => this.removeChangeListener(listener);
  }

  removeChangeListener(listener: ChangeListener): void {
    this.history.listeners.delete(listener);
  }

  /** @internal For modules that cannot import this class without a circle. */
  parseAnother(text: string, options: DocumentOptions): HTMLDocument {
    return HTMLDocument.parse(text, options);
  }

  #read(given: AnyInput): this {
    const { options } = this.tree;
    const input = checkInput(given);
    this.loader.whole = input;
    const reader = this.getReader();
    (options.parser ?? parse)(input, reader, options);
    reader.flush();
    return this;
  }

  #dropUnknownTags(): void {
    const { tree, history } = this;
    if (tree.options.preservesUnknownTags !== false) return;
    history.announce(() => {
      const make = (editor: Editor): void => dropUnknownTags(editor, subtreeOf(tree.container));
      commit(this.edits.newEditor(), {
        meaning: "cleanup",
        takes: [{ start: 0, end: tree.source.count }],
        make,
      });
    });
  }

  #insertAt(target: EditTarget, placement: Placement, html: MarkupInput): MarkupNode[] {
    return this.#edit((editor) =>
      insertMarkup(editor, checkNode(target, this.tree), placement, markupFor(this.tree, html)),
    );
  }

  #edit<Result>(work: (editor: Editor) => Result, range?: readonly [number, number]): Result {
    return this.edits.run(work, range);
  }

  /** Checks a range that is to be edited, and gives its offset. */
  #checkSpan(offset: number, length: number): number {
    checkRange(offset, length, this.length);
    for (const at of new Set([offset, offset + length])) {
      if (splitsCharacter(this.tree, at)) {
        throw new UsageError("split-character", `offset ${at} lies between the halves of a surrogate pair`);
      }
    }
    return offset;
  }
}

/**
 * A static method makes the subclass that it was called on, and still works when it is passed around alone.
 */
function create<Document extends HTMLDocument>(
  type: Constructor<Document> | undefined,
  options: InternalOptions,
): Document {
  return typeof type === "function" ? new type(options) : (new HTMLDocument(options) as Document);
}
