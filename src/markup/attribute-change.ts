// Setting or removing one attribute, as the document and the rewriter both do.

import { type ElementType, replaceReferences } from "../parser/internal.js";
import type { Passage } from "./passage.js";
import type { PlainText } from "./plain-text.js";
import { withAttribute, withNewAttribute, withoutAttribute } from "./tag-text.js";
import { CodeInTheWay, type Value, withTemplateAttribute } from "./template-text.js";

export interface AttributeChange {
  readonly name: string;
  /** Null removes the attribute. */
  readonly value: Value | null;
  /** Whether the tag is known not to have it yet. */
  readonly isNew: boolean;
  /** The tag as it was first read. Code that it had in any value stays code in the new one. */
  readonly original: string;
}

/** The text that a value stands for. Outside a template, `raw()` has no code, so only its references are read. */
export function textOfValue(value: Value | null, { dtd, grammar }: ElementType): string | null {
  if (value === null || typeof value === "string") return value;
  return grammar.language === null ? replaceReferences(value.source, dtd, true) : value.source;
}

/** The start tag after a change. It throws `CodeInTheWay` if a template's code forbids that. */
export function changedTag(
  tag: Passage,
  type: ElementType,
  change: AttributeChange,
  plain: PlainText,
): Passage {
  const { name, value, isNew, original } = change;
  const text = textOfValue(value, type);
  let changed: Passage;
  if (type.grammar.language !== null)
    changed = withTemplateAttribute(tag, type.grammar, name, value, original);
  else if (text === null) changed = withoutAttribute(tag, type, name);
  else changed = (isNew ? withNewAttribute : withAttribute)(tag, type, name, text);
  if (typeof value !== "string" || !/[{[@<]/.test(value)) return changed;
  // A copy of `src="<?= $a ?>"` is meant as code, but would be escaped.
  const copied = value.match(/<[?%][^<]*?[?%]>/g)?.find((code) => original.includes(code));
  if (copied !== undefined && changed.text.split(/&lt;[?%]/).length > tag.text.split(/&lt;[?%]/).length)
    throw new CodeInTheWay(
      0,
      `the value has the code ${copied}; read the file with its language's DTD, or "auto"`,
    );
  const kept = plain.keep(changed.text, `${original}\n${tag.text}`, "tags");
  return kept === changed.text ? changed : changed.respell(0, changed.text.length, kept);
}
