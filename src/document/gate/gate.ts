// What every edit must meet, whichever door it came through. Each condition is a module of this folder.

import type { MarkupElement } from "../elements/element.js";
import type { Operation } from "../state/journal.js";
import type { Tree } from "../state/tree.js";
import { unreadCodeOf } from "../template/unread.js";
import { checkDirectivesKept } from "./directives.js";
import { checkNamespaces } from "./namespaces.js";
import { checkEndNotGuessed } from "./open-slashes.js";
import { checkCutsNoUnreadCode, refusalOf } from "./other-code.js";

/** Runs an edit, and throws unless its result meets every condition. The caller then takes it back. */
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

/** Refuses an edit that needs the end of an element, unless everyone who reads the file finds it at one place. */
export function checkEndIsSure(element: MarkupElement): void {
  checkEndNotGuessed(element);
  checkCutsNoUnreadCode(element);
}
