// Most readers of XML give up at the first fault, so an edit must not add one.
import type { Diagnostic } from "../../parser/internal.js";
import { Flag, has } from "../source/token.js";
import type { Tree } from "../state/tree.js";
import type { Trial } from "./trial.js";

/** The codes of faults that well-formed XML can have. A missing root is one, so that it can be replaced. */
const TOLERATED =
  /^(?:missing-content|undeclared-element|invalid-d|unresolved-|unsupported-|undecodable-)|encoding$/;

/** Why a trial's XML is not well-formed, or null if it is, or if its faults may be those of the input. */
export function wellFormednessFault({ faults, proposed }: Trial, tree: Tree): string | null {
  if (tree.syntax.tokenizer !== "xml") return null;
  const counts = ({ code }: Diagnostic): boolean =>
    !TOLERATED.test(code) && (code !== "misplaced-content" || tree.grammar.takesAnyElement);
  const found = faults.filter(counts);
  if (found.length === 0) return null;
  let fault: Diagnostic | undefined = found[0];
  if (tree.document.diagnostics.some(counts)) {
    let offset = 0;
    const written = proposed.flatMap((token) => {
      const start = offset;
      offset += token.passage.text.length;
      return has(token, Flag.Parsed) ? [] : [{ start, end: offset }];
    });
    // New text may keep the spelling of the old around it.
    const isNew = ({ code, start }: Diagnostic): boolean =>
      !/^(?:unclosed-element|un(?:escaped-character|declared-entity))$/.test(code) &&
      written.some((range) => range.start <= start && start < range.end);
    fault = found.find(isNew);
  }
  return fault
    ? `the XML would not be well-formed: ${fault.message.replace(/ (?:at|from) \d+:\d+/g, "")}`
    : null;
}
