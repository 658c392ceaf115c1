import { endOfProlog } from "./claims.js";

/** A text this long may be only the beginning of its file, and so may end with elements open. */
const MAY_BE_CUT = 16_384;

const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<(\/?)([^\s<>/!?]+)(?:\s+[^\s<>=/]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(\/?)>|</gs;

export interface Shape {
  /** The name of the first tag, or `""`. */
  readonly root: string;
  /** Whether its tags nest as XML's must, in one root and with every value in quotes. */
  readonly nests: boolean;
  readonly names: ReadonlySet<string>;
  /** The names of the tags that end in `/>`. */
  readonly selfClosed: ReadonlySet<string>;
}

/** A quick look at a text's tags, to tell whether it can be XML. */
export function shapeOf(text: string): Shape {
  const body = text.slice(endOfProlog(text));
  const root = /^<([^\s<>/!?]+)/.exec(body)?.[1] ?? "";
  const isCut = text.length >= MAY_BE_CUT;
  const open: string[] = [];
  const names = new Set<string>();
  const selfClosed = new Set<string>();
  let nests = root !== "";
  for (const { 0: markup, 1: slash, 2: name, 3: closed, index } of nests ? body.matchAll(MARKUP) : []) {
    if (markup === "<") nests = isCut && !body.includes("<", index + 1);
    else if (name === undefined) continue;
    else if (slash !== "") nests = open.pop() === name;
    else {
      nests = open.length > 0 || index === 0;
      names.add(name);
      if (closed === "") open.push(name);
      else selfClosed.add(name);
    }
    if (!nests) break;
  }
  nests &&= isCut || (open.length === 0 && body.trimEnd().endsWith(">"));
  return { root, nests, names, selfClosed };
}
