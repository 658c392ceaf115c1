import { TagwrightError } from "../errors.js";
import type { ContentModel, ElementDeclaration } from "./declarations.js";

/** The name under which text goes through an automaton. */
export const TEXT = "#PCDATA";

/** A place in an element's content. States are made when first reached, and their answers are cached. */
export interface ContentState {
  /** The state after an element of this name, or after `TEXT`; `null` if it does not fit here. */
  next(name: string): ContentState | null;
  readonly canEnd: boolean;
  /** The names that fit here. Empty for ANY, where all do. */
  readonly expected: readonly string[];
  /** The contextually required element (ISO 8879, 4.61), the only one whose start tag SGML implies. */
  readonly required: string | null;
}

/** An `&` group of n members has 2^n states. Past this many, the cache starts afresh. */
const MAX_CACHED_STATES = 2048;
/** Only an ambiguous model, which SGML forbids, can be read in more than a few ways at once. */
const MAX_READINGS = 1024;

type Group = Extract<ContentModel, { items: unknown }>;

/** What is left to match, innermost first. `null` is the end of the content. */
type Rest = (Task & { readonly key: string; readonly outer: Rest }) | null;

type Task =
  | { readonly type: "repeat"; readonly model: ContentModel }
  | { readonly type: "sequence"; readonly model: Group; readonly from: number }
  | { readonly type: "all"; readonly model: Group; readonly seen: bigint };

const emptyMatches = new WeakMap<Group, boolean>();

function isOptional(model: ContentModel): boolean {
  if (model.type === "text" || model.occurrence === "?" || model.occurrence === "*") return true;
  if (model.type === "element") return false;
  let optional = emptyMatches.get(model);
  if (optional === undefined) {
    optional = model.type === "choice" ? model.items.some(isOptional) : model.items.every(isOptional);
    emptyMatches.set(model, optional);
  }
  return optional;
}

const bit = (index: number): bigint => 1n << BigInt(index);

const nameOf = (leaf: Exclude<ContentModel, Group>): string => (leaf.type === "text" ? TEXT : leaf.name);

/** The first item that a task cannot do without. */
function firstNeeded(task: Task): ContentModel | undefined {
  if (task.type === "repeat") return undefined;
  return task.model.items.find(
    (item, index) =>
      !isOptional(item) && (task.type === "all" ? !(task.seen & bit(index)) : index >= task.from),
  );
}

/** The tasks that can take the next child: in each reading, those out to the first that is unfinished. */
function* openTasks(readings: readonly Rest[]): Generator<NonNullable<Rest>> {
  for (const reading of readings) {
    for (let task = reading; task !== null; task = firstNeeded(task) ? null : task.outer) yield task;
  }
}

function expectedNames(readings: readonly Rest[]): string[] {
  const names = new Set<string>();
  const collect = (model: ContentModel, from = 0, seen = 0n): void => {
    if (!("items" in model)) {
      names.add(nameOf(model));
      return;
    }
    for (let index = from; index < model.items.length; index++) {
      if (seen === 0n || !(seen & bit(index))) collect(model.items[index]);
      if (model.type === "sequence" && !isOptional(model.items[index])) return;
    }
  };
  for (const task of openTasks(readings)) {
    collect(task.model, task.type === "sequence" ? task.from : 0, task.type === "all" ? task.seen : 0n);
  }
  return [...names];
}

/** The innermost task that keeps the content from ending. */
function unfinished(rest: Rest): Task | null {
  let task = rest;
  while (task !== null && firstNeeded(task) === undefined) task = task.outer;
  return task;
}

function requiredName(rest: Rest): string | null {
  const task = unfinished(rest);
  let model = task?.type === "sequence" ? firstNeeded(task) : undefined;
  while (model?.type === "sequence") model = model.items.find((item) => !isOptional(item));
  return model?.type === "element" ? model.name : null;
}

type Readings = Map<string, Rest>;

/** Builds the deterministic automaton of one model on demand, from its partial derivatives. */
class Automaton {
  readonly #element: string;
  readonly #start: Rest;
  readonly #ids = new Map<ContentModel, number>();
  readonly #states = new Map<string, State>();
  #first: State | undefined;

  constructor(element: string, model: ContentModel) {
    this.#element = element;
    this.#start = this.#push(
      model.type === "text" || model.occurrence === "*"
        ? { type: "repeat", model }
        : { type: "sequence", model: { type: "sequence", items: [model], occurrence: "" }, from: 0 },
      null,
    );
  }

  get first(): State {
    this.#first ??= this.stateOf(new Map([[this.#start?.key ?? "", this.#start]]));
    return this.#first;
  }

  stateOf(readings: Readings): State {
    if (readings.size > MAX_READINGS) {
      throw new TagwrightError(
        "ambiguous-content-model",
        `the content model of ${this.#element} matches this content in more than ${MAX_READINGS} ways; make it unambiguous`,
      );
    }
    const key = [...readings.keys()].sort().join(" ");
    let state = this.#states.get(key);
    if (state === undefined) {
      if (this.#states.size >= MAX_CACHED_STATES) {
        for (const old of this.#states.values()) old.forget();
        this.#states.clear();
        this.#first = undefined;
      }
      state = new State(this, [...readings.values()]);
      this.#states.set(key, state);
    }
    return state;
  }

  /** What is left to match after `name`, in each way that it can be read. */
  advance(readings: readonly Rest[], name: string): Readings {
    const after: Readings = new Map();
    const entered = new Set<string>();
    const mayBegin = (model: ContentModel): boolean => "items" in model || nameOf(model) === name;

    const enter = (model: ContentModel, outer: Rest): void => {
      if (!mayBegin(model)) return;
      // #PCDATA is zero or more characters, so it repeats without saying so.
      const repeats = model.type === "text" || model.occurrence === "*" || model.occurrence === "+";
      const rest = repeats ? this.#push({ type: "repeat", model }, outer) : outer;
      if (!("items" in model)) after.set(rest?.key ?? "", rest);
      else if (model.type === "choice") for (const item of model.items) enter(item, rest);
      else if (model.type === "sequence") enterSequence(model, 0, rest);
      else enterAll(model, 0n, rest);
    };

    const enterSequence = (model: Group, from: number, outer: Rest): void => {
      for (let index = from; index < model.items.length; index++) {
        const item = model.items[index];
        if (mayBegin(item)) {
          const rest = this.#push({ type: "sequence", model, from: index + 1 }, outer);
          if (entered.has(rest.key)) return;
          entered.add(rest.key);
          enter(item, index + 1 < model.items.length ? rest : outer);
        }
        if (!isOptional(item)) return;
      }
    };

    const enterAll = (model: Group, seen: bigint, outer: Rest): void => {
      model.items.forEach((item, index) => {
        if (!mayBegin(item) || seen & bit(index)) return;
        enter(item, this.#push({ type: "all", model, seen: seen | bit(index) }, outer));
      });
    };

    for (const task of openTasks(readings)) {
      if (task.type === "repeat") enter(task.model, task.outer);
      else if (task.type === "sequence") enterSequence(task.model, task.from, task.outer);
      else enterAll(task.model, task.seen, task.outer);
    }
    return after;
  }

  #push(task: Task, outer: Rest): NonNullable<Rest> {
    const id = this.#ids.get(task.model) ?? this.#ids.size;
    this.#ids.set(task.model, id);
    const progress = task.type === "repeat" ? "*" : task.type === "all" ? task.seen.toString(32) : task.from;
    return { ...task, outer, key: `${id}:${progress}/${outer?.key ?? ""}` };
  }
}

class State implements ContentState {
  readonly canEnd: boolean;
  readonly required: string | null;
  readonly #automaton: Automaton;
  readonly #readings: readonly Rest[];
  readonly #targets = new Map<string, State>();
  #fitting: ReadonlySet<string> | undefined;
  #expected: readonly string[] | undefined;

  constructor(automaton: Automaton, readings: readonly Rest[]) {
    this.#automaton = automaton;
    this.#readings = readings;
    this.canEnd = readings.some((rest) => unfinished(rest) === null);
    const [required, ...others] = new Set(readings.map(requiredName));
    this.required = others.length === 0 ? required : null;
  }

  next(name: string): State | null {
    const known = this.#targets.get(name);
    if (known !== undefined) return known;
    // Misses are not cached by name, since documents can make up names without end.
    this.#fitting ??= new Set(this.expected);
    if (!this.#fitting.has(name)) return null;
    const target = this.#automaton.stateOf(this.#automaton.advance(this.#readings, name));
    this.#targets.set(name, target);
    return target;
  }

  get expected(): readonly string[] {
    this.#expected ??= Object.freeze(expectedNames(this.#readings));
    return this.#expected;
  }

  /** Drops the links to other states, so that holding this one does not keep them all alive. */
  forget(): void {
    this.#targets.clear();
  }
}

const ANYTHING: ContentState = { next: () => ANYTHING, canEnd: true, expected: [], required: null };
const NOTHING: ContentState = { next: () => null, canEnd: true, expected: [], required: null };
const ONLY_TEXT: ContentModel = { type: "text" };

const automata = new WeakMap<ContentModel, Automaton>();

/** The state before an element's first child. Inclusions and exclusions are no part of it. */
export function startState({ name, content }: ElementDeclaration): ContentState {
  if (content === "ANY") return ANYTHING;
  if (content === "EMPTY") return NOTHING;
  const model = typeof content === "string" ? ONLY_TEXT : content;
  let automaton = automata.get(model);
  if (automaton === undefined) {
    automaton = new Automaton(name, model);
    automata.set(model, automaton);
  }
  return automaton.first;
}

const NO_NAMES: ReadonlySet<string> = new Set();
const mentions = new WeakMap<ContentModel, ReadonlySet<string>>();

/** All that an element's model mentions, `TEXT` included. ANY, CDATA and RCDATA mention only that. */
export function namesIn({ content }: ElementDeclaration): ReadonlySet<string> {
  if (content === "EMPTY") return NO_NAMES;
  const model = typeof content === "string" ? ONLY_TEXT : content;
  const known = mentions.get(model);
  if (known !== undefined) return known;
  const names = new Set<string>();
  const collect = (part: ContentModel): void => {
    if ("items" in part) part.items.forEach(collect);
    else names.add(nameOf(part));
  };
  collect(model);
  mentions.set(model, names);
  return names;
}
