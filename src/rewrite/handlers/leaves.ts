// What handlers get for all that is not an element.

import type { DTD } from "../../dtd/dtd.js";
import type { Spelled } from "../../markup/respelling.js";
import { type Doctype as DoctypeParts, decodeText } from "../../parser/internal.js";
import type { Session } from "../editing/session.js";
import type * as Public from "../interface.js";
import { textOf } from "./content.js";
import { checkName, Unit, UnitEdit } from "./unit.js";

const SECTION = /<!\[\s*R?CDATA\s*\[([\s\S]*?)(?:\]\]>|$)/i;

/** How the source of a text is read: with references and CDATA sections, with references, or as it stands. */
export type Reading = "markup" | "rcdata" | "cdata";

export class TextChunk extends Unit implements Public.TextChunk {
  readonly #session: Session;
  readonly #reading: Reading;

  constructor(
    edit: UnitEdit,
    readonly text: string,
    readonly lastInTextNode: boolean,
    reading: Reading,
  ) {
    super(edit);
    this.#session = edit.session;
    this.#reading = reading;
  }

  get decodedText(): string {
    return partsOf(this.text, this.#reading, this.#session.grammar.dtd)
      .map(({ text }) => text)
      .join("");
  }
}

/** The source of a text in parts: outside CDATA sections and, at the odd places, inside them. */
export function partsOf(source: string, reading: Reading, dtd: DTD): Spelled[] {
  return (reading === "markup" ? source.split(SECTION) : [source]).map((spelling, index) => {
    const isRaw = reading === "cdata" || index % 2 === 1;
    const text = isRaw ? spelling.replace(/\r\n?/g, "\n") : decodeText(spelling, 0, spelling.length, dtd);
    return { spelling, text, isRaw };
  });
}

export class CommentEdit extends UnitEdit {
  text: string;

  constructor(
    session: Session,
    readonly original: string,
  ) {
    super(session);
    this.text = original;
  }

  /** Nothing can be escaped in a comment, so text that would be more than a comment is refused. */
  setText(text: string): void {
    const { session, original } = this;
    const { syntax } = session.grammar;
    this.checkOpen();
    session.checkCharacters(text);
    const ends = syntax.tokenizer === "html" ? /^-?>|--!?>/ : /--|-$/;
    if (text !== original && (ends.test(text) || session.hiderEndedIn(text) !== undefined)) {
      throw session.refusal("this text would end the comment");
    }
    session.plainText.keep(text, original, "comments");
    this.text = text;
  }
}

export class Comment extends Unit implements Public.Comment {
  readonly #edit: CommentEdit;

  constructor(edit: CommentEdit) {
    super(edit);
    this.#edit = edit;
  }

  get text(): string {
    return this.#edit.text;
  }

  set text(text: string) {
    this.#edit.setText(textOf(text, "a comment's text"));
  }
}

export class EndTag extends Unit implements Public.EndTag {
  readonly #edit: UnitEdit;
  readonly #name: string;

  constructor(edit: UnitEdit, name: string) {
    super(edit);
    this.#edit = edit;
    this.#name = name;
  }

  get name(): string {
    const { newName, session } = this.#edit;
    return newName === null ? this.#name : session.grammar.foldName(newName);
  }

  set name(name: string) {
    this.#edit.checkOpen();
    this.#edit.newName = checkName(name, "tag", this.#edit.session.grammar);
  }
}

export class Doctype extends Unit implements Public.Doctype {
  readonly name: string | null;
  readonly publicId: string | null;
  readonly systemId: string | null;

  constructor(edit: UnitEdit, { name, publicId, systemId }: DoctypeParts, source: string) {
    super(edit);
    // The parser gives "" both for a missing identifier and for an empty one.
    const [, keyword = "", first, second] =
      /\s(public|system)\s*("[^"]*"|'[^']*')?\s*(["'])?/i.exec(source) ?? [];
    const isPublic = keyword.toLowerCase() === "public";
    this.name = name || null;
    this.publicId = publicId || (isPublic && first ? "" : null);
    this.systemId = systemId || ((isPublic ? second : first) ? "" : null);
  }
}

export class DocumentEnd implements Public.DocumentEnd {
  readonly #unit: Unit;

  constructor(edit: UnitEdit) {
    this.#unit = new Unit(edit);
  }

  append(content: Public.Content, options?: Public.ContentOptions): this {
    this.#unit.before(content, options);
    return this;
  }
}
