// A program that cleans a tree can judge only what the tree shows. In `<p>hi</p><body onload=x>`, read as a fragment, it
// sees one harmless paragraph. So when a tree is applied, source that it did not show is taken out of the document.

import { escaperOf } from "../../markup/escaping.js";
import { closesItself, partsOf, spellEndTag, spellStartTag, takesEndTag } from "../../markup/tags.js";
import {
  type ElementType,
  isBlank,
  type ParserOptions,
  replaceReferences,
  templateTagOf,
} from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { Plan } from "../gate/plan.js";
import { lineageOf, siblings } from "../model/cursor.js";
import { type MarkupNode, unlink } from "../nodes/node.js";
import { parseApart } from "../reading/fragment.js";
import { refusal } from "../reparse/terms.js";
import { isOuterElement } from "../source/late-tags.js";
import { safeRemark } from "../source/markup.js";
import { endOfTag, isOuterType, strayName } from "../source/strays.js";
import { Flag, has, newToken, Role, type Token } from "../source/token.js";
import { attributesOf } from "../source/values.js";
import type { Tree } from "../state/tree.js";
import type { Editor } from "./editor.js";

/** How much of what a tree did not show may stay. */
export interface Trust {
  /** The source has a doctype or an `<html>` tag. Any other is taken for a part, to be put into a page. */
  readonly isPage: boolean;
  /** The tree was built anew, as by a sanitizer that copies what it allows. Nothing else may stay then. */
  readonly isRebuilt: boolean;
  /** The names, in lower case, of the attributes that the tree had no place for. */
  hiddenIn(element: MarkupElement): readonly string[];
}

/** In the source of attributes: an event handler, a URL that holds a script, or what could disguise such a URL. */
const CAN_RUN =
  /(?:^|[\s"'/])(?:on\w+|srcdoc)\s*=|script:|data:|&(?:#|tab;|newline;|colon;)|[\t\n\r][a-z]*:/i;
const SECTION_MARKS = /^(?:<!\[CDATA\[|\]\]>)+$/;

/** The plan that drops what was not shown, and closes what a part leaves open. Null if there is no such source. */
export function unseenPlan(tree: Tree, trust: Trust): Plan | null {
  const tokens = tree.source.slice(0, tree.source.count);
  const cleaner = new Cleaner(tree, trust);
  const spellings = tokens.map((token, index) => cleaner.spell(token, tokens[index - 1], tokens[index + 1]));
  const ends = missingEndTags(tokens, trust);
  if (ends.length === 0 && tokens.every(({ passage }, index) => passage.text === spellings[index]))
    return null;
  const make = (editor: Editor): void => {
    if (ends.length > 0) editor.splice(tokens.length, 0, ends);
    for (let index = tokens.length - 1; index >= 0; index--) {
      const { owner, role, passage, value, flags } = tokens[index];
      const text = spellings[index];
      if (text === passage.text) continue;
      const isEscaped = owner?.type === "text" && owner.up !== null && !tree.isRaw(owner.up);
      const token = newToken(
        owner,
        isEscaped ? Role.Encoded : role,
        passage.respell(0, passage.text.length, text),
      );
      const kept = { ...token, flags, value: owner?.type === "comment" ? (value ?? owner.text) : undefined };
      editor.splice(index, 1, text === "" ? [] : [kept]);
    }
  };
  const takes = tokens.flatMap(({ passage }, start) =>
    passage.text === spellings[start] ? [] : [{ start, end: start + 1 }],
  );
  return { meaning: "text", takes, make };
}

/** The plan that gives up all the old source, for markup that is read with the document's own options. */
export function rewritingPlan(tree: Tree, markup: string, options: ParserOptions): Plan {
  const { container, tokens } = parseApart(tree, markup, options);
  const nodes = siblings(container.first);
  for (const node of nodes) unlink(node);
  const make = (): void => {
    for (const node of siblings(tree.container.first)) tree.detach(node);
    tree.splice(0, tree.source.count, tokens);
    for (const node of nodes) tree.attach(node, { parent: tree.container, next: null });
  };
  return { meaning: "tree", takes: [{ start: 0, end: tree.source.count }], readsBack: true, make };
}

/** Gives the spelling that each token may keep. It must be asked about all of them, in order. */
class Cleaner {
  /** The elements of SVG and MathML, and all that they hold. */
  readonly #foreign = new Set<MarkupNode | null>();
  #inForeign = false;
  /** A browser reads a whole page as we do, so what is ignored in one may stay unless it could run. */
  readonly #keepsHarmless: boolean;
  readonly #tree: Tree;
  readonly #trust: Trust;

  constructor(tree: Tree, trust: Trust) {
    this.#tree = tree;
    this.#trust = trust;
    this.#keepsHarmless = trust.isPage && !trust.isRebuilt;
  }

  spell(token: Token, previous: Token | undefined, next: Token | undefined): string {
    const { owner, role } = token;
    const { text } = token.passage;
    if (owner === null) return this.#spellIgnored(text, strayName(token), next === undefined);
    if (owner.type === "element") {
      if (role === Role.Start && (owner.kind.type.foreign || this.#foreign.has(owner.up)))
        this.#foreign.add(owner);
      if (role !== Role.Repeat) this.#inForeign = this.#foreign.has(role === Role.End ? owner.up : owner);
      return text === "" ? text : this.#spellTag(token, owner);
    }
    if (owner.type === "text") {
      if (previous?.owner !== null || !previous.passage.text.endsWith("<![CDATA["))
        return this.#spellText(text, owner, next === undefined);
      // Where a browser takes the section for a comment, that ends at the first `>`.
      if (next === undefined || (this.#trust.isRebuilt ? /</ : /^[^>]*>.*<[a-z]/is).test(text))
        throw refusal("a browser may read the text of a CDATA section as markup");
      return text;
    }
    // In SVG, `<![CDATA[ >` is no comment, and goes on to the next `]]>`.
    const mayGoOn = text.startsWith("<![CDATA[") && !(this.#keepsHarmless || text.indexOf("]]>") > 0);
    return mayGoOn && owner.type === "comment" ? `<!--${owner.text}-->` : safeRemark(owner, token);
  }

  /** Source that made no node. `name` is that of a whole tag, as in `td` or `/td`. */
  #spellIgnored(text: string, name: string | null, isLast: boolean): string {
    const { isPage, isRebuilt } = this.#trust;
    if (name === null) {
      if (isBlank(text) || SECTION_MARKS.test(text)) return text;
      const isInert = /^<!doctype[^<]*>$/i.test(text) || !text.replaceAll("</>", "").includes("<");
      return isInert && !isRebuilt ? text : "";
    }
    const isEnd = name[0] === "/";
    const type = this.#tree.grammar.typeOf(isEnd ? name.slice(1) : name);
    const endsNoscript = isEnd && type.rawWhenScripting;
    // `<img title="a>` looks like a whole tag, and is cut off.
    if (isLast && endOfTag(text, 0, this.#tree.grammar) < 0) return "";
    // In `<svg></div><style>`, a `div` around the fragment would end the SVG, and the style would be raw text.
    if (this.#inForeign && !endsNoscript) return "";
    if (isEnd) {
      const mayEscape = !isPage && (isRebuilt || type.rawText !== null);
      return mayEscape ? "" : this.#withoutHidden(text, type, () => false);
    }
    // A partial may well begin with a `<tr>`, and a page may have a form in a form.
    const mayStay =
      !isRebuilt &&
      (isOuterType(type) || type.unnested ? isPage : type.part && !type.outer && !/\bsrc\b/i.test(text));
    return mayStay ? this.#withoutHidden(text, type, (_, __, source) => !CAN_RUN.test(source)) : "";
  }

  #spellTag(token: Token, element: MarkupElement): string {
    const { text } = token.passage;
    const { type } = element.kind;
    if (this.#tree.grammar.language !== null && templateTagOf(text, this.#tree.grammar)?.loose.length)
      throw refusal(`the tree does not show the code between the attributes of <${element.name}>`);
    const isBare = text.length <= type.name.length + "</>".length;
    if (isBare || (this.#keepsHarmless && !CAN_RUN.test(text) && !text.includes("</", 1))) return text;
    if (text[1] === "/") return this.#withoutHidden(text, type, () => false);
    const attributes = attributesOf(element);
    const hidden = this.#trust.hiddenIn(element);
    const counted = new Set<string>();
    const tag = this.#withoutHidden(text, type, (name, value, source) => {
      const isFirst = counted.size < counted.add(name).size;
      if (hidden.includes(name)) return !this.#trust.isRebuilt && !CAN_RUN.test(source);
      // The program has let the first `onclick` stay, so it would not mind the second.
      if (this.#keepsHarmless && CAN_RUN.test(`${name}=${attributes.get(name)}`)) return true;
      // Of several `<body>` tags, the first that has an attribute counts.
      return isFirst && (!type.merges || attributes.get(name) === replaceReferences(value, type.dtd, true));
    });
    // A browser that runs scripts would end the `noscript` in the middle of `<p title="</noscript><img>">`.
    const endsNoscript = has(token, Flag.InNoscript) && /<\/noscript/i.test(tag) && !closesItself(tag, type);
    return endsNoscript && token.role === Role.Start ? spellStartTag(type, attributes) : tag;
  }

  /** A tag with only the attributes that `isShown` passes, and those that are harmless where they may stay. */
  #withoutHidden(
    tag: string,
    type: ElementType,
    isShown: (name: string, value: string, source: string) => boolean,
  ): string {
    const slash = tag[1] === "/" ? "/" : "";
    const text = slash === "" ? tag : `<${tag.slice(2)}`;
    const { nameEnd, spans } = partsOf(text, type);
    const staying = spans.filter(({ name, start, end, valueStart, valueEnd }) => {
      const value = valueStart < 0 ? "" : text.slice(valueStart, valueEnd);
      const source = text.slice(start, end);
      return isShown(name.toLowerCase(), value, source) || (this.#keepsHarmless && !CAN_RUN.test(source));
    });
    if (staying.length === spans.length) return tag;
    const attributes = staying.map(({ start, end }) => ` ${text.slice(start, end)}`).join("");
    return `<${slash}${text.slice(1, nameEnd)}${attributes}${closesItself(text, type) ? " />" : ">"}`;
  }

  /** `<title><img></title>` holds a text, but would hold an image if the fragment were put in SVG. */
  #spellText(text: string, { up }: MarkupNode, isLast: boolean): string {
    if (this.#keepsHarmless || up === null || !text.includes("<")) return text;
    const reference = escaperOf(this.#tree.dtd).text("<");
    const { rawText, rawWhenScripting } = this.#tree.contentTypeOf(up);
    const isRaw = this.#tree.isRaw(up);
    // Under the option `scripting`, a `noscript` holds one text, which other browsers read as markup.
    if (rawText === "rcdata" || (isRaw && rawWhenScripting && this.#trust.isRebuilt))
      return text.replaceAll("<", reference);
    // A `<` at the very end would begin a tag with what follows the fragment.
    return isLast && !isRaw ? text.replace(/<(?=\/?$)/, reference) : text;
  }
}

/**
 * End tags for what is open where the source ends. An open `<textarea>` or `<svg>` changes how all that follows is read, so
 * it is always closed. A partial may leave a `<div>` open on purpose, and a sanitized fragment may not.
 */
function missingEndTags(tokens: readonly Token[], { isPage, isRebuilt }: Trust): Token[] {
  const last = tokens.findLast(({ owner, role }) => owner !== null && role !== Role.Repeat);
  const innermost = last?.role === Role.Start ? (last.owner as MarkupElement) : last?.owner?.up;
  const open = (innermost ? lineageOf(innermost).reverse() : []).filter((element) => {
    const { source } = element.tree;
    if (element.up === null || isOuterElement(element)) return false;
    const tag = source.at(source.firstIndexOf(element)).passage.text;
    return source.roleAt(source.lastIndexOf(element)) !== Role.End && takesEndTag(element.kind.type, tag);
  });
  const outermost = open.findLastIndex(
    ({ kind: { type } }) =>
      type.rawText !== null ||
      type.rawWhenScripting ||
      type.foreign ||
      (isRebuilt && !isPage && !type.omitEnd),
  );
  return open
    .slice(0, outermost + 1)
    .map((element) => newToken(element, Role.End, spellEndTag(element.kind.type)));
}
