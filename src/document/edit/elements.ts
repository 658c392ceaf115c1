import { UsageError } from "../../errors.js";
import { Passage } from "../../markup/passage.js";
import {
  closesItself,
  isStartTag,
  partsOf,
  spellEndTag,
  spellStartTag,
  takesEndTag,
} from "../../markup/tags.js";
import { NO_ATTRIBUTES } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { contains, siblings } from "../model/cursor.js";
import type { Kind } from "../model/kinds.js";
import type { MarkupNode } from "../nodes/node.js";
import { checkNode, type EditTarget } from "../nodes/targets.js";
import { refusal } from "../reparse/proof.js";
import { markupOfNodes, safeStartTag } from "../source/markup.js";
import { extentOf } from "../source/ranges.js";
import { newToken, Role } from "../source/token.js";
import type { Editor } from "./editor.js";
import { tryExcision } from "./excision.js";
import { optionsInside, readMarkup } from "./insertion.js";
import { tryKeystroke } from "./keystroke.js";
import { checkTagName } from "./names.js";
import { innerSpan, outerSpan, type Placement, pointOf, type Span } from "./targets.js";
import { insertText, spliceText } from "./texts.js";

export function removeNode(editor: Editor, target: EditTarget): void {
  const [from, to] = outerSpan(editor, target);
  const nodes = siblings(from.next, to.next);
  if (nodes.length === 1 && editor.tree.unchecked.isEmpty && tryExcision(editor, nodes[0])) return;
  editor.remove(nodes);
  editor.checkOrRepair();
}

/** Makes a text the whole content of an element, a text node or a comment. */
export function setText(editor: Editor, target: EditTarget, text: string): void {
  const { tree } = editor;
  const node = checkNode(target, tree);
  if (node.type === "comment" || node.type === "instruction") {
    const end = node.type === "comment" ? "-->" : tree.syntax.instructionEnd;
    if (text.includes(end)) throw refusal(`${end} would end the ${node.type}`);
    const token = newToken(node, Role.Literal, (node.type === "comment" ? "<!--" : "<?") + text + end, text);
    tree.splice(tree.source.firstIndexOf(node), 1, [token]);
    editor.checkExactly();
    return;
  }
  const [from, to] = node.type === "text" ? outerSpan(editor, node) : innerSpan(editor, node);
  const old = siblings(from.next, to.next);
  const [only] = old;
  if (old.length === 1 && only.type === "text") {
    const { ownText } = only;
    if (ownText === text) return;
    if (tryKeystroke(tree, only, 0, ownText.length, text)) return void editor.skipCheck();
    spliceText(editor, only, 0, ownText.length, text);
  } else {
    editor.remove(old);
    insertText(editor, to, text);
  }
  editor.checkExactly();
}

export function renameElement(editor: Editor, element: MarkupElement, name: string): MarkupElement {
  const { tree } = editor;
  const { source } = tree;
  const old = element.kind.type;
  const kind = kindInside(editor, name, old.foreign ? element : null);
  const { type } = kind;
  if (kind.matches(element.kind)) return element;
  if (type.empty && !type.foreign && element.first !== null) {
    throw new UsageError(
      "empty-element",
      `<${type.name}> is an empty element, and this <${old.name}> has content`,
    );
  }
  editor.touch(element);
  const start = source.firstIndexOf(element);
  const token = source.at(start);
  const tag = isStartTag(token.passage.text) ? token.passage : new Passage(safeStartTag(element, token));
  const renamed = tag.replace(1, partsOf(tag.text, old).nameEnd, type.dtd.spellName(type.name));
  const endTags = takesEndTag(type, renamed.text) ? [newToken(element, Role.End, spellEndTag(type))] : [];
  const end = editor.endIndexOf(element);
  if (end !== undefined) tree.splice(end, 1, endTags);
  else if (!type.omitEnd || closesItself(tag.text, old)) tree.splice(extentOf(element).end, 0, endTags);
  tree.splice(source.firstIndexOf(element), 1, [newToken(element, Role.Start, renamed)]);
  tree.rekind(element, kind);
  editor.checkOrRepair();
  return element;
}

/** Puts an element, given by name or as markup, around siblings. */
export function wrapSpan(editor: Editor, span: Span, wrapper: string): MarkupElement {
  const [from, to] = span;
  let element: MarkupElement;
  if (wrapper.includes("<")) element = wrapInMarkup(editor, span, wrapper);
  else {
    const kind = checkHolder(kindInside(editor, wrapper, from.parent.kind.type.foreign ? from.parent : null));
    element = editor.wrap(from, to, kind, spellStartTag(kind.type, NO_ATTRIBUTES));
  }
  editor.checkOrRepair();
  if (!element.isConnected) throw refusal(`<${element.name}> would be dropped on reading`);
  return element;
}

/** As in jQuery, the content goes into the innermost first element of the markup. */
function wrapInMarkup(editor: Editor, [from, to]: Span, markup: string): MarkupElement {
  const options = optionsInside(editor.tree, from.parent, true);
  // The markup is read twice, the second time with the end tags that it may lack.
  const loose = readMarkup(editor, markupOfNodes(readMarkup(editor, markup, options).nodes), options);
  const [outer, ...others] = loose.nodes.filter((node) => node.type === "element");
  if (outer === undefined || others.length > 0) {
    throw new UsageError("invalid-wrapper", "the wrapper must be one element that can stand at this place");
  }
  let inner = outer;
  for (let child = firstHolderIn(inner); child !== undefined; child = firstHolderIn(inner)) inner = child;
  checkHolder(inner.kind);
  const content = editor.remove(siblings(from.next, to.next));
  editor.insert(loose, to);
  editor.insert(content, { parent: inner, next: null });
  return outer;
}

function firstHolderIn(element: MarkupElement): MarkupElement | undefined {
  return siblings(element.first)
    .filter((node) => node.type === "element")
    .find(({ kind }) => !kind.type.empty);
}

export function moveNode(
  editor: Editor,
  target: EditTarget,
  reference: EditTarget,
  placement: Placement,
): void {
  const [from, to] = outerSpan(editor, target);
  const nodes = siblings(from.next, to.next);
  const { parent, next } = pointOf(editor, reference, placement);
  if (nodes.some((node) => contains(node, parent))) {
    throw new UsageError("circular-move", "an element cannot be moved into itself");
  }
  if (parent === from.parent && (next === to.next || nodes.includes(next as MarkupNode)))
    return void editor.checkOrRepair();
  // One check would parse everything between the two places, so each place gets its own. The first check may
  // join or replace texts and implied elements, so this works only if the place is named by a written element.
  const anchor = checkNode(reference, editor.tree);
  const separate = anchor.type === "element" && !anchor.implied;
  const loose = editor.remove(nodes);
  if (separate) editor.checkOrRepair();
  else editor.history.flush();
  editor.insert(loose, separate ? pointOf(editor, reference, placement) : { parent, next });
  editor.checkOrRepair();
}

/** The kind of a new element. It is foreign if `model`, the element that it follows in this, is. */
function kindInside({ tree }: Editor, name: string, model: MarkupElement | null): Kind {
  return tree.kinds.of(checkTagName(name, tree.dtd), model?.namespace);
}

function checkHolder(kind: Kind): Kind {
  if (!kind.type.empty || kind.type.foreign) return kind;
  throw new UsageError("empty-element", `<${kind.name}> is an empty element, and cannot have content`);
}
