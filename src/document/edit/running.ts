import type { History } from "../state/history.js";
import type { Tree } from "../state/tree.js";
import { Editor } from "./editor.js";
import { InsideEntity, writeOutEntity } from "./entities.js";

/** Runs an edit as one step of history. `range` is what a "change" event is to report. */
export function runEdit<Result>(
  tree: Tree,
  history: History,
  work: (editor: Editor) => Result,
  range?: readonly [offset: number, length: number],
): Result {
  const run = (): Result => history.edit(() => work(new Editor(tree, history)), range);
  if (!tree.syntax.hasMarkupEntities) return run();
  return history.transaction(() => {
    for (;;) {
      try {
        return run();
      } catch (error) {
        if (!(error instanceof InsideEntity)) throw error;
        history.edit(() => writeOutEntity(new Editor(tree, history), error));
      }
    }
  });
}
