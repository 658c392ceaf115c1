import { HTMLDocument, type MarkupElement } from "../document/index.js";
import type { ParserOptions } from "../parser/index.js";
import type { Inputs } from "./files/inputs.js";
import type { Session, Source } from "./session.js";

/**
 * Runs `work` on the matches in each file, which may be none. As with grep, the exit code is 1 only if no
 * file has a match.
 */
export async function eachSelection(
  session: Session,
  inputs: Inputs,
  options: ParserOptions,
  selector: string,
  work: (matches: MarkupElement[], document: HTMLDocument, source: Source) => Promise<void>,
): Promise<void> {
  // A bad selector is reported once, before any input is read.
  HTMLDocument.parse("").querySelectorAll(selector);
  let matched = false;
  await session.eachDocument(inputs, options, async (document, source) => {
    const matches = document.querySelectorAll(selector);
    if (matches.length > 0) matched = true;
    else if (!source.oneOfMany) session.terminal.say(`${source.name}: nothing matches ${selector}`);
    await work(matches, document, source);
  });
  if (matched) return;
  if (inputs.many && inputs.paths.length > 0) session.terminal.say(`nothing matches ${selector}`);
  session.noteFindings();
}
