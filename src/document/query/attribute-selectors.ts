import type { Mode } from "../../markup/selectors/prefixes.js";
import { attributeTest } from "../../markup/selectors/simple.js";
import type { AttributeSelector } from "../../markup/selectors/tokens.js";
import type { MarkupElement } from "../elements/element.js";
import type { Test } from "../model/memory.js";
import { attributeIn } from "./prefixes.js";

/** A prefix that the caller binds stands for its namespace. */
export function compileAttribute(token: AttributeSelector, mode: Mode): Test {
  const uri = token.namespace ? mode.prefixes.get(token.namespace) : undefined;
  if (uri === undefined) return attributeTest(token, mode);
  return attributeTest<MarkupElement>(token, mode, (element) => attributeIn(element, uri, token.name));
}
