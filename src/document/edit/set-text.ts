import type { Passage } from "../../markup/passage.js";
import type { MarkupElement } from "../elements/element.js";
import { commit } from "../gate/gate.js";
import { siblings, subtreeOf } from "../model/cursor.js";
import { characterFor } from "../model/vocabulary.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { refusal } from "../reparse/terms.js";
import { isOuterElement } from "../source/late-tags.js";
import { markupOfNodes } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import { Flag, has, newToken, Role } from "../source/token.js";
import type { Editor } from "./editor.js";
import { keystrokeFor } from "./keystroke.js";
import { placeOfContent } from "./places.js";
import { contentOf, sourceOfNodes } from "./ranges.js";
import { cutOut, takeOut } from "./taking-out.js";
import { innerSpan, outerSpan } from "./targets.js";
import { checkCodeNotOverlooked, checkNoNewCode, respellingOf, setCode } from "./template-code.js";
import { insertText, spelledOf, spliceText } from "./texts.js";
import { checkNotRespelled } from "./unread-references.js";
import { writtenExtentOf } from "./written-edges.js";

/** Makes a text the whole content of an element, a text node or a comment. */
export function setText(editor: Editor, target: EditTarget, given: string): void {
  const { tree } = editor;
  const node = checkNode(target, tree);
  const text = tree.source.lineEnds.plain(given, () =>
    node.type === "element" ? node.textContent : node.type === "text" ? node.text : "",
  );
  if (node.type === "instruction" && tree.grammar.language !== null)
    return void setCode(editor, node, respelled(node, text).text);
  if (node.type === "comment" || node.type === "instruction") {
    const end = node.type === "comment" ? "-->" : tree.syntax.instructionEnd;
    if (text.includes(end)) throw refusal(`${end} would end the ${node.type}`);
    const token = newToken(
      node,
      Role.Literal,
      respelled(node, (node.type === "comment" ? "<!--" : "<?") + text + end),
      text,
    );
    checkNoNewCode(node, token);
    return void commit(editor, respellingOf(node, token));
  }
  checkCodeNotOverlooked(node, text);
  checkRepeatsNoObject(node, text);
  const [from, to] = node.type === "text" ? outerSpan(editor, node) : innerSpan(editor, node);
  const element = node.type === "element" && node.up !== null ? node : null;
  const old = siblings(from.next, to.next);
  const [only] = old;
  const isSame = old.length === 1 && only.type === "text" && only.ownText === text;
  if (!isSame && !tree.isRaw(from.parent)) checkNotRespelled(node, text, () => markupOfNodes(old));
  const extent = element && writtenExtentOf(element, false);
  const aim = { node, part: node.type === "text" ? "whole" : "content" } as const;
  if (element !== null && extent !== null) {
    const known = new Set(subtreeOf(element));
    const make = (): void => insertText(editor, { ...to, index: cutOut(editor, extent, element) }, text);
    commit(editor, { meaning: "markup", target: aim, takes: [extent], leeway: { followsTags: true }, make });
    const revived = subtreeOf(element).find((it) => it.type === "element" && !it.implied && !known.has(it));
    if (revived?.type === "element") throw refusal(`an ignored <${revived.name}> would become content`);
    // What stands outside the written tags stays, and so does the white space after `</body>`.
    const { textContent } = element;
    if (textContent.trim() === text.trim() && textContent.includes(text)) return;
    throw refusal(`the text of this <${element.name}> is not just what stands between its tags`);
  }
  const isOneText =
    old.length === 1 && only.type === "text" && !(element && isPartedByNoscript(element, only));
  if (isOneText && isSame) return;
  const keystroke = isOneText ? keystrokeFor(tree, only, 0, only.ownText.length, text) : null;
  const make = (): void => {
    if (isOneText) return void spliceText(editor, only, 0, only.ownText.length, text);
    const spelled = text === "" ? undefined : spelledOf(tree, old.flatMap(subtreeOf));
    insertText(editor, placeOfContent(to, takeOut(editor, old, true).index), text, spelled);
  };
  const plan = keystroke ?? {
    meaning: "text",
    takes: element ? contentOf(element, old) : sourceOfNodes(old),
    make,
  };
  commit(editor, { ...plan, target: aim });
}

/** Whether just one of an element and its text is in a `noscript` for a browser with scripts. */
function isPartedByNoscript(element: MarkupElement, text: MarkupNode): boolean {
  const isHidden = (node: MarkupNode): boolean => has(firstTokenOf(node), Flag.InNoscript);
  return isHidden(text) !== (isHidden(element) && !isOuterElement(element));
}

/** `getText()` gives U+FFFC for an image and U+2028 for a break. As text, they would take the place of those. */
function checkRepeatsNoObject(node: MarkupNode, text: string): void {
  if (!/[\uFFFC\u2028]/.test(text)) return;
  const isRepeated = (it: MarkupNode): boolean =>
    it !== node && it.type === "element" && text.includes(characterFor(it.name));
  if (subtreeOf(node).some(isRepeated))
    throw refusal("U+FFFC and U+2028 stand for elements such as <img> and <br>; to keep those, use replace");
}

/** New source for a comment or an instruction. */
function respelled(node: MarkupNode, markup: string): Passage {
  const { passage } = firstTokenOf(node);
  return node.tree.source.lineEnds.respell(passage.text, passage.respell(0, passage.text.length, markup));
}
