import type { MarkupElement } from "../elements/element.js";
import { invalid } from "../model/arguments.js";
import { isHTMLElement, keywordOf } from "../model/html.js";
import { untilEdited } from "../model/snapshot.js";
import { findElements } from "../model/traversal.js";
import { checkElement } from "../nodes/targets.js";
import type { HTMLDocument } from "../public/document.js";
import { resolveURL } from "./head.js";

export interface MapArea {
  readonly element: MarkupElement;
  readonly shape: "rect" | "circle" | "poly" | "default";
  readonly coords: readonly number[];
  /** An absolute URL if that can be known, and otherwise as written. `null` for an area that leads nowhere. */
  readonly href: string | null;
  readonly alt: string;
}

/** A `map` element and its areas. */
export class ImageMap {
  readonly element: MarkupElement;
  /** Its `name`, or else its `id`. */
  readonly name: string;
  #areas: readonly MapArea[] | null = null;

  /** @internal */
  constructor(element: MarkupElement) {
    this.element = element;
    this.name = element.getAttribute("name") ?? element.getAttribute("id") ?? "";
  }

  get areas(): readonly MapArea[] {
    this.#areas ??= findElements(this.element, (element) => isHTMLElement(element, "area")).map(readArea);
    return this.#areas;
  }

  /** The first area that covers a point, given in pixels from the image's top left corner. */
  areaAt(x: number, y: number): MapArea | null {
    for (const value of [x, y])
      if (!Number.isFinite(value)) throw invalid("a coordinate", "a finite number", value);
    return this.areas.find((area) => covers(area, x, y)) ?? null;
  }
}

export const imageMapsOf = untilEdited((document): readonly ImageMap[] =>
  findElements(document, (element) => isHTMLElement(element, "map")).map((element) => new ImageMap(element)),
);

/** The map that an image's `usemap` names. */
export function imageMapFor(document: HTMLDocument, image: MarkupElement): ImageMap | null {
  const usemap = checkElement(image, document).getAttribute("usemap") ?? "";
  const name = /#(.+)/s.exec(usemap)?.[1];
  return (
    imageMapsOf(document).find((map) => map.name === name || map.element.getAttribute("id") === name) ?? null
  );
}

const SHAPES: ReadonlyMap<string, MapArea["shape"]> = new Map([
  ["circ", "circle"],
  ["circle", "circle"],
  ["poly", "poly"],
  ["polygon", "poly"],
  ["default", "default"],
]);

function readArea(element: MarkupElement): MapArea {
  const href = element.getAttribute("href");
  const numbers = element.getAttribute("coords")?.match(/[^\s,;]+/g) ?? [];
  return {
    element,
    shape: SHAPES.get(keywordOf(element, "shape")) ?? "rect",
    coords: numbers.map((number) => Number.parseFloat(number.replace(/^[^\d.-]+/, "")) || 0),
    href: href === null ? null : (resolveURL(element.document, href) ?? href),
    alt: element.getAttribute("alt") ?? "",
  };
}

/** A shape with too few coordinates covers nothing. */
function covers({ shape, coords }: MapArea, x: number, y: number): boolean {
  const [left, top, right, bottom] = coords;
  switch (shape) {
    case "default":
      return true;
    case "rect":
      return coords.length >= 4 && isBetween(x, left, right) && isBetween(y, top, bottom);
    case "circle":
      return coords.length >= 3 && coords[2] > 0 && Math.hypot(x - left, y - top) <= coords[2];
    case "poly":
      return coords.length >= 6 && polygonCovers(coords, x, y);
  }
}

function isBetween(value: number, a: number, b: number): boolean {
  return value >= Math.min(a, b) && value < Math.max(a, b);
}

/** The even-odd rule: a ray from a point inside crosses an odd number of edges. */
function polygonCovers(coords: readonly number[], x: number, y: number): boolean {
  const length = coords.length - (coords.length % 2);
  let inside = false;
  for (let from = length - 2, to = 0; to < length; from = to, to += 2) {
    const [x1, y1, x2, y2] = [coords[from], coords[from + 1], coords[to], coords[to + 1]];
    if (isBetween(y, y1, y2) && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
  }
  return inside;
}
