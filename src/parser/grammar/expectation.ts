// What a content model was waiting for, when something else came.
import { type ContentState, TEXT } from "../../dtd/automaton.js";

const MOST_LISTED = 8;

/** "a, b or c", cut short if it is long. */
export function alternatives(words: readonly string[]): string {
  if (words.length > MOST_LISTED + 1) {
    return `${words.slice(0, MOST_LISTED).join(", ")} or one of ${words.length - MOST_LISTED} more`;
  }
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** "expected `<a>`, text or the end". `fits` leaves out the names that something besides the model forbids. */
export function expectation(state: ContentState, fits: (key: string) => boolean = () => true): string {
  const keys = state.expected.filter(fits);
  // A long list is cut, so what cannot be done without goes first.
  const ordered =
    keys.length > MOST_LISTED && state.required !== null ? new Set([state.required, ...keys]) : keys;
  const words = [...ordered].map((key) => (key === TEXT ? "text" : `\`<${key}>\``));
  if (words.length === 0) return "expected nothing more";
  return `expected ${alternatives(state.canEnd && words.length <= MOST_LISTED ? [...words, "its end"] : words)}`;
}

/** A search for a later place in a model gives up after this many states, as an `&` group has too many. */
const MOST_VISITED = 64;
const skips = new WeakMap<ContentState, Map<string, ContentState | null>>();

/**
 * The state after `key`, a name that the model mentions, if the fewest missing children are supposed before
 * it. With that, one missing child is one fault, and not one for each of its later siblings.
 */
export function skipTo(state: ContentState, key: string): ContentState | null {
  const known = skips.get(state) ?? new Map<string, ContentState | null>();
  skips.set(state, known);
  if (!known.has(key)) known.set(key, search(state, key));
  return known.get(key) ?? null;
}

function search(from: ContentState, key: string): ContentState | null {
  const reached = new Set([from]);
  for (const state of reached) {
    const found = state.next(key);
    if (found !== null) return found;
    for (const name of state.expected) if (reached.size < MOST_VISITED) reached.add(state.next(name) ?? from);
  }
  return null;
}
