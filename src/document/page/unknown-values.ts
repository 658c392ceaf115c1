// Some values depend on the browser or on layout. Only whoever reads such a value is refused, so that one
// `<input type=color value=Canvas>` does not take all of `doc.forms` with it.

import { UsageError } from "../../errors.js";

export function unknownValue(reason: string): UsageError {
  return new UsageError(
    "unknown-value",
    `${reason}; read what is written from the control's element instead`,
  );
}

/** Sets a property to what `read` gives now. If that is refused, reading the property throws the refusal. */
export function withValue<Owner, Key extends keyof Owner>(
  owner: Owner,
  key: Key,
  read: () => Owner[Key],
): Owner {
  try {
    owner[key] = read();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    Object.defineProperty(owner, key, {
      get() {
        throw error;
      },
    });
  }
  return owner;
}
