/**
 * Node's console calls this method. Without it, logging one node would print the whole document's insides.
 */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

const LONGEST = 80;

export function abridged(text: string): string {
  return JSON.stringify(text.slice(0, LONGEST)) + (text.length > LONGEST ? "…" : "");
}
