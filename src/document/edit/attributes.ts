import { Passage } from "../../markup/passage.js";
import { withAttribute, withoutAttribute } from "../../markup/tag-text.js";
import { isStartTag, readAttributes } from "../../markup/tags.js";
import type { Grammar } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import { refusal } from "../reparse/proof.js";
import { safeStartTag } from "../source/markup.js";
import { Role } from "../source/token.js";
import { attributesOfToken } from "../source/values.js";
import type { Editor } from "./editor.js";

/** Sets an attribute, or removes it if the value is null. The name has been checked. */
export function changeAttribute(
  editor: Editor,
  element: MarkupElement,
  name: string,
  value: string | null,
): void {
  const { tree } = editor;
  const { source } = tree;
  const { type } = element.kind;
  if (tree.lookups.attributesOf(element).get(name) === value) return;
  if (value?.includes("\0")) throw refusal("a value cannot hold U+0000");
  let safe =
    tree.syntax.recoversLikeBrowser &&
    !steersParser(element, name, tree.grammar) &&
    !mayBeCopied(editor, element);
  for (const index of type.merges
    ? tagsToChange(editor, element, name, value)
    : [source.firstIndexOf(element)]) {
    const token = source.at(index);
    const written = isStartTag(token.passage.text);
    const tag = written ? token.passage : new Passage(safeStartTag(element, token));
    const passage =
      value === null ? withoutAttribute(tag, type, name) : withAttribute(tag, type, name, value);
    if (written && passage === tag) continue;
    const state = typeof token.value === "object" ? token.value.state : null;
    const stored = state === null ? undefined : { attributes: readAttributes(passage.text, type), state };
    tree.splice(index, 1, [
      { owner: element, role: token.role, passage, anchor: token.anchor, value: stored },
    ]);
    safe &&= written;
  }
  if (safe) editor.skipCheck();
  else {
    if (tree.syntax.recoversLikeBrowser && (type.foreign || type.reopens)) editor.touch(element);
    editor.tagsOnly = true;
    editor.checkExactly();
  }
}

/** A second `<body>` can be the tag that has the attribute. */
function tagsToChange(
  { tree }: Editor,
  element: MarkupElement,
  name: string,
  value: string | null,
): number[] {
  const indexes = tree.source.indexesOf(element);
  const holders = indexes.filter((index) => {
    const token = tree.source.at(index);
    return token.role !== Role.End && attributesOfToken(token, element).has(name);
  });
  return value === null ? holders : [holders[0] ?? indexes[0]];
}

/** The copies of a formatting element have the attributes of its tag, and must not change with it. */
function mayBeCopied(editor: Editor, element: MarkupElement): boolean {
  const { source, repairs } = editor.tree;
  const { type } = element.kind;
  if (!repairs.hasCopied(type)) return false;
  const end = type.reopensOnce ? editor.endIndexOf(element) : undefined;
  return end === undefined || (end + 1 < source.count && source.at(end + 1).passage.text === "");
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
