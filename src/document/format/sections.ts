import type { TextNode } from "../nodes/node.js";
import { sourceOf } from "../source/source.js";
import { textOfToken } from "../source/token.js";

/** Whether some of the text is written as `<![CDATA[ ]]>`, in XML or in a page's SVG or MathML. */
export function hasSection(node: TextNode): boolean {
  const { syntax } = node.tree;
  if (syntax.tokenizer === "sgml" || (syntax.recoversLikeBrowser && !node.up?.kind.type.foreign))
    return false;
  const source = sourceOf(node);
  return source.indexesOf(node).some((index) => source.isInSection(index));
}

/**
 * Writes a text with the CDATA sections that it has in the source, and its other parts through `escaped`. It gives
 * null if there are none. `unescaped` gives a section's content, or null if that can only be written with references.
 */
export function withSections(
  node: TextNode,
  escaped: (text: string) => string,
  unescaped: (text: string) => string | null,
): string | null {
  if (!hasSection(node)) return null;
  const source = sourceOf(node);
  const parts = source.indexesOf(node).map((index) => {
    const text = textOfToken(source.at(index), node.tree.dtd);
    const content = source.isInSection(index) && !/\]\]>|\r/.test(text) ? unescaped(text) : null;
    return content === null ? escaped(text) : `<![CDATA[${content}]]>`;
  });
  return parts.join("");
}
