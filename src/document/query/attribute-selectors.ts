import type { AttributeSelector } from "css-what";
import { attributeTest } from "../../markup/selectors/simple.js";
import type { MarkupElement } from "../elements/element.js";
import { attributeIn } from "./prefixes.js";
import type { ElementTest, Mode } from "./simple-selectors.js";

/** A prefix that the caller binds stands for its namespace. */
export function compileAttribute(token: AttributeSelector, mode: Mode): ElementTest {
  const uri = token.namespace ? mode.prefixes.get(token.namespace) : undefined;
  if (uri === undefined) return attributeTest(token, mode);
  return attributeTest<MarkupElement>(token, mode, (element) => attributeIn(element, uri, token.name));
}
