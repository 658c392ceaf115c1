import { commit, throughGate } from "../gate/gate.js";
import type { Plan } from "../gate/plan.js";
import type { History } from "../state/history.js";
import type { Operation } from "../state/journal.js";
import type { Tree } from "../state/tree.js";
import { Editor } from "./editor.js";
import { InsideEntity, writingOut } from "./entities.js";
import { Stencils } from "./stencil.js";

/** Runs the edits of one document. */
export class EditRunner {
  readonly #stencils = new Stencils();
  readonly #tree: Tree;
  readonly #history: History;

  constructor(tree: Tree, history: History) {
    this.#tree = tree;
    this.#history = history;
  }

  /** Runs an edit as one step of history. `range` is what a "change" event is to report. */
  run<Result>(work: (editor: Editor) => Result, range?: readonly [offset: number, length: number]): Result {
    const history = this.#history;
    const attempt = (operations: readonly Operation[]): Result =>
      throughGate(this.#tree, operations, () => work(this.newEditor()));
    if (!this.#tree.syntax.hasMarkupEntities) return history.edit(attempt, range);
    return history.transaction(() => {
      for (;;) {
        try {
          return history.edit(attempt, range);
        } catch (error) {
          if (!(error instanceof InsideEntity)) throw error;
          history.edit(() => commit(this.newEditor(), writingOut(this.#tree, error)));
        }
      }
    });
  }

  /** Runs one plan as one step of history. */
  commit(plan: Plan): void {
    this.run((editor) => commit(editor, plan));
  }

  newEditor(): Editor {
    return new Editor(this.#tree, this.#history, this.#stencils);
  }
}
