import { readHTMLTag } from "../code/tag.js";
import type { ElementType } from "../grammar/element-type.js";
import { skipSpace } from "../input/characters.js";
import type { Diagnostic, Tag } from "../output/callback.js";
import { excerpt, formatPlace } from "../output/diagnostics.js";
import { Lines } from "../output/lines.js";
import { readSGMLTag } from "../sgml/attributes.js";
import type { AttributeSpan } from "../tokenizer/tag.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The faults of one input, and the means to say where they are. */
export class Findings {
  readonly #diagnostics: Diagnostic[] = [];
  readonly #lines = new Lines();
  #source = "";
  #lastTag: { readonly tag: Tag; readonly spans: ReadonlyMap<string, AttributeSpan> } | null = null;

  addSource(text: string): void {
    this.#source += text;
    this.#lines.add(text);
  }

  add(diagnostic: Diagnostic): void {
    this.#diagnostics.push(diagnostic);
  }

  /** `what` continues a sentence that `subject` and its place begin. */
  report(code: string, subject: string, { start, end }: Range, what: string): void {
    const place = this.#lines.placeOf(start);
    this.add({ code, message: `${subject} at ${formatPlace(place)} ${what}`, ...place, start, end });
  }

  place(offset: number): string {
    return formatPlace(this.#lines.placeOf(offset));
  }

  /** An element as a message names it. */
  name({ name, implied }: Tag): string {
    return `${implied ? "the implied " : ""}\`<${excerpt(name)}>\``;
  }

  /** Where an attribute is written. That of a default, or of a tag in an entity, is the tag's own range. */
  rangeOf(tag: Tag, type: ElementType, attribute: string): Range {
    if (this.#lastTag?.tag !== tag) {
      const text = this.#source.slice(tag.start, tag.end);
      const read = () =>
        type.syntax.tokenizer === "html" ? readHTMLTag(text, type) : readSGMLTag(text, type);
      const spans = text.startsWith("<") ? read().spans : [];
      this.#lastTag = { tag, spans: new Map(spans.toReversed().map((span) => [span.name, span])) };
    }
    const span = this.#lastTag.spans.get(attribute);
    return span === undefined ? tag : { start: tag.start + span.start, end: tag.start + span.end };
  }

  withoutLeadingSpace({ start, end }: Range): Range {
    return { start: Math.min(skipSpace(this.#source, start), end), end };
  }

  inSourceOrder(): Diagnostic[] {
    return this.#diagnostics.sort((a, b) => a.start - b.start);
  }
}
