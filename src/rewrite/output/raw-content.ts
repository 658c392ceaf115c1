import { Passage } from "../../markup/passage.js";
import { type Attributes, type ElementType, findRawTextEnd } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type { Dialect } from "./repertoire.js";

const SCRIPT_TYPES = /^\s*$|script|json|module|importmap|speculationrules/i;

/**
 * The content of an element such as `script`, in which no reference is read. It is held until the element ends,
 * because only the whole tells whether it ends the element too soon.
 */
export class RawContent {
  readonly dialect: Dialect;
  length = 0;
  private readonly passages: Passage[] = [];
  private isChanged = false;
  /** The element around it whose end tag its source has. With scripts, what follows that is read as markup. */
  private endsHider: string | undefined;
  /** Its old source and its new markup. The delimiters of template code in those are meant to be there. */
  private trusted = "";

  constructor(
    private readonly session: Session,
    private readonly type: ElementType,
    attributes: Attributes,
    /** The offset from which it holds source. */
    readonly start: number,
  ) {
    const isScript = type.name === "script" && SCRIPT_TYPES.test(attributes.get("type") ?? "");
    this.dialect = isScript ? "script" : type.name === "style" ? "style" : "literal";
  }

  add(passage: Passage, form: "source" | "text" | "html"): void {
    if (form !== "text") this.trusted += passage.text;
    if (form !== "source") this.isChanged = true;
    this.length += passage.text.length;
    this.passages.push(passage);
    if (form === "source") this.endsHider ??= this.session.hiderEndedIn(passage.text);
  }

  /** Notes that some of the source was left out, which can join what was around it. */
  skip(): void {
    this.isChanged = true;
  }

  finish(): Passage {
    const { type, session } = this;
    let whole = Passage.join(this.passages);
    if (!this.isChanged) return whole;
    if (this.endsHider !== undefined) {
      throw session.refusal(`browsers with and without scripts differ on where this <${type.name}> ends`);
    }
    const hider = this.session.hiderEndedIn(whole.text);
    if (hider !== undefined) whole = this.disarm(whole, hider);
    session.plainText.keep(whole.text, this.trusted, "scripts");
    if (type.endless) return whole;
    const name = type.name.toLowerCase();
    const raw = { endName: name, hasReferences: false, escapeName: type.commentEscapes ? name : null };
    return findRawTextEnd(`${whole.text}</${name}>`, 0, raw) === whole.text.length
      ? whole
      : this.disarm(whole, name);
  }

  /** Respells the tags of an element, in a way that means the same in the strings of JavaScript, JSON and CSS. */
  private disarm(passage: Passage, name: string): Passage {
    const tags = new RegExp(`<${this.dialect === "script" ? "/?" : "/"}(?=${name})`, "gi");
    const parts: Passage[] = [];
    let done = 0;
    for (const { 0: opening, index } of passage.text.matchAll(tags)) {
      if (this.dialect === "literal") {
        throw this.session.refusal(`this would end the <${name}>, and nothing can be escaped in it`);
      }
      parts.push(passage.slice(done, index), new Passage(opening === "<" ? "\\u003C" : "<\\/"));
      done = index + opening.length;
    }
    return Passage.join([...parts, passage.slice(done)]);
  }
}
