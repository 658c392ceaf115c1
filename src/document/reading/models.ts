import { type ContentState, namesIn, startState, TEXT } from "../../dtd/automaton.js";
import type { ElementDeclaration } from "../../dtd/declarations.js";
import { type ElementType, isBlank } from "../../parser/internal.js";

interface Level {
  readonly declaration: ElementDeclaration | undefined;
  /** Null once the content has left its model, and what the parser makes of it is not known. */
  state: ContentState | null;
  readonly fitted: boolean;
}

/** Stands for the state of the top level, or of another place that no content model describes. */
const TOP: ContentState = { next: () => TOP, canEnd: true, expected: [], required: null };

/** How each state was first reached. */
const routes = new WeakMap<ContentState, { readonly from: ContentState; readonly name: string } | null>([
  [TOP, null],
]);

/** Children that lead from the start of a content model to one of its states. */
export function routeTo(state: ContentState): string[] {
  const names: string[] = [];
  for (let step = routes.get(state); step; step = routes.get(step.from)) names.push(step.name);
  return names.reverse();
}

/**
 * Follows the content models of the open elements. In SGML they decide which tags are implied, so a check
 * must put them back as they were at the place where it begins to read.
 */
export class ModelTracker {
  private level: Level = { declaration: undefined, state: TOP, fitted: true };
  private readonly outer: Level[] = [];
  private lastFitted = false;

  /** Gives the state before the element, or null if the element does not fit there. */
  admit({ key }: ElementType): ContentState | null {
    const { state } = this.level;
    this.lastFitted = this.advance(key);
    return this.lastFitted ? state : null;
  }

  admitText(text: string): void {
    if (this.level.state?.next(TEXT) || !isBlank(text)) this.advance(TEXT);
  }

  /** Opens the element that was last admitted. */
  enter({ declaration, grammar }: ElementType): void {
    const own = this.lastFitted && declaration !== undefined ? startState(declaration) : null;
    const state = grammar.takesAnyElement ? TOP : own;
    if (state !== null && !routes.has(state)) routes.set(state, null);
    this.outer.push(this.level);
    this.level = { declaration, state, fitted: this.lastFitted };
  }

  /** Closes an element, and says whether it had fitted. */
  leave(): boolean {
    const { fitted } = this.level;
    this.level = this.outer.pop() ?? this.level;
    return fitted;
  }

  private advance(name: string): boolean {
    const { level } = this;
    const { state, declaration } = level;
    const next = state?.next(name) ?? null;
    if (state !== null && next !== null && !routes.has(next)) routes.set(next, { from: state, name });
    // A child that the model never mentions, such as an inclusion, leaves it where it was.
    if (next !== null || declaration === undefined || namesIn(declaration).has(name)) level.state = next;
    return next !== null;
  }
}
