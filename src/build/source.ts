/**
 * Markup as the builder holds it. Nearly always that is a finished string, which the engine joins without
 * copying. Only around a `lazy()` part is it a pair of sources, or the function that yields more of them.
 */
export type Source = string | readonly [Source, Source] | (() => Iterable<Source>);

export function join(first: Source, second: Source): Source {
  return typeof first === "string" && typeof second === "string" ? first + second : [first, second];
}

/** The strings of `source` in order, running each lazy part only when it is reached. */
export function* piecesOf(source: Source): Generator<string, void> {
  const open: Iterator<Source>[] = [[source].values()];
  try {
    for (let top = open.at(-1); top; top = open.at(-1)) {
      const { done, value } = top.next();
      if (done) open.pop();
      else if (typeof value === "string") yield value;
      else open.push((typeof value === "function" ? value() : value)[Symbol.iterator]());
    }
  } finally {
    // A reader that stops early must still let the user's generators clean up.
    for (const iterator of open.reverse()) iterator.return?.();
  }
}

/** Content for an element whose first line break the parser drops, with one to spare if it needs it. */
export function keepLeadingNewline(content: Source): Source {
  return typeof content === "string" && !/^[\n\r]/.test(content) ? content : join("\n", content);
}
