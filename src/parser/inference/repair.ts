// Where an element or text goes when no valid tags let it in. SGML does not say; the aim is the tree that the
// author meant, and one report for one mistake. XML has all its tags, so there it stays where it is.
import { namesIn, TEXT } from "../../dtd/automaton.js";
import type { Engine } from "../engine/engine.js";
import { describesRecords, isField, isMixed } from "../grammar/content-kinds.js";
import type { ElementType } from "../grammar/element-type.js";
import { expectation, skipTo } from "../grammar/expectation.js";
import type { Grammar } from "../grammar/grammar.js";
import type { OpenElement } from "../structure/open-elements.js";
import { Route, takes } from "./route.js";
import { implyChild, mayOmitStart, omissibleStart, reportMissingStart } from "./start-tags.js";

type Steps = Route["steps"];

/** No repair implies more tags than this, which keeps its cost constant. */
const MOST_STEPS = 32;

/** Makes a place for an element, or text (`null`), that is undeclared or does not fit, and reports it. */
export function repair(engine: Engine, type: ElementType | null): void {
  const { tree, grammar } = engine;
  if (grammar.syntax.infersTagsFromModels && !engine.keepsOpen)
    follow(engine, plan(tree.stack.top, type, grammar));
  const { top } = tree.stack;
  const { context } = top;
  const { state, exceptions } = context;
  const key = type?.key ?? TEXT;
  const undeclared = type !== null && type.declaration === undefined;
  // An inline element such as `<b>` holds words, so the spaces around it are kept from now on.
  if (type !== null && context.spaces === "separators" && !undeclared && !type.block) context.spaces = "kept";
  // Records may have elements of the writer's own, whose names have a dot.
  if (undeclared && !(grammar.features.records && type.name.includes(".")))
    tree.fault("undeclared-element", `is not declared in the DTD, and is kept in ${tree.describe(top)}`);
  if (state === null) {
    if (exceptions.excluded.has(key)) tree.fault("misplaced-content", "is excluded here, and is kept");
    return;
  }
  context.state = state.next(key) ?? (mentions(top.type, key) ? skipTo(state, key) : null) ?? state;
  if (
    undeclared ||
    takes({ state, exceptions }, key) ||
    (top.type.declaration === undefined && top.parent !== null)
  )
    return;
  const why = exceptions.excluded.has(key)
    ? "it is excluded there, or in an element around it"
    : expectation(state, (name) => !exceptions.excluded.has(name));
  const where = top.tag.serial < 0 ? "at the top level" : `here in ${tree.describe(top)}`;
  tree.fault("misplaced-content", `is not allowed ${where}; ${why}`);
}

function mentions({ declaration }: ElementType, key: string): boolean {
  return declaration !== undefined && namesIn(declaration).has(key);
}

/** Whether the element is a field, or is undeclared and has shown itself to be one by holding text. */
export function actsAsField({ type, context, parent }: OpenElement): boolean {
  return (
    parent !== null &&
    (type.declaration === undefined ? context.spaces === "kept" : isField(type.declaration))
  );
}

function plan(top: OpenElement, type: ElementType | null, grammar: Grammar): Steps {
  const declared = type === null || type.declaration !== undefined;
  const found = declared ? search(top, type, grammar) : null;
  if (found !== null) return found;
  const route = new Route(top);
  if (type !== null && actsAsField(top)) route.end();
  return route.state?.next(TEXT) === null ? intoRequired(route, grammar) : route.steps;
}

/** Looks outward for the nearest element whose model takes the token, here or at another point in its content. */
function search(top: OpenElement, type: ElementType | null, grammar: Grammar): Steps | null {
  const key = type?.key ?? TEXT;
  const route = new Route(top);
  // `forced`: the route has implied an end tag that the DTD requires. Such a route counts only if it is also
  // `justified`: the element that it ended last had an optional end tag, was a finished record, or may not hold
  // another of its kind.
  let forced = false;
  let justified = false;
  while (route.steps.length < MOST_STEPS) {
    const { element, state, exceptions } = route;
    if (takes(route, key)) return !forced || justified ? route.steps : null;
    if (!forced || justified) {
      const child = state && (omissibleStart(state, grammar) ?? containerFor(route, type, grammar));
      if (child && route.start(child)) continue;
    }
    if (route.atTopLevel) return null;
    if (!forced && !exceptions.excluded.has(key)) {
      if (mentions(route.type, key)) return route.steps;
      if (element !== null && route.type.declaration === undefined && !actsAsField(element))
        return route.steps;
    }
    const sibling = route.type === type && element !== null;
    if (route.mayEnd) justified = forced;
    else {
      const finished = describesRecords(grammar.dtd) && state?.canEnd === true;
      justified = finished || (sibling && exceptions.excluded.has(key));
      forced = true;
    }
    const ends = sibling && route.mayEnd;
    route.end();
    if (ends && !takes(route, key) && key !== grammar.dtd.root) return route.steps;
  }
  return null;
}

/**
 * The element to imply around `type`, as a row around a cell. It must be the only child that can come here and
 * hold `type`, and the end tags of both must be optional.
 */
function containerFor(
  { state, exceptions, element }: Route,
  type: ElementType | null,
  grammar: Grammar,
): ElementType | null {
  if (state === null || !type?.omitEnd || type.empty || state.next(TEXT) !== null) return null;
  const candidates = state.expected
    .map((name) => grammar.typeOfKey(name))
    .filter((child) => child.omitEnd && !exceptions.excluded.has(child.key) && child.start?.next(type.key));
  const omissible = candidates.filter(mayOmitStart);
  const [only, other] = omissible.length > 0 ? omissible : candidates;
  return only !== undefined && other === undefined && element?.type !== type ? only : null;
}

/** The steps to the last element that must still come and needs no start tag, such as a body. */
function intoRequired(route: Route, grammar: Grammar): Steps {
  let useful = route.steps.length;
  while (route.steps.length < MOST_STEPS) {
    const child = route.state && omissibleStart(route.state, grammar);
    if (child && route.start(child)) useful = route.steps.length;
    else if (!route.mayEnd || (route.type.declaration !== undefined && isMixed(route.type.declaration)))
      break;
    else route.end();
  }
  return route.steps.slice(0, useful);
}

/** Implies the tags, and reports each that the DTD does not let a document leave out. */
function follow(engine: Engine, steps: Steps): void {
  const { tree, characters } = engine;
  if (steps.length > 0) characters.flush();
  for (const [index, step] of steps.entries()) {
    const { top } = tree.stack;
    const { context } = top;
    if (step === null) {
      if (steps[index - 1] && context.state?.canEnd) {
        tree.fault(
          "missing-start-tag",
          `needs \`<${top.type.name}>\` before it, whose start tag cannot be left out when it is empty`,
        );
      }
      tree.endInside(top.parent ?? top);
      continue;
    }
    const required = top.parent === null && engine.fragment ? step.key : context.state?.required;
    if (!mayOmitStart(step) || required !== step.key || !engine.grammar.omitsTags)
      reportMissingStart(engine, step);
    implyChild(engine, context, step);
  }
}
