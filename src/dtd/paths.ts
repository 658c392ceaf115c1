import type { ContentModel, ElementDeclaration } from "./declarations.js";
import type { DTD } from "./dtd.js";

/** An element or attribute, with how often one parent may have it. `max` may be `Infinity`. */
export interface PathStep {
  readonly type: "element" | "attribute";
  readonly name: string;
  readonly min: number;
  readonly max: number;
}

export interface GrammarPath {
  /** Such as `html/body/table/@border`. */
  readonly path: string;
  readonly steps: readonly PathStep[];
  /** The last element is already on the path, so nothing is listed below it. */
  readonly recursive: boolean;
}

export interface PathOptions {
  /** The first element of every path. Default: the root. */
  readonly from?: string | undefined;
  /** The most elements in a path. An attribute does not count. */
  readonly maxDepth?: number | undefined;
  /** Whether attributes are listed. Default true. */
  readonly attributes?: boolean | undefined;
  /** Return false to leave out a path and all that lie below it. */
  readonly filter?: ((path: GrammarPath) => boolean) | undefined;
}

type Bounds = Pick<PathStep, "min" | "max">;

const ANY_NUMBER: Bounds = { min: 0, max: Infinity };

/** How often each name can occur in content that matches the model. */
function boundsIn(model: ContentModel): Map<string, Bounds> {
  const bounds = new Map<string, Bounds>();
  if (model.type === "text") return bounds;
  if (model.type === "element") bounds.set(model.name, { min: 1, max: 1 });
  else {
    const parts = new Map<string, Bounds[]>();
    for (const [name, part] of model.items.flatMap((item) => [...boundsIn(item)])) {
      parts.set(name, [...(parts.get(name) ?? []), part]);
    }
    for (const [name, list] of parts) {
      const mins = list.map(({ min }) => min);
      const maxes = list.map(({ max }) => max);
      bounds.set(
        name,
        model.type === "choice"
          ? { min: list.length < model.items.length ? 0 : Math.min(...mins), max: Math.max(...maxes) }
          : { min: mins.reduce((a, b) => a + b), max: maxes.reduce((a, b) => a + b) },
      );
    }
  }
  const { occurrence } = model;
  for (const [name, { min, max }] of bounds) {
    bounds.set(name, {
      min: occurrence === "?" || occurrence === "*" ? 0 : min,
      max: occurrence === "+" || occurrence === "*" ? Infinity : max,
    });
  }
  return bounds;
}

/** A path to an element, with the exceptions that its ancestors put in force. */
interface Visit {
  readonly element: ElementDeclaration;
  readonly entry: GrammarPath;
  readonly inclusions: readonly string[];
  readonly exclusions: readonly string[];
}

function extended({ path, steps }: GrammarPath, step: PathStep): GrammarPath {
  const isElement = step.type === "element";
  return {
    path: `${path}/${isElement ? "" : "@"}${step.name}`,
    steps: [...steps, step],
    recursive: isElement && steps.some(({ name }) => name === step.name),
  };
}

function* childVisits(dtd: DTD, parent: Visit): Generator<Visit, undefined> {
  const { content } = parent.element;
  if (typeof content === "string" && content !== "ANY") return;
  const inclusions = [...parent.inclusions, ...parent.element.inclusions];
  const exclusions = [...parent.exclusions, ...parent.element.exclusions];
  const bounds =
    content === "ANY" ? new Map(dtd.elementNames.map((name) => [name, ANY_NUMBER])) : boundsIn(content);
  for (const name of inclusions) bounds.set(name, { ...ANY_NUMBER, min: bounds.get(name)?.min ?? 0 });
  for (const [name, { min, max }] of bounds) {
    const element = dtd.tables.element(name);
    if (element === undefined || exclusions.includes(name)) continue;
    yield {
      element,
      entry: extended(parent.entry, { type: "element", name, min, max }),
      inclusions,
      exclusions,
    };
  }
}

export function* listPaths(
  dtd: DTD,
  first: ElementDeclaration,
  options: PathOptions,
): Generator<GrammarPath, undefined> {
  const { maxDepth = Infinity, attributes = true, filter = () => true } = options;
  const step: PathStep = { type: "element", name: first.name, min: 1, max: 1 };
  const start = { path: first.name, steps: [step], recursive: false };
  const levels: Iterator<Visit, undefined>[] = [
    [{ element: first, entry: start, inclusions: [], exclusions: [] }].values(),
  ];

  while (levels.length > 0) {
    const visit = levels[levels.length - 1].next().value;
    if (visit === undefined) {
      levels.pop();
      continue;
    }
    if (!filter(visit.entry)) continue;
    yield visit.entry;
    if (visit.entry.recursive) continue;
    for (const { name, presence } of attributes ? visit.element.attributes.values() : []) {
      const entry = extended(visit.entry, {
        type: "attribute",
        name,
        min: presence === "required" ? 1 : 0,
        max: 1,
      });
      if (filter(entry)) yield entry;
    }
    if (levels.length + 1 <= maxDepth) levels.push(childVisits(dtd, visit));
  }
}
