import { textOfValue } from "../../markup/attribute-change.js";
import { Passage } from "../../markup/passage.js";
import { isStartTag, readAttributes } from "../../markup/tags.js";
import type { Value } from "../../markup/template-text.js";
import type { Grammar } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { commit } from "../gate/gate.js";
import type { Plan } from "../gate/plan.js";
import { refusal } from "../reparse/terms.js";
import { isDistantEndTag } from "../source/edges.js";
import { safeStartTag } from "../source/markup.js";
import { isLeftOpen } from "../source/slashes.js";
import { Flag, has, isWritten, newToken, Role } from "../source/token.js";
import { attributesOfToken } from "../source/values.js";
import type { Editor } from "./editor.js";
import { guardTag } from "./entities.js";
import { tagsOf } from "./ranges.js";
import { changeInTag, checkCanWriteTag, checkNoForeignCode, tagsInBranches } from "./template-attributes.js";
import { checkNotRespelled } from "./unread-references.js";
import { startEdgeOf } from "./written-edges.js";

/** Sets an attribute, or removes it if the value is null. The name has been checked. */
export function changeAttribute(
  editor: Editor,
  element: MarkupElement,
  name: string,
  given: Value | null,
): void {
  const plan = attributePlan(element, name, given);
  if (plan !== null) commit(editor, plan);
}

/** Null if the element has that value already. */
export function attributePlan(element: MarkupElement, name: string, asked: Value | null): Plan | null {
  const { tree } = element;
  const { source } = tree;
  const given =
    typeof asked === "string" ? source.lineEnds.plain(asked, () => element.getAttribute(name)) : asked;
  const { type } = element.kind;
  const isTemplate = tree.grammar.language !== null;
  const value = textOfValue(given, type);
  if (!isTemplate && tree.lookups.attributesOf(element).get(name) === value) return null;
  if (value?.includes("\0")) throw refusal("a value cannot hold U+0000");
  const first = source.firstIndexOf(element);
  const readsBack =
    !isTemplate &&
    tree.syntax.recoversLikeBrowser &&
    !type.merges &&
    isStartTag(source.at(first).passage.text) &&
    !steersParser(element, name, tree.grammar) &&
    !mayBeCopied(element) &&
    !tree.suppliedTags.concerns(element);
  // The copies of `<a name=x />` are a browser's alone, so they change with its tag and get none of their own.
  const followsTags = !readsBack && type.reopens && isLeftOpen(element);
  return {
    meaning: followsTags ? "markup" : "attributes",
    takes: type.merges ? tagsOf(element) : [{ start: first, end: first + 1 }],
    leeway: { followsTags },
    readsBack,
    make(editor) {
      const tags = type.merges
        ? (tagsInBranches(element) ?? tagsToChange(editor, element, name, value))
        : [editor.startTagIndexOf(element)];
      for (const index of tags) changeTag(editor, element, index, name, given);
      if (!readsBack && tree.syntax.recoversLikeBrowser && (type.foreign || type.reopens))
        editor.touch(element);
    },
  };
}

function changeTag(
  editor: Editor,
  element: MarkupElement,
  index: number,
  name: string,
  given: Value | null,
): void {
  const { source, syntax, grammar } = editor.tree;
  const { type } = element.kind;
  if (syntax.hasMarkupEntities) guardTag(source, index);
  const token = source.at(index);
  const written = isStartTag(token.passage.text);
  const tag = written ? token.passage : new Passage(safeStartTag(element, token));
  if (written) checkNoForeignCode(element, index, tag.text, name);
  const passage = source.lineEnds.respell(tag.text, changeInTag(element, index, tag, name, given));
  if ((written || grammar.language !== null) && passage.text === tag.text) return;
  if (given !== null)
    checkNotRespelled(element, textOfValue(given, type) ?? "", () => tag.text, passage.text);
  if (!written) checkCanWriteTag(element);
  const state = typeof token.value === "object" ? token.value.state : null;
  const stored = state === null ? undefined : { attributes: readAttributes(passage.text, type), state };
  const flags = isWritten(token) ? token.flags : Flag.Supplied;
  editor.splice(index, 1, [
    { owner: element, role: token.role, passage, flags, checkpoint: token.checkpoint, value: stored },
  ]);
}

/** `html` and `body` can have several tags. A new attribute goes in the first that the author wrote. */
function tagsToChange(editor: Editor, element: MarkupElement, name: string, value: string | null): number[] {
  const { source } = editor.tree;
  const holders = source.indexesOf(element).filter((index) => {
    const token = source.at(index);
    return token.role !== Role.End && attributesOfToken(token, element).has(name);
  });
  if (value === null) return holders;
  // A browser with scripts does not see a tag in a `noscript`, so it needs the attribute in another too.
  const seen = holders.find((index) => !has(source.at(index), Flag.InNoscript));
  if (seen !== undefined) return [...new Set([holders[0], seen])];
  const edge = startEdgeOf(element);
  if (edge !== null && edge.start === edge.end)
    editor.splice(edge.start, 0, [newToken(element, Role.Repeat, "")]);
  const index = edge?.start ?? source.firstIndexOf(element);
  return holders[0] < index ? [holders[0], index] : [index];
}

/** The copies of a formatting element have the attributes of its tag, and must not change with it. */
function mayBeCopied(element: MarkupElement): boolean {
  const { type } = element.kind;
  if (!type.reopens) return false;
  const { source, repairs } = element.tree;
  const end = source.lastIndexOf(element);
  if (source.roleAt(end) !== Role.End) return true;
  // Of four equal elements the first is not copied, so the attributes of one can matter to the others.
  return repairs.hasCopied(type) && (!type.reopensOnce || isDistantEndTag(element, end));
}

const steering = new WeakMap<Grammar, ReadonlySet<string>>();

/** Whether a rule of the DTD looks at this attribute, as in `input[type=hidden]`. */
function steersParser({ kind }: MarkupElement, name: string, grammar: Grammar): boolean {
  let conditions = steering.get(grammar);
  if (conditions === undefined) {
    const words = grammar.dtd.rules.flatMap(({ subjects, values }) => [...subjects, ...values]);
    conditions = new Set(words.flatMap((word) => /^.+\[[^!=\]]+/.exec(word)?.[0] ?? []));
    steering.set(grammar, conditions);
  }
  // A foreign element's tag is also judged as the DTD's own element of that name, which may break out.
  return [kind.type.key, kind.name].some((subject) => conditions.has(`${subject}[${name.toLowerCase()}`));
}
