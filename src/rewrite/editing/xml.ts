// Most readers of XML give up at the first fault, so names and text must not bring one. Markup is its author's to get
// right, since one piece of it may begin what another ends.

import { prefixBoundBy, prefixOf } from "../../dtd/xml-characters.js";
import { type Attributes, isBlank } from "../../parser/internal.js";
import type { Insertion } from "../handlers/content.js";
import type { ElementEdit } from "../handlers/element.js";
import type { Token } from "../input/token.js";
import { type Frame, NONE } from "../matching/frame.js";
import type { Session } from "./session.js";

const DECLARED_REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)[^\s#&;<]+;/;
const BESIDE_ROOT = "XML has no text outside its root element";

/** Refuses the edits that would leave an XML document ill-formed, or move its names to other namespaces. */
export class XMLGuard {
  private lacksDoctype = false;
  /** The elements inside which an edit has changed or removed a declaration of a namespace. */
  private readonly rebound = new WeakSet<Frame>();
  /** The elements whose content has come to the top level, as they and all around them have lost their tags. */
  private readonly bare = new WeakSet<Frame>();
  private hasNewRoot = false;

  constructor(private readonly session: Session) {}

  /** Whether text must be seen before it is sent. */
  get watchesText(): boolean {
    return this.lacksDoctype || this.isTop(this.session.tree.top);
  }

  /** For an element that is not in something removed. `edit` is null if no handler has had it. */
  checkStart(frame: Frame, edit: ElementEdit | null): void {
    const { outer } = frame;
    if (edit !== null) {
      this.checkBesideRoot(outer, [...edit.before, ...edit.replacement, ...edit.after]);
      if (edit.removed && this.isTop(outer) && !edit.goesWhole) this.noteBare(edit);
    }
    if (!edit?.removed && outer !== null && this.bare.has(outer)) {
      if (this.hasNewRoot) throw this.session.refusal("XML has only one root element");
      this.hasNewRoot = true;
    }
    if (!this.session.grammar.takesAnyElement) return;
    if ((outer !== null && this.rebound.has(outer)) || (edit !== null && rebinds(edit)))
      this.rebound.add(frame);
    if (edit?.removed) return;
    for (const name of edit?.names ?? NONE) this.checkDeclared(frame, name);
    if (this.rebound.has(frame)) this.checkNamespacesKept(frame);
  }

  /** For content that goes into `parent`. */
  checkBesideRoot(parent: Frame | null, insertions: readonly Insertion[]): void {
    if (this.isTop(parent) && insertions.some(isWords)) throw this.session.refusal(BESIDE_ROOT);
  }

  /** For source that is kept in `parent`: a text, or a start tag. */
  checkKept(parent: Frame | null, { kind, start, end }: Pick<Token, "kind" | "start" | "end">): void {
    const { session } = this;
    const isBare = kind === "text" && parent !== null && this.bare.has(parent);
    if (!(isBare || this.lacksDoctype) || session.writer.dropper !== null) return;
    const text = session.source.slice(start, end);
    if (isBare && !isBlank(text)) throw session.refusal(BESIDE_ROOT);
    const reference = this.lacksDoctype ? DECLARED_REFERENCE.exec(text) : null;
    if (reference !== null) throw session.refusal(`${reference[0]} needs the DOCTYPE, which was removed`);
  }

  removeDoctype(source: string): void {
    if (/<!ATTLIST[^>]*["']/.test(source))
      throw this.session.refusal("the DOCTYPE gives attributes their defaults");
    this.lacksDoctype = /["']/.test(source);
  }

  private isTop(parent: Frame | null): boolean {
    return parent === null || this.bare.has(parent);
  }

  /** Markup at its start may be the start tag of a new root. */
  private noteBare({ frame, before, prepended, appended }: ElementEdit): void {
    if ([...before, ...prepended].some(({ form }) => form === "html")) return;
    this.bare.add(frame);
    this.checkBesideRoot(frame, [...prepended, ...appended]);
  }

  private checkDeclared(frame: Frame, name: string): void {
    const prefix = prefixOf(name);
    if (prefix === "" || prefixBoundBy(name) !== null || this.session.grammar.namespaceOf(prefix) !== "")
      return;
    if (frame.declared(prefix, written) === "")
      throw this.session.refusal(`the prefix of ${name} is not declared; set xmlns:${prefix} too`);
  }

  private checkNamespacesKept(frame: Frame): void {
    const attributes = [...edited(frame)].map(([name]) => name).filter((name) => prefixOf(name) !== "");
    for (const name of [frame.edit?.newName ?? frame.name, ...attributes]) {
      const prefix = prefixOf(name);
      if (frame.declared(prefix) !== "") this.checkDeclared(frame, name);
      if (frame.declared(prefix, written) !== frame.declared(prefix, edited))
        throw this.session.refusal(
          `${name} would be in another namespace, as the element that declares its own is gone`,
        );
    }
  }
}

function edited({ edit, attributes }: Frame): Attributes {
  return edit?.attributes ?? attributes;
}

function written(frame: Frame): Attributes | null {
  return frame.edit?.removed ? null : edited(frame);
}

function rebinds({ frame, removed, attributes }: ElementEdit): boolean {
  return [...frame.attributes].some(
    ([name, value]) => prefixBoundBy(name) !== null && (removed || attributes.get(name) !== value),
  );
}

function isWords({ form, content }: Insertion): boolean {
  return form === "text" && (typeof content !== "string" || !isBlank(content));
}
