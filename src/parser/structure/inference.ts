// Tag inference from content models and omission flags: ISO 8879, 7.3.1.
import { type ContentState, TEXT } from "../../dtd/automaton.js";
import type { ElementType } from "../element-type.js";
import type { Grammar } from "../grammar.js";
import { defaultsOf } from "../sgml/attributes.js";
import { repair } from "../sgml/repair.js";
import type { Engine } from "./engine.js";
import type { Context, OpenElement } from "./open-elements.js";
import { Route, takes } from "./route.js";

const omissibleStarts = new WeakMap<ContentState, ElementType | null>();

/** An element with declared content needs its start tag, whatever its flag says. */
export function mayOmitStart(type: ElementType): boolean {
  return type.declaration?.omitStart === true && !type.empty && type.rawText === null;
}

/** The child that must come next and whose start tag may be left out: the only such one that can come. */
export function omissibleStart(state: ContentState, grammar: Grammar): ElementType | null {
  let found = omissibleStarts.get(state);
  if (found === undefined || (found !== null && found.dtd !== grammar.dtd)) {
    const names = state.canEnd ? [] : state.required === null ? state.expected : [state.required];
    const candidates = names
      .filter((name) => name !== TEXT)
      .map((name) => grammar.typeOfKey(name))
      .filter(mayOmitStart);
    found = candidates.length === 1 ? candidates[0] : null;
    omissibleStarts.set(state, found);
  }
  return found;
}

/** Implies the start tag of a child that the context's model takes. */
export function implyChild(engine: Engine, context: Context, type: ElementType): void {
  const { tree, characters } = engine;
  // Whatever came before an implied body was none of its content.
  if (type.shelters) engine.committed = false;
  const exact = context.kind === "exact";
  if (exact) characters.beforeChild(context);
  context.state = context.state?.next(type.key) ?? context.state;
  context.lastChild = tree.imply(type, exact ? defaultsOf(type) : undefined);
}

/** Under an SGML or XML DTD: implies the tags that let in an element, or text (`null`), and moves the model past it. */
export function makeRoom(engine: Engine, type: ElementType | null): void {
  const { tree, grammar, characters } = engine;
  const key = type?.key ?? TEXT;
  const undeclared = type !== null && type.declaration === undefined;
  if (undeclared || !takes(tree.stack.top.context, key)) {
    const route = undeclared ? null : findRoute(tree.stack.top, key, grammar);
    if (route === null) {
      repair(engine, type);
      if (type !== null) characters.beforeChild(tree.stack.top.context);
      return;
    }
    characters.flush();
    for (const step of route.steps) {
      if (step === null) tree.pop(false);
      else implyChild(engine, tree.stack.top.context, step);
    }
  }
  const { context } = tree.stack.top;
  const next = context.state?.next(key);
  context.state = next ?? context.state;
  if (type === null) return;
  if (next === null) characters.beforeAside();
  else characters.beforeChild(context);
}

/** A failed search is remembered on every so many elements that it passes, so a deep stack is walked once. */
const MEMO_STRIDE = 16;

/** SGML's rule: end an element that is finished, or else start the one that it requires, until `key` fits. */
function findRoute(top: OpenElement, key: string, grammar: Grammar): Route | null {
  const route = new Route(top);
  const passed: Context[] = [];
  while (!takes(route, key)) {
    const { state, element } = route;
    if (element !== null && element.depth % MEMO_STRIDE === MEMO_STRIDE - 1) {
      const { context } = element;
      if (context.deadEnds?.state === state && context.deadEnds.keys.has(key)) return giveUp(passed, key);
      passed.push(context);
    }
    if (state === null || state.canEnd) {
      // An element whose start tag is left out cannot be empty.
      if (element === null || !route.mayEnd) return giveUp(passed, key);
      route.end();
    } else {
      const required = state.required === null ? null : grammar.typeOfKey(state.required);
      if (required === null || !mayOmitStart(required) || !route.start(required)) return giveUp(passed, key);
    }
  }
  return route;
}

function giveUp(passed: readonly Context[], key: string): null {
  for (const context of passed) {
    if (context.deadEnds?.state !== context.state)
      context.deadEnds = { state: context.state, keys: new Set() };
    context.deadEnds.keys.add(key);
  }
  return null;
}
