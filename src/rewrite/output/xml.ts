import { declares, faultOfMove, faultsOfTag } from "../../markup/namespaces.js";
import { XMLOutline } from "../../markup/xml-outline.js";
import type { Session } from "../editing/session.js";
import type { Frame } from "../matching/frame.js";

/** Shows the outline of the output what is kept of the input. A fault that the input has stops no edit. */
export class XMLGuard {
  readonly outline: XMLOutline;
  private isInSection = false;
  /** An edit has touched a tag that declares a namespace. Until then, no old name can have a new meaning. */
  private isRebound = false;

  constructor(private readonly session: Session) {
    this.outline = new XMLOutline(session.grammar, session.tokens.isFragment, (why) => session.refuseIf(why));
  }

  /** Whether text must be seen before it is sent. */
  get watchesText(): boolean {
    return this.outline.lacksDoctype || this.outline.isOutsideRoot;
  }

  /** For an element as its edit has left it. `staysOpen` is false for one such as `<a/>`. */
  start(frame: Frame, staysOpen: boolean): void {
    const { session, outline } = this;
    const { edit } = frame;
    const tag = edit === null ? frame : { name: edit.type.name, attributes: edit.attributes };
    const isChanged = edit !== null && (edit.removed || edit.changedTag !== null || edit.newName !== null);
    this.isRebound ||= outline.hasNewDeclarations || (isChanged && (declares(frame) || declares(tag)));
    if (edit?.removed) return;
    if (outline.lacksDoctype)
      outline.checkReferences(edit?.tag.text ?? session.source.slice(frame.tag.start, frame.tag.end));
    outline.start(tag, frame.outer === null);
    if (this.isRebound) {
      const unmoved = (prefix: string): string =>
        frame.namespaceOf(prefix, (at) => (at.edit ?? at).attributes);
      session.refuseIf(faultOfMove(tag, unmoved, outline.namespaceOf));
    }
    if (isChanged || this.isRebound) {
      const faults = faultsOfTag(tag, outline.namespaceOf, session.tokens.isFragment);
      const old = faults.length === 0 ? [] : faultsOfTag(frame, (prefix) => frame.namespaceOf(prefix));
      session.refuseIf(faults.find((fault) => !old.includes(fault)));
    }
    if (!staysOpen) outline.end(tag.name);
  }

  /** The pieces of one CDATA section may come apart. */
  keepText(text: string): void {
    if (this.session.frames.top !== null) this.outline.checkText(text);
    const whole = this.isInSection ? `<![CDATA[${text}` : text;
    this.isInSection = whole.lastIndexOf("<![CDATA[") > whole.lastIndexOf("]]>");
    if (this.outline.lacksDoctype) this.outline.checkReferences(whole);
  }
}
