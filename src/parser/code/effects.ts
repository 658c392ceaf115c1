// What code does to the blocks of a template, such as its conditions and loops.

import type { CodeKind } from "../grammar/code-kind.js";
import { withoutHidden } from "./extent.js";

/**
 * A row of `(` for each block that is opened, `|` for a new branch and `)` for a block that is closed. What is
 * opened and closed again leaves no trace, so code that stands on its own has the effect `""`.
 */
export type Effect = string;

/** A piece of template code. */
export interface Code {
  readonly kind: CodeKind;
  readonly start: number;
  readonly end: number;
  /** What stands between the delimiters. */
  readonly inner: string;
}

/** The effect of one piece of code after another. */
export function combine(first: Effect, second: Effect): Effect {
  let effect = first;
  for (const step of second) {
    if (step === "(" || !effect.endsWith("(")) effect += step;
    else if (step === ")") effect = effect.slice(0, -1);
  }
  return effect;
}

/** The effect of a piece of code. Blocks that are paired by name count only given the code that opens them. */
export function effectOf(code: Code, openers?: ReadonlySet<string>): Effect {
  const { kind } = code;
  let steps = "";
  for (const { groups } of wordsOf(code).matchAll(kind.blockWords)) {
    steps += groups?.continues !== undefined ? "|" : groups?.closes !== undefined ? ")" : "(";
  }
  if (steps !== "" || openers === undefined) return combine("", steps);
  return nameIn(code, "closing") !== undefined ? ")" : openers.has(code.inner) ? "(" : "";
}

/** The name of the block that this code would open or close under the rule `code-pairs`. */
export function nameIn(code: Code, role: "opening" | "closing"): string | undefined {
  return code.kind.pairs[role === "opening" ? 0 : 1]?.exec(wordsOf(code))?.[1];
}

/**
 * The code without its strings and comments, and without what stands in a pair of round brackets. Each run of white
 * space is one space or one line end, since a pattern with `\s*` would go over a long run again from each place in it.
 */
function wordsOf({ kind, inner }: Code): string {
  const parts = [""];
  for (const piece of withoutHidden(kind, inner).split(/([()])/)) {
    if (piece === "(") parts.push("");
    else if (piece === ")" && parts.length > 1) {
      parts.pop();
      parts[parts.length - 1] += "()";
    } else parts[parts.length - 1] += piece;
  }
  return parts.join("(").replace(/\s{2,}/g, (run) => (run.includes("\n") ? "\n" : " "));
}
