import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Tag } from "../output/callback.js";
import type { Findings } from "./findings.js";

/** Reports a tag that the DTD marks as obsolete, or else those of its attributes that it marks. */
export function reportObsolete(tag: Tag, type: ElementType, { rules }: Grammar, findings: Findings): void {
  if (rules.has("obsolete", type.key)) {
    findings.report("obsolete-element", findings.name(tag), tag, "is obsolete");
    return;
  }
  if (tag.attributes.size === 0) return;
  for (const name of new Set(rules.valuesOf("obsolete-attributes", type.key))) {
    if (!tag.attributes.has(name)) continue;
    const range = findings.rangeOf(tag, type, name);
    findings.report("obsolete-attribute", `\`${name}\``, range, `is obsolete on ${findings.name(tag)}`);
  }
}
