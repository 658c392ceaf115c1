import { UsageError } from "../../errors.js";

/** Markup, as text or as bytes whose encoding is still to be found. */
export type Input = string | Uint8Array;

/** Input, or what `tagwright/build` makes. */
export type AnyInput = Input | { readonly [Symbol.toStringTag]: "Markup"; toString(): string };

const BUILT = Symbol.for("tagwright.markup");

/** Whether `tagwright/build` made this, in whichever copy of the package. */
export function isBuilt(value: unknown): boolean {
  return typeof value === "object" && value !== null && Reflect.get(value, BUILT) === true;
}

/** Gives `input` as text or bytes, or throws if it is something else. */
export function checkInput(input: unknown): Input {
  if (typeof input === "string" || isBytes(input)) return input;
  if (isBuilt(input)) return String(input);
  throw new UsageError(
    "invalid-input",
    `the input must be a string or a Uint8Array (or built markup), not ${kindOf(input)}`,
  );
}

/** Unlike `instanceof`, this also holds for bytes from another realm, such as a frame or a test sandbox. */
function isBytes(value: unknown): value is Uint8Array {
  return Object.prototype.toString.call(value) === "[object Uint8Array]";
}

/** Names a wrong argument in an error message. */
export function kindOf(value: unknown): string {
  if (typeof value === "string") return value.length > 40 ? "a string" : JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  const kind = value.constructor?.name || "Object";
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}
