import { UsageError } from "../../errors.js";
import type { Grammar } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type { Content, ContentOptions, Replaceable } from "../interface.js";
import { NONE } from "../matching/frame.js";
import { type Insertion, insertionOf } from "./content.js";

/** What the handlers have asked for at one piece of markup. It is written once they have all returned. */
export class UnitEdit {
  before: readonly Insertion[] = NONE;
  replacement: readonly Insertion[] = NONE;
  after: readonly Insertion[] = NONE;
  removed = false;
  /** The new name of a tag, as a handler has spelled it. */
  newName: string | null = null;
  isOpen = true;

  constructor(readonly session: Session) {}

  /** To be called before each change. */
  checkOpen(): void {
    if (this.isOpen) return;
    throw new UsageError(
      "expired-content",
      "this content has been sent, and can no longer be changed; change it before its handler returns",
    );
  }

  accept(content: Content, options: ContentOptions | undefined): Insertion {
    this.checkOpen();
    return insertionOf(content, options, this.session.streams);
  }

  remove(): void {
    this.checkOpen();
    this.removed = true;
  }
}

/** The base of what handlers get for an element, a text or a comment. */
export class Unit implements Replaceable {
  readonly #edit: UnitEdit;

  constructor(edit: UnitEdit) {
    this.#edit = edit;
  }

  get removed(): boolean {
    return this.#edit.removed;
  }

  before(content: Content, options?: ContentOptions): this {
    this.#edit.before = [...this.#edit.before, this.#edit.accept(content, options)];
    return this;
  }

  after(content: Content, options?: ContentOptions): this {
    this.#edit.after = [this.#edit.accept(content, options), ...this.#edit.after];
    return this;
  }

  replace(content: Content, options?: ContentOptions): this {
    this.#edit.replacement = [this.#edit.accept(content, options)];
    return this.remove();
  }

  remove(): this {
    this.#edit.remove();
    return this;
  }
}

/** Throws unless `name` can be written as the name of a tag or of an attribute. */
export function checkName(name: string, kind: "tag" | "attribute", { syntax, language }: Grammar): string {
  const pattern = kind === "tag" ? syntax.tagName : syntax.attributeName;
  if (typeof name === "string" && pattern.test(name) && !language?.kindsOpenedIn(name, "tags").length)
    return name;
  throw new UsageError("invalid-name", `${JSON.stringify(name)} is not a valid ${kind} name`);
}
