// SGML's shortest markup means what it does only at its place: `/`, `</>`, `<>` and short references.
import type { DTD } from "../../dtd/dtd.js";
import { changesUnder, type ShortReferenceMap } from "../../dtd/short-references.js";
import { asReferences, type Reserved, withoutShorthand } from "../../markup/shorthand.js";
import { isStartTag } from "../../markup/tags.js";
import { isBlank, ShortReferences } from "../../parser/internal.js";
import type { MarkupElement } from "../elements/element.js";
import type { TextNode } from "../nodes/node.js";
import type { Tree } from "../state/tree.js";
import { firstTokenOf } from "./source.js";
import { Flag, has, isTag, Role, type Token } from "./token.js";

/** What `Repairs` knows a `<!USEMAP>` in the document by. */
export const USEMAP = "!usemap";

/** Escaped text as it must be spelled in `parent`. See `withoutShorthand` for `exposed`. */
export function spelledIn(parent: MarkupElement | null, escaped: string, exposed: boolean): string {
  if (parent === null || !parent.tree.syntax.infersTagsFromModels) return escaped;
  const { tree } = parent;
  const slash = escaped.includes("/") && isInNullTags(parent);
  // Where the document chooses maps of its own, any of them may hold.
  const map = tree.repairs.hasStray(USEMAP) ? undefined : new Maps().in(parent);
  return withoutShorthand(escaped, { ...reservedIn(parent, map), slash }, exposed);
}

/**
 * The same, for text that may be the first in `parent`. OpenSP implies no start tag for the data that a short
 * reference stands for, so there the entity is named.
 */
export function spelledFirstIn(parent: MarkupElement, escaped: string, exposed: boolean): string {
  const text = spelledIn(parent, escaped, exposed);
  const found = ShortReferences.of(parent.tree.dtd)?.delimiters.find(text, 0, false);
  const name =
    found && parent.up !== null && parent.implied ? new Maps().in(parent).get(found.delimiter) : undefined;
  return found && name ? `&${name};${text.slice(found.end)}` : text;
}

/** A text's spelling, begun with a reference if it would make a short reference with the text before it, as `-` and `-` do. */
export function apartFromPrevious({ previousSibling, tree }: TextNode, spelling: string): string {
  const delimiters = ShortReferences.of(tree.dtd)?.delimiters;
  if (delimiters === undefined || previousSibling?.type !== "text") return spelling;
  const before = previousSibling.ownText.slice(-8);
  const joins = (_: string, at: number): boolean =>
    (delimiters.find(before + spelling, at, false)?.end ?? 0) > before.length;
  if (!before.split("").some(joins)) return spelling;
  return spelling.replace(/^[^&\s]/u, asReferences);
}

/** Finds the maps that the DTD gives the elements of a tree that does not change meanwhile. */
export class Maps {
  readonly #known = new Map<MarkupElement, ShortReferenceMap>();

  /** Escaped text as it must be spelled in `parent`, if all tags are written out in full. */
  spell(parent: MarkupElement | null, escaped: string): string {
    if (parent === null || !parent.tree.syntax.infersTagsFromModels) return escaped;
    return withoutShorthand(escaped, reservedIn(parent, this.in(parent)), false);
  }

  /** Whether a new line and its indentation in this element would be read as more than white space. */
  readsLayoutIn(element: MarkupElement): boolean {
    const { dtd } = element.tree;
    if (dtd.tables.shortReferences === undefined) return false;
    return [...this.in(element)].some(
      ([delimiter, name]) =>
        /^(?:\r?B*|[\n ]|\n\rB*)$/.test(delimiter) &&
        (dtd.getEntity(name)?.type !== "text" || dtd.getEntity(name)?.text?.trim() !== ""),
    );
  }

  in(element: MarkupElement): ShortReferenceMap {
    const { tree } = element;
    const shortReferences = ShortReferences.of(tree.dtd);
    const inheriting: MarkupElement[] = [];
    let map: ShortReferenceMap | undefined;
    for (let at = shortReferences && element; at !== null && map === undefined; at = at.up) {
      map = this.#known.get(at) ?? shortReferences?.ownMapOf(tree.contentTypeOf(at));
      inheriting.push(at);
    }
    map ??= new Map();
    for (const each of inheriting) this.#known.set(each, map);
    return map;
  }
}

function reservedIn(parent: MarkupElement, map: ShortReferenceMap | undefined): Reserved {
  const { tree } = parent;
  const shortReferences = tree.contentTypeOf(parent).rawText === null ? ShortReferences.of(tree.dtd) : null;
  return {
    delimiters: shortReferences?.delimiters ?? null,
    changes: (delimiter) =>
      changesUnder(map ? [map] : (tree.dtd.tables.shortReferences?.maps.values() ?? []), delimiter, tree.dtd),
    trims: tree.grammar.features.records,
  };
}

/** Whether this is a start tag that a `/` ends, as `<tt/` is. */
export function opensNull(tag: string): boolean {
  return isStartTag(tag) && tag.endsWith("/");
}

function isInNullTags(parent: MarkupElement): boolean {
  for (let at = parent; at.up !== null; at = at.up) if (opensNull(firstTokenOf(at).passage.text)) return true;
  return false;
}

/** Whether a spelling is one short reference, which has no parts. */
export function isShortReference(spelling: string, dtd: DTD): boolean {
  const delimiters = ShortReferences.of(dtd)?.delimiters;
  return [false, true].some((lineStart) => delimiters?.find(spelling, 0, lineStart)?.end === spelling.length);
}

/** Whether this is a text or a remark that a short reference has implied along with tags, and so has no spelling. */
export function isImpliedLeaf(token: Token, { dtd }: Tree): boolean {
  return dtd.tables.shortReferences !== undefined && !isTag(token) && !has(token, Flag.InEntity);
}

/** Whether the token at `index` is white space that a short reference may have dropped. */
export function isDroppedSpace({ dtd, source }: Tree, index: number): boolean {
  if (dtd.tables.shortReferences === undefined) return false;
  return source.roleAt(index) === Role.Gap && isBlank(source.at(index).passage.text);
}
