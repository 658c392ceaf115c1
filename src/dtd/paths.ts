import { UsageError } from "../errors.js";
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

export type Bounds = Pick<PathStep, "min" | "max">;

const ANY_NUMBER: Bounds = { min: 0, max: Infinity };

/** How often each key can occur in a group, from how often it can in each member and how often the group can. */
export function boundsOfGroup<Key>(
  members: readonly ReadonlyMap<Key, Bounds>[],
  isChoice: boolean,
  times: Bounds,
): Map<Key, Bounds> {
  const totals = new Map<Key, { min: number; max: number; count: number }>();
  for (const member of members) {
    for (const [key, { min, max }] of member) {
      const total = totals.get(key) ?? { min: isChoice ? min : 0, max: 0, count: 0 };
      total.min = isChoice ? Math.min(total.min, min) : total.min + min;
      total.max = isChoice ? Math.max(total.max, max) : total.max + max;
      total.count++;
      totals.set(key, total);
    }
  }
  const bounds = new Map<Key, Bounds>();
  for (const [key, { min, max, count }] of totals) {
    bounds.set(key, { min: isChoice && count < members.length ? 0 : min * times.min, max: max * times.max });
  }
  return bounds;
}

/** How often each name can occur in content that matches the model. */
function boundsIn(model: ContentModel): Map<string, Bounds> {
  if (model.type === "text") return new Map();
  const { occurrence } = model;
  const times = {
    min: occurrence === "?" || occurrence === "*" ? 0 : 1,
    max: occurrence === "+" || occurrence === "*" ? Infinity : 1,
  };
  if (model.type === "element") return new Map([[model.name, times]]);
  return boundsOfGroup(model.items.map(boundsIn), model.type === "choice", times);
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

export function listPaths(
  dtd: DTD,
  first: ElementDeclaration,
  options: PathOptions,
): Generator<GrammarPath, undefined> {
  const step: PathStep = { type: "element", name: first.name, min: 1, max: 1 };
  const entry = { path: first.name, steps: [step], recursive: false };
  return walkPaths<GrammarPath, Visit>([{ element: first, entry, inclusions: [], exclusions: [] }], options, {
    children: (visit) => childVisits(dtd, visit),
    attributes: (visit) =>
      Array.from(visit.element.attributes.values(), ({ name, presence }) =>
        extended(visit.entry, { type: "attribute", name, min: presence === "required" ? 1 : 0, max: 1 }),
      ),
  });
}

interface WalkOptions<Path> extends Pick<PathOptions, "maxDepth" | "attributes"> {
  readonly filter?: ((path: Path) => boolean) | undefined;
}

export function checkPathOptions({ maxDepth = Infinity, filter }: WalkOptions<never>): void {
  if (typeof maxDepth !== "number" || !(maxDepth >= 1)) {
    throw new UsageError("invalid-option", `maxDepth must be 1 or more, not ${String(maxDepth)}`);
  }
  if (filter !== undefined && typeof filter !== "function") {
    throw new UsageError("invalid-option", "filter must be a function");
  }
}

/** Lists the paths of any grammar, depth first. `below` is asked only for what is going to be listed. */
export function* walkPaths<Path extends GrammarPath, Visited extends { readonly entry: Path }>(
  starts: readonly Visited[],
  { maxDepth = Infinity, attributes = true, filter = () => true }: WalkOptions<Path>,
  below: { attributes(visit: Visited): Path[]; children(visit: Visited): Iterator<Visited, undefined> },
): Generator<Path, undefined> {
  const levels: Iterator<Visited, undefined>[] = [starts.values()];
  while (levels.length > 0) {
    const visit = levels[levels.length - 1].next().value;
    if (visit === undefined) {
      levels.pop();
      continue;
    }
    if (!filter(visit.entry)) continue;
    yield visit.entry;
    if (visit.entry.recursive) continue;
    for (const entry of attributes ? below.attributes(visit) : []) if (filter(entry)) yield entry;
    if (levels.length + 1 <= maxDepth) levels.push(below.children(visit));
  }
}
