import { type GrammarPath, type PathOptions, walkPaths } from "../dtd/paths.js";
import type { SchemaElement } from "./components.js";
import type { Model } from "./model.js";
import type { Placed, SchemaStep, Steps } from "./steps.js";

export interface SchemaPath extends GrammarPath {
  /** The path with the prefixes of `schema.namespaces`, such as `md:EntityDescriptor/ds:Signature`. */
  readonly qualifiedPath: string;
  readonly steps: readonly SchemaStep[];
  /** The last element's type is already on the path, so nothing is listed below it. */
  readonly recursive: boolean;
}

export interface SchemaPathOptions extends Pick<PathOptions, "attributes"> {
  /** Where to begin: an element, its name or a path to it. Default: each of the roots. */
  readonly from?: string | SchemaElement | undefined;
  /** The most elements in a path, counted from where the listing begins. An attribute does not count. */
  readonly maxDepth?: number | undefined;
  /** Whether to list what an element can hold under `xsi:type` too. Default false. */
  readonly derivedTypes?: boolean | undefined;
  /** Return false to leave out a path and all that lie below it. */
  readonly filter?: ((path: SchemaPath) => boolean) | undefined;
}

interface Visit {
  readonly entry: SchemaPath;
  readonly element: SchemaElement | undefined;
  /** The index of the step where the listing began. The way there may go round a circle, which is then no reason to stop. */
  readonly start: number;
}

const NO_PATH: SchemaPath = { path: "", qualifiedPath: "", steps: [], recursive: false };

/** @internal Lists the paths below the end of each of the `routes`. */
export function listPaths(
  model: Model,
  steps: Steps,
  routes: readonly (readonly Placed[])[],
  options: SchemaPathOptions,
): Generator<SchemaPath, undefined> {
  const { derivedTypes = false } = options;
  const extended = (parent: SchemaPath, step: SchemaStep, recursive = false): SchemaPath => {
    const joint = step.type === "attribute" ? "/@" : parent === NO_PATH ? "" : "/";
    return {
      path: parent.path + joint + step.name,
      qualifiedPath: parent.qualifiedPath + joint + model.qualify(step.name, step.namespace),
      steps: [...parent.steps, step],
      recursive,
    };
  };
  const starts = routes.map((route) => ({
    entry: route.reduce((parent, { step }) => extended(parent, step), NO_PATH),
    element: route.at(-1)?.element,
    start: route.length - 1,
  }));
  return walkPaths<SchemaPath, Visit>(starts, options, {
    attributes: ({ entry, element }) =>
      steps.below(element, "attribute", derivedTypes).map(({ step }) => extended(entry, step)),
    *children({ entry, element: parent, start }): Generator<Visit, undefined> {
      for (const { step, element } of steps.below(parent, "element", derivedTypes)) {
        const recursive =
          element !== undefined &&
          entry.steps.some(({ schemaType }, index) => index >= start && schemaType === step.schemaType);
        yield { entry: extended(entry, step, recursive), element, start };
      }
    },
  });
}
