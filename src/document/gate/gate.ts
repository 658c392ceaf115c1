// Every change of a document is a plan that `commit` makes, inside a call that `throughGate` runs. Each condition that
// they ask for is a module of this folder. If one throws, the history takes the whole call back.

import type { Editor } from "../edit/editor.js";
import { checkSize } from "../reading/token-writer.js";
import { check } from "../reparse/check.js";
import type { Terms } from "../reparse/terms.js";
import { wellFormednessFault } from "../reparse/well-formed.js";
import { premisesOf } from "../reparse/window.js";
import type { Operation } from "../state/journal.js";
import type { Tree } from "../state/tree.js";
import { effectOfTokens } from "../template/code.js";
import { unreadCodeOf } from "../template/unread.js";
import { checkBlocks, checkCodeKept } from "./blocks.js";
import { chainsNear, checkChains } from "./chains.js";
import { changesIn } from "./changes.js";
import { codeFault } from "./code.js";
import { checkDirectivesKept } from "./directives.js";
import { requireSure, requireSureTags } from "./edges.js";
import { checkNamespaces } from "./namespaces.js";
import { refusalOf } from "./other-code.js";
import type { Plan } from "./plan.js";
import { isHidden, openAfterChanges, scriptingFault } from "./scripting.js";
import { checkSurvival } from "./survival.js";

/** Runs one call, which may commit several plans, as a move does. These conditions are on what they add up to. */
export function throughGate<Result>(
  tree: Tree,
  operations: readonly Operation[],
  work: () => Result,
): Result {
  const code = unreadCodeOf(tree);
  const before = code === null ? "" : tree.source.toString();
  const result = work();
  checkDirectivesKept(operations);
  checkNamespaces(tree, operations);
  const objection = code?.changeBetween(before, tree.source.toString());
  if (objection) throw refusalOf(objection, before);
  return result;
}

/** Makes a plan, compares what it did with what it stated, and parses the changed source again. */
export function commit(editor: Editor, plan: Plan): void {
  const { tree, history } = editor;
  const { meaning, target } = plan;
  const { language } = tree.grammar;
  const { operations } = history;
  const first = operations.length;
  if (target !== undefined) requireSure(target.node, target.part);
  // Which code opens a block is learnt from the source while that is still whole.
  if (language !== null) effectOfTokens([], tree);
  const chains = language?.follows.length && meaning !== "probe" ? chainsNear(tree, plan) : null;
  const premises = plan.readsBack ? null : premisesOf(tree);
  const belongs = premises && target ? isHidden(target) : null;
  tree.unchecked.take();

  plan.make(editor);

  const changes = changesIn(operations, first, tree.source);
  checkSurvival(changes, plan.takes);
  checkSize(tree.source.length, tree);
  if (language !== null && meaning !== "cleanup") checkBlocks(tree, changes);
  if (language !== null && plan.keepsCode) checkCodeKept(tree, changes);
  if (premises === null) return void history.flush(plan.expected);

  const touched = new Set(
    changes.flatMap(({ old, added }) => [...old, ...added].flatMap(({ owner }) => owner ?? [])),
  );
  const reviewed = editor.reviewTagsOf(touched);
  if (meaning !== "probe") editor.dropMarkers();
  history.flush(plan.expected);
  const edited = tree.unchecked.take();
  if (edited === null) return;
  const fresh = new Set(plan.brings);
  const nearNoscript = tree.repairs.hasNoscript ? changesIn(operations, first, tree.source) : [];
  const scripted = { belongs, openBefore: openAfterChanges(tree, nearNoscript) };
  const objectionTo: Terms["objectionTo"] = (trial, site) =>
    meaning === "cleanup"
      ? null
      : ((language && codeFault(trial, site, language)) ??
        wellFormednessFault(trial, tree) ??
        scriptingFault(tree, trial, site, plan, scripted));
  const supplied = check(tree, edited, { meaning, ...plan.leeway, fresh, reviewed, premises, objectionTo });
  tree.suppliedTags.note(touched, supplied);
  if (meaning === "probe" || meaning === "cleanup") return;
  requireSureTags(supplied, fresh);
  if (chains !== null) checkChains(tree, chains, changes);
}
