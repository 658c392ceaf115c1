// Another library cannot tell a template's code from text. These are the changes that would lose code unnoticed.

import { codesIn, firstTokenOf, inTheWay, refusal, type Tree } from "../document/internal.js";
import { looksDerived } from "../markup/derived-text.js";
import { escaperOf } from "../markup/escaping.js";
import type { Value } from "../markup/template-text.js";
import type { Baseline } from "./baseline.js";
import { flatten, type Original, type Wanted } from "./shapes.js";

/** Refuses changes that look as if the program had not known that there was code. */
export function checkCode(changed: readonly Wanted[], { tree, originals, dialect }: Baseline): void {
  const { language } = tree.grammar;
  if (language === null) return;
  let known: string[] | undefined;
  for (const wanted of changed) {
    const { origin, attributes } = wanted;
    if (origin !== null && wanted.keeps) checkNotOverlooked(wanted, origin, tree, dialect.disguisesCode);
    if (origin !== null && wanted.keeps) checkNotTakenForEmpty(wanted, origin, tree);
    if (origin !== null && dialect.disguisesCode) checkStyle(wanted, origin, tree);
    for (const [name, value] of attributes) {
      if (language.kindsOpenedIn(value, "tags").length === 0) continue;
      known ??= [...new Set(originals.flatMap(codeInValues))];
      const rest = (origin === null ? [] : codeInValues(origin)).reduce(
        (text, code) => text.replaceAll(code, " "),
        value,
      );
      const isOld = origin?.attributes.some(([other, old]) => other === name && old === value);
      const code = isOld ? undefined : known.find((each) => rest.includes(each));
      if (code === undefined) continue;
      throw refusal(
        `the new "${name}" has ${code} from another tag, and may be text or code; set it with the document's setAttribute`,
      );
    }
  }
}

function checkNotOverlooked(wanted: Wanted, origin: Original, tree: Tree, disguised: boolean): void {
  const pieces = new Set(wanted.children.map(({ text }) => text));
  const isLost = ({ type, keeper, text }: Original): boolean =>
    type === "instruction" && keeper === null && !pieces.has(text);
  const stays = ({ keeper, foreign }: Original): boolean =>
    keeper?.parent === wanted && keeper.foreign === foreign;
  const isText = wanted.children.every(({ type }) => type === "text") && !origin.children.some(stays);
  const lost = (isText ? flatten(origin.children) : origin.children).find(isLost);
  if (lost === undefined) return;
  const refuse = (why: string): Error => inTheWay(tree, tree.source.firstIndexOf(lost.node), why);
  if (disguised && origin.children.some(stays))
    throw refuse("this comment is template code; to remove it, use the document's removeElement");
  if (isText && looksDerived(textIn(origin), textIn(wanted)))
    throw refuse(
      "it seems that the element's text was read without this code and set again; change its text nodes, or use the document's setInnerHTML",
    );
}

/** `<p>{{ a }}</p>` has no text in the tree, so a loop may remove it as empty, and rehype-slug makes no name of it. */
function checkNotTakenForEmpty(wanted: Wanted, origin: Original, tree: Tree): void {
  const refuse = (code: Original, why: string): Error =>
    inTheWay(tree, tree.source.firstIndexOf(code.node), `the tree shows no text for this code, ${why}`);
  const id = wanted.attributes.find(([name]) => name === "id")?.[1];
  const isNameless =
    id !== undefined && /^-*$/.test(id) && !origin.attributes.some(([name]) => name === "id");
  const unnamed = isNameless ? codeInBlank(origin) : undefined;
  if (unnamed !== undefined) throw refuse(unnamed, "so the new id is empty; give the element an id first");
  // If other nodes go or come too, the content is being replaced.
  const gone = origin.children.filter(({ keeper }) => keeper === null);
  if (gone.some(({ type }) => type !== "element") || wanted.children.some(({ keeps }) => !keeps)) return;
  const lost = gone.map(codeInBlank).find((code) => code?.keeper === null);
  if (lost !== undefined)
    throw refuse(
      lost,
      "so its element may have been taken for empty; to remove that, use the document's removeElement",
    );
}

/** The first code in an element that seems to hold nothing: no text, no image, no script. */
function codeInBlank(element: Original): Original | undefined {
  const nodes = flatten([element]);
  const showsSomething = ({ node, text }: Original): boolean =>
    node.type === "element"
      ? node.kind.type.empty || node.kind.type.rawText === "cdata"
      : node.type === "text" && text.trim() !== "";
  return nodes.some(showsSomething) ? undefined : nodes.find(({ type }) => type === "instruction");
}

/** cheerio's `.css()` reads a style as declarations and writes those again. It drops code that has no colon. */
function checkStyle(wanted: Wanted, origin: Original, tree: Tree): void {
  const [old, now] = [origin, wanted].map(
    ({ attributes }) => attributes.find(([name]) => name === "style")?.[1],
  );
  if (old === undefined || now === undefined || old === now) return;
  const dropped = old.split(";").filter((part) => !part.includes(":"));
  const isLost = (code: string): boolean =>
    !now.includes(code) && dropped.some((part) => part.includes(code));
  if (!/^$|: .*;$/s.test(now) || !codeInValues(origin).some(isLost)) return;
  const why =
    ".css() drops the code in this style; add to it with .attr(), or use the document's setAttribute";
  throw inTheWay(tree, tree.source.firstIndexOf(origin.node), why);
}

function textIn(element: Wanted): string {
  const texts = flatten(element.children).map(({ type, text }) => (type === "text" ? text : ""));
  return texts.join("");
}

/** The pieces of code in the values of an element's attributes, longest first. */
function codeInValues(element: Original): readonly string[] {
  const { node, attributes } = element;
  const { language } = node.tree.grammar;
  if (language === null || attributes.length === 0) return [];
  const token = firstTokenOf(node);
  element.codes ??= codesIn(token, language)
    .map(({ start, end }) => token.passage.text.slice(start, end))
    .filter((code) => attributes.some(([, value]) => value.includes(code)))
    .sort((a, b) => b.length - a.length);
  return element.codes;
}

/** A value for an attribute. Code that comes from another attribute of the element, as from `src` to `data-src`, stays code. */
export function valueFor(origin: Original, name: string, value: string): Value {
  const { dtd, grammar } = origin.node.tree;
  if (grammar.language === null) return value;
  const old = origin.attributes.find(([other]) => other === name)?.[1] ?? "";
  const pieces = codeInValues(origin).filter((code) => value.includes(code));
  if (pieces.every((code) => old.includes(code))) return value;
  const pattern = new RegExp(`(${pieces.map((code) => code.replace(/[^\w\s]/g, "\\$&")).join("|")})`);
  const parts = value.split(pattern).map((part, at) => (at % 2 === 0 ? escaperOf(dtd).value(part) : part));
  return { source: parts.join("") };
}
