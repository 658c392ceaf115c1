// `.html(markup)` and many plug-ins put new nodes in the place of equal or similar ones. This finds those by content.

import { isOuterElement } from "../document/internal.js";
import { commonPlaces } from "../markup/differences.js";
import { isBlank } from "../parser/internal.js";
import type { Baseline } from "./baseline.js";
import { equalPlaces, heaviestRising } from "./sequences.js";
import { elementOf, flatten, isWhiteSpace, type Original, type Wanted } from "./shapes.js";

/** Stretches of new nodes and of old ones that lie between the same neighbours. */
type Gap = readonly [wanted: readonly Wanted[], old: readonly Original[]];

export class Matcher {
  private readonly numbers = new Map<string, number>();
  private readonly contents = new Map<Wanted, number>();
  private readonly tags = new Map<Wanted, number>();

  constructor(private readonly baseline: Baseline) {}

  /** Gives origins to what it can, and gives all the nodes in order. */
  match(root: Wanted): Wanted[] {
    const nodes = this.matchInside(root);
    const unknown = nodes.filter(({ origin }) => origin === null);
    if (unknown.length > 0) this.matchAnywhere(unknown);
    return nodes;
  }

  private matchInside(root: Wanted): Wanted[] {
    return flatten([root], (parent) => {
      if (parent.pristine) return false;
      if (parent.children.some(isUnknown)) this.matchChildren(parent);
      return true;
    });
  }

  private matchChildren(parent: Wanted): void {
    if (parent.children.length > 1) parent.children = joinTexts(parent.children);
    const { origin, children, keeps } = parent;
    if (origin === null || (keeps && children.length === 1 && this.matchOnlyText(children[0], origin)))
      return;
    const taken = new Set(children.map((child) => child.origin));
    const isFree = (old: Original): boolean => !taken.has(old) && !(keeps && old.keeper !== null);
    if (!origin.children.some(isFree)) return;
    const places = new Map<Original | null, number>(origin.children.map((old, at) => [old, at]));
    const known = children.flatMap((child, at): [number, number][] => {
      const place = places.get(child.origin);
      return place !== undefined && child.keeps === keeps && places.delete(child.origin) ? [[at, place]] : [];
    });
    const anchors = heaviestRising(
      known,
      ([, place]) => place,
      () => 1,
    );
    const gaps = [...between(children, origin.children, anchors)];
    this.matchInGaps(
      gaps.map(([wanted, old]) => [wanted.filter(isUnknown), old.filter(isFree)]),
      keeps,
    );
  }

  /**
   * What `.text(line)` leaves is common, and mostly needs no search. It gains nothing from old white space, which is
   * slow to change into other text. False if there is a choice.
   */
  private matchOnlyText(wanted: Wanted, parent: Original): boolean {
    if (wanted.type !== "text" || isBlank(wanted.text) || wanted.text.includes("\n")) return false;
    const texts = parent.children.filter(
      (old) => old.type === "text" && old.keeper === null && !isBlank(old.text),
    );
    if (texts.length === 1 && isUnknown(wanted)) this.baseline.link(wanted, texts[0], true);
    return texts.length <= 1;
  }

  /** From the closest likeness to the loosest. White space comes last, since it is the same everywhere. */
  private matchInGaps(all: readonly Gap[], claims: boolean): void {
    let gaps = this.alignEqual(all, claims, (node) => (isWhiteSpace(node) ? null : this.contentOf(node)));
    if (claims) gaps = this.matchReordered(all, gaps);
    gaps = this.alignEqual(gaps, claims, (node) => (node.type === "element" ? this.tagOf(node) : null));
    gaps = this.align(gaps, claims, ([wanted, old]) =>
      commonPlaces(
        wanted,
        old,
        (a, b) => a.type === b.type && !isWhiteSpace(a) && !isWhiteSpace(b) && this.areAkin(a, b),
      ),
    );
    gaps = this.alignEqual(gaps, claims, (node) => (node.type === "text" ? this.tagOf(node) : null));
    this.alignEqual(gaps, claims, (node) => (node.type === "text" ? 0 : null));
  }

  /** Pairs equal elements that have changed places, as sorted rows have, before either is taken for a similar one. */
  private matchReordered(all: readonly Gap[], gaps: readonly Gap[]): Gap[] {
    const isFree = ({ keeper }: Original): boolean => keeper === null;
    const free = new Map<number, Original[]>();
    for (const old of all.flatMap(([, each]) => each).reverse()) {
      if (old.type !== "element" || !isFree(old) || !isTelling(old)) continue;
      const equals = free.get(this.contentOf(old));
      if (equals === undefined) free.set(this.contentOf(old), [old]);
      else equals.push(old);
    }
    for (const wanted of all.flatMap(([each]) => each).filter(isUnknown)) {
      const old = free.get(this.contentOf(wanted))?.pop();
      if (old !== undefined) this.baseline.link(wanted, old, true);
    }
    return gaps.map(([wanted, old]) => [wanted.filter(isUnknown), old.filter(isFree)]);
  }

  private alignEqual(gaps: readonly Gap[], claims: boolean, keyOf: (node: Wanted) => number | null): Gap[] {
    return this.align(gaps, claims, ([wanted, old]) => equalPlaces(wanted.map(keyOf), old.map(keyOf)));
  }

  /** Links the nodes at the places that are found in each gap, and gives the gaps that remain. */
  private align(gaps: readonly Gap[], claims: boolean, placesIn: (gap: Gap) => [number, number][]): Gap[] {
    return gaps.flatMap((gap) => {
      const [wanted, old] = gap;
      if (wanted.length === 0 || old.length === 0) return [];
      const places = placesIn(gap);
      for (const [at, place] of places) this.baseline.link(wanted[at], old[place], claims);
      return [...between(wanted, old, places)];
    });
  }

  /**
   * A new node that equals a removed one has moved. In a template a node also takes the spelling of one that stays, and
   * an equal tag is enough, since the code in a tag would not survive being spelled anew.
   */
  private matchAnywhere(unknown: readonly Wanted[]): void {
    const { originals, tree } = this.baseline;
    const isTemplate = tree.grammar.language !== null;
    const sources = originals.filter((old) => old.parent !== null && (isTemplate || old.keeper === null));
    if (sources.length === 0) return;
    const models = new Map<number, Original[]>();
    for (const old of sources.filter(isTelling).reverse()) {
      const hasTag = isTemplate && old.attributes.length > 0;
      for (const key of hasTag ? [this.contentOf(old), this.tagOf(old)] : [this.contentOf(old)]) {
        const list = models.get(key) ?? [];
        if (old.keeper === null || list.length === 0) list.push(old);
        models.set(key, list);
      }
    }
    for (const wanted of unknown) {
      if (wanted.origin !== null || (wanted.type === "text" && wanted.parent?.origin !== null)) continue;
      const list = models.get(this.contentOf(wanted)) ?? models.get(this.tagOf(wanted));
      // Text in a template may come from a block in which delimiters are no code.
      if (list === undefined || (isTemplate && wanted.type === "text" && list.at(-1)?.keeper !== null))
        continue;
      while (list.length > 1 && list.at(-1)?.keeper !== null) list.pop();
      this.baseline.link(wanted, list.at(-1) as Original, true);
      this.matchInside(wanted);
    }
  }

  /** Whether it is less work to change the one into the other than to replace it. */
  private areAkin(wanted: Wanted, old: Original): boolean {
    if (wanted.type !== "element") return wanted.type !== "doctype";
    if (wanted.name !== old.name) return false;
    if (old.attributes.length === 0 || isOuterElement(elementOf(old))) return true;
    const values = new Map(old.attributes);
    if (wanted.attributes.some(([name, value]) => values.get(name) === value)) return true;
    const [first, last] = [wanted.children[0], wanted.children.at(-1)];
    if (first === undefined || last === undefined) return old.children.length === 0;
    const inner = new Set(old.children.map((child) => this.contentOf(child)));
    return wanted.children.some((child) => !isWhiteSpace(child) && inner.has(this.contentOf(child)));
  }

  /** A number that is the same for equal start tags, and for equal leaves. */
  private tagOf(shape: Wanted): number {
    let number = this.tags.get(shape);
    if (number === undefined) {
      const { type, name, attributes, text } = shape;
      number = this.numberOf(type === "element" ? JSON.stringify([name, attributes]) : `${type} ${text}`);
      this.tags.set(shape, number);
    }
    return number;
  }

  /** A number that is the same for equal subtrees. */
  private contentOf(root: Wanted): number {
    const { contents } = this;
    if (!contents.has(root)) {
      for (const shape of flatten([root], (each) => !contents.has(each)).reverse()) {
        if (contents.has(shape)) continue;
        contents.set(
          shape,
          this.numberOf(`${this.tagOf(shape)}(${shape.children.map((child) => contents.get(child))})`),
        );
      }
    }
    return contents.get(root) as number;
  }

  private numberOf(key: string): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key) as number;
  }
}

const isUnknown = ({ origin }: Wanted): boolean => origin === null;

/** Whether an equal node is likely to come from this one, unlike any `<br>` or line end. */
function isTelling(old: Original): boolean {
  return old.type === "element" ? old.children.length + old.attributes.length > 0 : !isBlank(old.text);
}

/** A new text becomes part of the text beside it, as it will in the document. Empty ones go. */
function joinTexts(children: readonly Wanted[]): Wanted[] {
  const joined: Wanted[] = [];
  const takes = (text: Wanted): boolean =>
    text.origin === null || (text.keeps && text.origin.parent?.keeper === text.parent);
  for (const child of children) {
    const last = joined.at(-1);
    if (child.type !== "text") joined.push(child);
    else if (last?.type === "text" && child.origin === null && takes(last))
      retext(last, last.text + child.text);
    else if (last?.type === "text" && last.origin === null && takes(child)) {
      retext(child, last.text + child.text);
      joined[joined.length - 1] = child;
    } else if (child.text !== "" || child.origin !== null) joined.push(child);
  }
  return joined;
}

function retext(wanted: Wanted, text: string): void {
  wanted.text = text;
  wanted.pristine = false;
}

/** The stretches of two lists before, between and after the places at which they agree. */
function* between<A, B>(
  a: readonly A[],
  b: readonly B[],
  places: readonly (readonly [number, number])[],
): Generator<[A[], B[]]> {
  let [x, y] = [0, 0];
  for (const [endA, endB] of [...places, [a.length, b.length]]) {
    if (endA > x && endB > y) yield [a.slice(x, endA), b.slice(y, endB)];
    [x, y] = [endA + 1, endB + 1];
  }
}
