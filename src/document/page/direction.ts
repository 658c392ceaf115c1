// https://html.spec.whatwg.org/multipage/dom.html#the-directionality

import type { MarkupElement } from "../elements/element.js";
import { htmlNameOf, keywordOf } from "../model/html.js";
import type { Memory, Test } from "../model/memory.js";
import { untilEdited } from "../model/snapshot.js";
import { parentElement, traverse } from "../model/traversal.js";
import { isControl, ownValue, typeOf } from "./controls.js";

type Direction = "ltr" | "rtl";

// Regular expressions cannot ask for a character's direction, so letters and the marks of direction stand
// for the strong characters, and the blocks that Unicode keeps for such scripts for those that run leftwards.
const STRONG = /[\p{L}\u200e\u200f\u061c]/u;
const LEFTWARDS = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufeff\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Whether it is a control whose value is text with a direction. */
export function hasDirectedValue(element: MarkupElement): boolean {
  const types = /^(?:textarea|hidden|text|search|tel|url|email|password|submit|reset|button)$/;
  return isControl(element) && element.name !== "button" && types.test(typeOf(element));
}

function ownDirection(element: MarkupElement): Direction | "auto" | null {
  const name = htmlNameOf(element);
  if (name === "") return null;
  const dir = keywordOf(element, "dir");
  if (dir === "ltr" || dir === "rtl" || dir === "auto") return dir;
  if (name === "input" && typeOf(element) === "tel") return "ltr";
  return name === "bdi" ? "auto" : null;
}

const setsDirection: Test = (element) => ownDirection(element) !== null;

const foundDirections = untilEdited(() => new Map<MarkupElement, Direction>());

export function directionOf(element: MarkupElement, memory: Memory): Direction {
  const source = memory.nearest(element, parentElement, setsDirection);
  if (source === null) return "ltr";
  const own = ownDirection(source) ?? "ltr";
  if (own !== "auto") return own;
  const known = foundDirections(source.document);
  const direction = known.get(source) ?? (LEFTWARDS.test(firstStrongIn(source)) ? "rtl" : "ltr");
  known.set(source, direction);
  return direction;
}

function firstStrongIn(root: MarkupElement): string {
  if (hasDirectedValue(root)) return STRONG.exec(ownValue(root, typeOf(root)))?.[0] ?? "";
  let found = "";
  traverse(root, {
    enter(node) {
      if (node.type === "text") found ||= STRONG.exec(node.text)?.[0] ?? "";
      if (found !== "" || node.type !== "element" || node.kind.inert) return false;
      return node === root || (ownDirection(node) === null && !/^(?:script|style|textarea)$/.test(node.name));
    },
    leave() {},
  });
  return found;
}
