import { namesIn } from "./automaton.js";
import type { ElementDeclaration } from "./declarations.js";

/**
 * The root of a DTD that names none: of the elements that no other can hold, the one from which most can be
 * reached, and of equals the first. A first element with ANY content counts as reaching them all.
 */
export function inferRoot(elements: readonly ElementDeclaration[]): string | undefined {
  const children = new Map(
    elements.map((element) => [element.name, [...namesIn(element), ...element.inclusions]]),
  );
  const held = new Set([...children].flatMap(([name, names]) => names.filter((child) => child !== name)));
  const free = elements.filter(({ name }) => !held.has(name));
  if (free.length > 0 && free[0] === elements[0] && free[0].content === "ANY") return free[0].name;

  // Elements in a cycle all hold one another, so they are candidates too.
  const outdone = new Set<string>();
  let root: string | undefined;
  let most = 0;
  for (const { name } of [...free, ...elements]) {
    if (outdone.has(name)) continue;
    const reached = new Set([name]);
    for (const parent of reached) {
      outdone.add(parent);
      for (const child of children.get(parent) ?? []) if (children.has(child)) reached.add(child);
    }
    if (reached.size > most) [root, most] = [name, reached.size];
  }
  return root;
}
