import assert from "node:assert/strict";

/** Checks a value, and that the expected one has its type. */
export function same<Value>(actual: Value, expected: NoInfer<Value>): void {
  assert.deepEqual(actual, expected);
}

export function found<Value>(value: Value | null | undefined): Value {
  assert.ok(value !== null && value !== undefined);
  return value;
}

export function thrown<Kind>(kind: { prototype: Kind }, call: () => unknown): Kind {
  try {
    call();
  } catch (error) {
    assert.ok(Object.prototype.isPrototypeOf.call(kind.prototype, error as object), String(error));
    return error as Kind;
  }
  assert.fail("nothing was thrown");
}
