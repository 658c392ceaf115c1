import type { Passage } from "../../markup/passage.js";
import { siblings, subtreeOf } from "../model/cursor.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { refusal } from "../reparse/terms.js";
import { markupOfNodes } from "../source/markup.js";
import { firstTokenOf } from "../source/source.js";
import { newToken, Role } from "../source/token.js";
import type { Editor } from "./editor.js";
import { tryKeystroke } from "./keystroke.js";
import { checkNotSpilled, isInNoscript, isPartedByNoscript } from "./noscripts.js";
import { placeOfContent } from "./places.js";
import { cutOut, takeOut } from "./taking-out.js";
import { innerSpan, outerSpan } from "./targets.js";
import { checkCodeNotOverlooked, checkNoNewCode, setCode } from "./template-code.js";
import { checkInThisFile, checkWhole } from "./template-guard.js";
import { insertText, spelledOf, spliceText } from "./texts.js";
import { checkNotRespelled } from "./unread-references.js";
import { writtenExtentOf } from "./written-edges.js";

/** Makes a text the whole content of an element, a text node or a comment. */
export function setText(editor: Editor, target: EditTarget, text: string): void {
  const { tree } = editor;
  const node = checkNode(target, tree);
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
    editor.splice(tree.source.firstIndexOf(node), 1, [token]);
    editor.checkExactly();
    return;
  }
  checkCodeNotOverlooked(node, text);
  checkInThisFile(node);
  checkWhole(node);
  const [from, to] = node.type === "text" ? outerSpan(editor, node) : innerSpan(editor, node);
  const element = node.type === "element" && node.up !== null ? node : null;
  const old = siblings(from.next, to.next);
  const [only] = old;
  const isSame = old.length === 1 && only.type === "text" && only.ownText === text;
  if (!isSame && !tree.isRaw(from.parent)) checkNotRespelled(node, text, () => markupOfNodes(old));
  const extent = element && writtenExtentOf(element, false);
  editor.inNoscript = isInNoscript(node, true);
  if (element !== null && extent !== null) {
    const known = new Set(subtreeOf(element));
    insertText(editor, { ...to, index: cutOut(editor, extent, element) }, text);
    editor.checkOrRepair();
    const revived = subtreeOf(element).find((it) => it.type === "element" && !it.implied && !known.has(it));
    if (revived?.type === "element") throw refusal(`an ignored <${revived.name}> would become content`);
    // What stands outside the written tags stays, and so does the white space after `</body>`.
    const { textContent } = element;
    if (textContent.trim() === text.trim() && textContent.includes(text)) return;
    throw refusal(`the text of this <${element.name}> is not just what stands between its tags`);
  }
  if (element !== null) checkNotSpilled(element);
  if (old.length === 1 && only.type === "text" && !(element && isPartedByNoscript(element, only))) {
    const { ownText } = only;
    if (ownText === text) return;
    if (tryKeystroke(tree, only, 0, ownText.length, text)) return void editor.skipCheck();
    spliceText(editor, only, 0, ownText.length, text);
  } else {
    const spelled = text === "" ? undefined : spelledOf(tree, old.flatMap(subtreeOf));
    insertText(editor, placeOfContent(to, takeOut(editor, old, true).index), text, spelled);
  }
  editor.checkExactly();
}

/** New source for a comment or an instruction. */
function respelled(node: MarkupNode, markup: string): Passage {
  const { passage } = firstTokenOf(node);
  return node.tree.source.lineEnds.respell(passage.text, passage.respell(0, passage.text.length, markup));
}
