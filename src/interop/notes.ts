/**
 * Values kept on objects that are not ours, under a key that no walk or copy sees. A `WeakMap` would do, but the engine
 * keeps its values through minor collections, which for a whole document doubles the cost of a short job.
 */
export class Notes<Value> {
  private readonly key = Symbol("tagwright");

  get(holder: object | undefined): Value | undefined {
    return holder === undefined ? undefined : Object.getOwnPropertyDescriptor(holder, this.key)?.value;
  }

  /** A frozen object takes no note. */
  set(holder: object, value: Value): void {
    Reflect.defineProperty(holder, this.key, { value, configurable: true });
  }
}
