import type { HTMLDocument, MarkupElement } from "../document/index.js";
import type { Tree } from "../document/internal.js";
import { refusal } from "../document/internal.js";
import { UsageError } from "../errors.js";
import type { Baseline } from "./baseline.js";
import { differenceFrom, hasAttributes, isAsInBrowser } from "./comparison.js";
import { Matcher } from "./matching.js";
import { Patch } from "./patch.js";
import { TreeReader } from "./reading.js";
import { Rearranged } from "./regions.js";
import { checkNotReparsed } from "./reparsed-tags.js";
import { elementOf, flatten, markPristine, type Wanted } from "./shapes.js";
import { markStaying } from "./staying.js";
import { checkCode } from "./template.js";
import { holdBack } from "./written-tags.js";

/** The tree that a foreign one asks for, with the origin of each node. */
export function wantedOf(foreign: object, baseline: Baseline): Wanted {
  const reader = new TreeReader(baseline);
  const root = reader.read(foreign);
  const matcher = new Matcher(baseline);
  markPristine(matcher.match(root));
  reader.checkDoubts();
  return root;
}

/** Makes the changes in the document, in its open transaction. True if it now has just the tree that was asked for. */
export function makeChanges(root: Wanted, baseline: Baseline): boolean {
  if (root.pristine) return true;
  const { document } = baseline.tree;
  const changed = changedIn(root);
  for (const wanted of changed) readLineEnds(wanted, baseline.tree);
  checkCode(changed, baseline);
  checkNotReparsed(changed, baseline);
  const held = holdBack(changed, baseline);
  if (held.length > 0) markPristine(flatten([root], ({ pristine }) => !pristine));
  markStaying(held.length > 0 ? changedIn(root) : changed);
  const attempt = (together: boolean): boolean =>
    document.transaction(() => {
      const restructured = new Patch(document, root, baseline.originals).run(together);
      return compare(root, document, restructured);
    });
  let isExact: boolean;
  try {
    isExact = attempt(false);
  } catch (first) {
    if (!(first instanceof UsageError) || first.code === "invalid-name") throw first;
    try {
      isExact = attempt(true);
    } catch (second) {
      throw second instanceof UsageError && !(first instanceof Rearranged) ? first : second;
    }
  }
  for (const edit of held) edit();
  return isExact && held.length === 0;
}

/** In a file with CRLF, that is a plain line end in a new text or value too. */
function readLineEnds(wanted: Wanted, { source: { lineEnds } }: Tree): void {
  const { text, attributes, origin } = wanted;
  wanted.text = lineEnds.plain(text, () => origin?.text);
  if (!attributes.some(([, value]) => value.includes("\r\n"))) return;
  const old = new Map(origin?.attributes);
  wanted.attributes = attributes.map(([name, value]) => [name, lineEnds.plain(value, () => old.get(name))]);
}

function changedIn(root: Wanted): Wanted[] {
  return flatten([root], ({ pristine }) => !pristine).filter(({ pristine }) => !pristine);
}

/** True if the document has the wanted tree, and false if it has what a reload makes of that. It refuses any other. */
function compare(root: Wanted, { tree }: HTMLDocument, restructured: boolean): boolean {
  const isOff = (wanted: Wanted): boolean =>
    wanted.type === "element" &&
    wanted.attributes !== wanted.origin?.attributes &&
    !hasAttributes(wanted, elementOf(wanted));
  // Only where a DTD supplies defaults can an attribute differ from what was set.
  if (!restructured && !(tree.syntax.suppliesDefaults && changedIn(root).slice(1).some(isOff))) return true;
  const place = differenceFrom(root, tree);
  if (place === null) return true;
  if (isAsInBrowser(root, tree)) return false;
  throw refusal(`${describe(place)} would not read back as it is in the tree`);
}

function describe(parent: MarkupElement): string {
  return parent.up === null
    ? "the top level"
    : `the content of the <${parent.name}> at line ${parent.sourceRange.line}`;
}
