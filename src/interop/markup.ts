import {
  checkAttributeName,
  checkHolder,
  checkTagName,
  grammarOptions,
  type Kind,
  parseApart,
  refusal,
  type Tree,
} from "../document/internal.js";
import { lowerAscii } from "../dtd/naming.js";
import { escaperOf } from "../markup/escaping.js";
import { spellEndTag, spellStartTag, takesEndTag } from "../markup/tags.js";
import { ListedAttributes } from "../parser/internal.js";
import { elementOf, isEmptyText, type Wanted } from "./shapes.js";

/** The start tag of a new element. It throws if a name is not valid, or if the element can have no content. */
export function startTagOf(wanted: Wanted, kind: Kind, { dtd, syntax, source, plainText }: Tree): string {
  const isEmpty = wanted.children.every(isEmptyText);
  if (!isEmpty) checkHolder(kind);
  // Of two names that differ in their letter case, the later counts.
  const keyOf = (name: string): string => (syntax.foldsCase ? lowerAscii(name) : name);
  const attributes = new Map(wanted.attributes.map((each) => [keyOf(each[0]), each]));
  // A parser reads names that an edit would not write, so those that the element had are let through.
  const old = new Map(wanted.origin?.attributes);
  for (const [name] of wanted.attributes) if (!old.has(name)) checkAttributeName(name, dtd);
  if (wanted.attributes.some(([, value]) => value.includes("\0")))
    throw refusal("a value cannot hold U+0000");
  const spelled = spellStartTag(kind.type, new ListedAttributes(new Map(attributes.values())));
  const tag = source.lineEnds.spell(plainText.keep(spelled, [...old.values()].join('"\n'), "tags"));
  return isEmpty && syntax.closesEmptyTags && !tag.endsWith("/>") ? `${tag.slice(0, -1)}/>` : tag;
}

/** The markup of a comment, an instruction or a doctype. It throws if the text would end it early. */
export function remarkOf(
  { type, text, origin }: Wanted,
  { grammar: { language }, syntax, plainText }: Tree,
): string {
  if (type === "doctype" || (type === "instruction" && language !== null)) return text;
  const isNew = text !== origin?.text;
  if (type === "instruction") {
    if (text.includes(syntax.instructionEnd))
      throw refusal(`${syntax.instructionEnd} would end the instruction`);
    return `<?${text}${syntax.instructionEnd}`;
  }
  if (isNew && /^-?>|--!?>/.test(text)) throw refusal("its text would end a comment");
  if (isNew) plainText.keep(text, "", "comments");
  return `<!--${text}-->`;
}

/** Nodes as markup, with every tag. `own` may give the markup of a node with its content, and `tagOf` its start tag. */
export function markupOf(
  nodes: readonly Wanted[],
  parent: Kind,
  tree: Tree,
  own: (node: Wanted) => string | null = () => null,
  tagOf: (element: Wanted) => string | null = () => null,
): string {
  let markup = "";
  const stack: (string | readonly [Wanted, Kind])[] = nodes.toReversed().map((node) => [node, parent]);
  for (let step = stack.pop(); step !== undefined; step = stack.pop()) {
    const given = typeof step === "string" ? step : own(step[0]);
    if (given !== null) {
      markup += given;
      continue;
    }
    const [node, holder] = step as readonly [Wanted, Kind];
    if (node.type !== "element") {
      markup += node.type === "text" ? textOf(node, holder, tree) : remarkOf(node, tree);
      continue;
    }
    const kind = kindOf(node, holder, tree);
    const tag = tagOf(node) ?? startTagOf(node, kind, tree);
    const [first] = node.children;
    markup += kind.type.dropsNewline && first?.type === "text" && first.text[0] === "\n" ? `${tag}\n` : tag;
    if (takesEndTag(kind.type, tag)) stack.push(spellEndTag(kind.type, tag));
    for (const child of node.children.toReversed()) stack.push([child, kind]);
  }
  return markup;
}

function textOf({ text, origin }: Wanted, { type }: Kind, { dtd, options, plainText }: Tree): string {
  const old = origin?.text ?? "";
  if (type.rawText !== "cdata" && !(type.rawWhenScripting && options.scripting))
    return plainText.keep(escaperOf(dtd).text(text), old, "text");
  const ends = (each: string): number => each.toLowerCase().split(`</${type.name}`).length;
  if (ends(text) > ends(old)) throw refusal("text would be read as markup");
  return plainText.keep(text, old, "scripts");
}

/** What an element of this name is in that parent. Where namespaces come into it, the parser is asked. */
export function kindOf(wanted: Wanted, parent: Kind, tree: Tree): Kind {
  const { origin } = wanted;
  const isAtHome =
    origin?.name === wanted.name && origin.parent !== null && elementOf(origin.parent).kind === parent;
  if (isAtHome) return elementOf(origin).kind;
  const kind = tree.kinds.of(
    origin?.name === wanted.name ? wanted.name : checkTagName(wanted.name, tree.dtd),
  );
  const mayBeForeign = parent.type.foreign || tree.grammar.spaces.some(({ prefix }) => prefix === kind.name);
  if (!mayBeForeign) return kind;
  const context = parent.container
    ? tree.options.context
    : { name: parent.name, namespace: parent.namespace };
  const options = { ...grammarOptions(tree), context, fragment: true };
  const { first } = parseApart(tree, `<${wanted.name}>`, options).container;
  return first?.type === "element" && first.name.toLowerCase() === kind.name.toLowerCase()
    ? first.kind
    : kind;
}
