// Tag inference from content models and omission flags: ISO 8879, 7.3.1.

import { TEXT } from "../../dtd/automaton.js";
import type { Engine } from "../engine/engine.js";
import type { ElementType } from "../grammar/element-type.js";
import type { Grammar } from "../grammar/grammar.js";
import type { ContentContext } from "../structure/contexts.js";
import type { OpenElement } from "../structure/open-elements.js";
import { repair } from "./repair.js";
import { Route, takes } from "./route.js";
import { implyChild, mayOmitStart, reportMissingStart } from "./start-tags.js";

/** Under an SGML or XML DTD: implies the tags that let in an element, or text (`null`), and moves the model past it. */
export function makeRoom(engine: Engine, type: ElementType | null): void {
  const { tree, grammar, characters } = engine;
  const key = type?.key ?? TEXT;
  const undeclared = type !== null && type.declaration === undefined;
  if (undeclared || !takes(tree.stack.top.context, key)) {
    const route = undeclared || engine.keepsOpen ? null : findRoute(tree.stack.top, key, grammar);
    if (route === null) {
      repair(engine, type);
      if (type !== null) characters.beforeChild(tree.stack.top.context);
      return;
    }
    characters.flush();
    for (const step of route.steps) {
      const { top } = tree.stack;
      if (step === null) tree.endInside(top.parent ?? top);
      else {
        if (!grammar.omitsTags) reportMissingStart(engine, step);
        implyChild(engine, top.context, step);
      }
    }
  }
  const { context } = tree.stack.top;
  const next = context.state?.next(key);
  context.state = next ?? context.state;
  if (type === null) return;
  if (next === null) characters.beforeAside();
  else characters.beforeChild(context);
}

/** A failed search is cached on one element in this many, so that a deep stack is walked only once. */
const MEMO_STRIDE = 16;

/** SGML's rule: end an element that is finished, or else start the one that it requires, until `key` fits. */
function findRoute(top: OpenElement, key: string, grammar: Grammar): Route | null {
  const route = new Route(top);
  const passed: ContentContext[] = [];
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

function giveUp(passed: readonly ContentContext[], key: string): null {
  for (const context of passed) {
    if (context.deadEnds?.state !== context.state)
      context.deadEnds = { state: context.state, keys: new Set() };
    context.deadEnds.keys.add(key);
  }
  return null;
}
