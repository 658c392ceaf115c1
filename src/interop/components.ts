// In Astro and Razor, `<Card>` is a component. cheerio makes `<card>` of it before we see it.

import type { HTMLDocument } from "../document/index.js";
import { refusal } from "../document/internal.js";
import { hasComponents } from "../markup/unread-code.js";

/** Refuses a new tag in such a file, unless it is HTML's and no namesake of a component that the file has. */
export function checkNoFoldedComponent(document: HTMLDocument, before: string): void {
  const { grammar, options } = document.tree;
  if (!hasComponents(grammar, options)) return;
  const [old, now] = [before, document.toHTML()].map(
    (source): string[] =>
      source.replace(/<(svg|math|script)\b.*?(?:<\/\1|$)/gs, "").match(/(?<=<)[a-z]\w*\b(?![:-])/g) ?? [],
  );
  const count = (names: string[], name: string): number => names.filter((each) => each === name).length;
  const isComponent = (name: string): boolean =>
    !document.dtd.getElement(name) ||
    new RegExp(`(?:<|import .{0,200}\\b)${name[0].toUpperCase()}${name.slice(1)}\\b`).test(before);
  const name = [...new Set(now)].find((it) => count(now, it) > count(old, it) && isComponent(it));
  if (name !== undefined) throw refusal(`the new <${name}> may be a component's tag in lower case`);
}
