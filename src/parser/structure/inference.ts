// Tag inference from content models and omission flags: ISO 8879, 7.3.1.
import { type ContentState, TEXT } from "../../dtd/automaton.js";
import type { ElementType } from "../element-type.js";
import type { Grammar } from "../grammar.js";
import type { Engine } from "./engine.js";
import { Exceptions } from "./exceptions.js";
import type { Context, OpenElement } from "./open-elements.js";

const omissibleStarts = new WeakMap<ContentState, ElementType | null>();

/** The child that must come next and whose start tag may be left out: the only such one that can come. */
export function omissibleStart(state: ContentState, grammar: Grammar): ElementType | null {
  let found = omissibleStarts.get(state);
  if (found === undefined || (found !== null && found.dtd !== grammar.dtd)) {
    const names = state.canEnd ? [] : state.required === null ? state.expected : [state.required];
    const candidates = names
      .filter((name) => name !== TEXT)
      .map((name) => grammar.typeOfKey(name))
      .filter((type) => type.declaration?.omitStart && !type.empty && type.rawText === null);
    found = candidates.length === 1 ? candidates[0] : null;
    omissibleStarts.set(state, found);
  }
  return found;
}

/** Implies the start tag of a child that the context's model takes. */
export function implyChild({ tree }: Engine, context: Context, type: ElementType): void {
  context.state = context.state?.next(type.key) ?? context.state;
  context.lastChild = tree.imply(type);
}

/** An element, open or only supposed, while a place for a token is sought. */
interface Level {
  state: ContentState | null;
  readonly exceptions: Exceptions;
  readonly omitEnd: boolean;
}

function levelOf({ context, type, parent }: OpenElement): Level {
  const omitEnd = parent !== null && (type.omitEnd || type.declaration === undefined);
  return { state: context.state, exceptions: context.exceptions ?? Exceptions.NONE, omitEnd };
}

function takes(state: ContentState | null, { included, excluded }: Exceptions, key: string): boolean {
  return !excluded.has(key) && (state === null || state.next(key) !== null || included.has(key));
}

/** More implied tags than this for one token means that the DTD's required elements form a loop. */
const MOST_IMPLIED = 64;

/** The tags to imply so that `key` fits, `null` being an end tag; or `null` if no such tags do. */
function route(top: OpenElement, key: string, grammar: Grammar): (ElementType | null)[] | null {
  const steps: (ElementType | null)[] = [];
  const supposed: Level[] = [];
  let open = top;
  let level = levelOf(top);
  while (!takes(level.state, level.exceptions, key)) {
    if (steps.length > MOST_IMPLIED) return null;
    const start = level.state === null ? null : omissibleStart(level.state, grammar);
    if (start !== null && level.state !== null) {
      level.state = level.state.next(start.key);
      supposed.push(level);
      level = {
        state: start.start,
        exceptions: level.exceptions.inside(start.declaration),
        omitEnd: start.omitEnd,
      };
      steps.push(start);
      continue;
    }
    if (!level.omitEnd || level.state?.canEnd === false || (supposed.length === 0 && open.parent === null))
      return null;
    if (supposed.length === 0 && open.parent !== null) open = open.parent;
    level = supposed.pop() ?? levelOf(open);
    steps.push(null);
  }
  return steps;
}

/** Under an SGML or XML DTD: implies the tags that let an element or text (`TEXT`) in, or reports that none do. */
export function makeRoom(engine: Engine, key: string): void {
  const { tree, grammar } = engine;
  const { top } = tree.stack;
  if (!takes(top.context.state, top.context.exceptions ?? Exceptions.NONE, key)) {
    const steps = route(top, key, grammar);
    if (steps === null) {
      tree.fault("misplaced-content", `is not allowed here in ${tree.describe(top)}, and is kept`);
      return;
    }
    for (const step of steps) {
      if (step === null) tree.pop(false);
      else implyChild(engine, tree.stack.top.context, step);
    }
  }
  const { context } = tree.stack.top;
  context.state = context.state?.next(key) ?? context.state;
}
