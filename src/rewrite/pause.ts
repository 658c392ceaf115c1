/** Why the rewriting cannot go on yet: it waits for a promise, or with null for more input. */
export type Pause = PromiseLike<unknown> | null;

/**
 * Work that may pause. It is a plain generator and no async function, so that one implementation serves strings,
 * which are rewritten at once, and streams.
 */
export type Work<Result = void> = Generator<Pause, Result, void>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

export function* awaited<Value>(promise: Promise<Value>): Work<Value> {
  const results: Value[] = [];
  yield promise.then((value) => results.push(value));
  return results[0];
}
