import type { Passage } from "../../markup/passage.js";
import type { Diagnostic } from "../../parser/internal.js";
import { grammarOptions, parseApart } from "../reading/fragment.js";
import { passageOf, type Token } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import { type Anchor, type Excerpt, excerptOf, sameLineage } from "./excerpt.js";
import { Anchors } from "./window.js";

const REPAIRS = new Set([
  "missing-start-tag",
  "unclosed-element",
  "unclosed-section",
  "undeclared-entity",
  "unescaped-character",
]);

/** What a parser made of a proposed spelling of a window. */
export interface Trial extends Excerpt {
  readonly proposed: readonly Token[];
  readonly passage: Passage;
  readonly hasReplacingTag: boolean;
  /** Under SGML and XML, how often the parser had to mend what an edit should not leave behind. */
  readonly repairs: number;
}

/** Parses tokens in place of `intended`. Null if the effect does not stay between the anchors. */
export function tryOut(
  tree: Tree,
  prefix: string,
  intended: Excerpt,
  proposed: readonly Token[],
): Trial | null {
  const passage = passageOf(proposed);
  const { context, fragment, whitespace } = tree.options;
  const options = { ...grammarOptions(tree), context, fragment, whitespace };
  const markup = prefix + passage.text;
  let repairs = 0;
  const countRepair = ({ code, start }: Diagnostic): void => {
    const within = start >= prefix.length && (start < markup.length || intended.rightAnchor === null);
    if (within && REPAIRS.has(code)) repairs++;
  };
  const { container, tokens, hasReplacingTag } = parseApart(
    tree,
    markup,
    options,
    tree.syntax.recoversLikeBrowser ? undefined : countRepair,
  );
  if (hasReplacingTag && (intended.leftAnchor !== null || intended.rightAnchor !== null)) return null;

  let start = 0;
  let end = tokens.length;
  let skipped = 0;
  while (skipped < prefix.length) skipped += tokens[start++].passage.text.length;
  while (intended.rightAnchor !== null && end > start && tokens[end - 1].passage.text === "") end--;
  const anchors = new Anchors(tree);
  const counterpart = (anchor: Anchor | null, token: Token): Anchor | null => {
    const found = anchor && anchors.anchorOf(token);
    return found?.leaving === anchor?.leaving ? found : null;
  };
  if (skipped > prefix.length || (intended.rightAnchor !== null && end === start)) return null;
  const left = counterpart(intended.leftAnchor, tokens[start - 1]);
  const right = counterpart(intended.rightAnchor, tokens[end - 1]);
  if (!left !== !intended.leftAnchor || !right !== !intended.rightAnchor) return null;

  const excerpt = excerptOf(container, tokens.slice(start, end), left, right, { start, end });
  if (
    excerpt === null ||
    !sameLineage(excerpt.left, intended.left) ||
    !sameLineage(excerpt.right, intended.right)
  ) {
    return null;
  }
  return { ...excerpt, proposed, passage, hasReplacingTag, repairs };
}
