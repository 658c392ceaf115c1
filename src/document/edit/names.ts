import type { DTD } from "../../dtd/dtd.js";
import { lowerAscii } from "../../dtd/naming.js";
import { traitsOf } from "../../dtd/syntax.js";
import { UsageError } from "../../errors.js";
import { type Attributes, grammarOf, kindOf, ListedAttributes } from "../../parser/internal.js";
import { checkString, invalid } from "../model/arguments.js";

/** Attributes as an object, or as pairs such as another element's `attributes`. */
export type AttributeValues = Readonly<Record<string, string>> | Iterable<readonly [string, string]>;

/** The name as the document spells it, or an error if it can be no tag's name. */
export function checkTagName(name: string, dtd: DTD): string {
  check(name, traitsOf(dtd).tagName, "tag", dtd);
  return grammarOf(dtd).foldName(name);
}

export function checkAttributeName(name: string, dtd: DTD): string {
  check(name, traitsOf(dtd).attributeName, "attribute", dtd);
  return name;
}

export function checkAttributes(values: AttributeValues, dtd: DTD): Attributes {
  if (typeof values !== "object" || values === null) throw invalid("the attributes", "an object", values);
  const checked = new Map<string, string>();
  for (const [name, value] of Symbol.iterator in values ? values : Object.entries(values)) {
    checkAttributeName(name, dtd);
    if (checkString(value, `the value of "${name}"`).includes("\0"))
      throw invalid("a value", "without U+0000", value);
    checked.set(traitsOf(dtd).foldsCase ? lowerAscii(name) : name, value);
  }
  return new ListedAttributes(checked);
}

/** Attributes to set, and with null to remove. */
export function checkChanges(
  values: Readonly<Record<string, string | null>>,
  dtd: DTD,
): Map<string, string | null> {
  if (typeof values !== "object" || values === null) throw invalid("the attributes", "an object", values);
  return new Map(
    Object.entries(values).map(([name, value]) => [
      dtd.normalizeName(checkAttributeName(name, dtd)),
      value === null ? null : checkString(value, `the value of "${name}"`),
    ]),
  );
}

function check(name: string, pattern: Pick<RegExp, "test">, what: string, dtd: DTD): void {
  const isValid = pattern.test(checkString(name, `the ${what}'s name`));
  if (isValid && !grammarOf(dtd).language?.kindsOpenedIn(name, "tags").length) return;
  throw new UsageError("invalid-name", `${kindOf(name)} is not a valid ${what} name`);
}
