import { UsageError } from "../../errors.js";

/** Markup, as text or as bytes whose encoding is still to be found. */
export type Input = string | Uint8Array;

/** Returns `input`, or throws if it is neither text nor bytes. */
export function checkInput(input: unknown): Input {
  if (typeof input === "string" || isBytes(input)) return input;
  throw new UsageError("invalid-input", `the input must be a string or a Uint8Array, not ${kindOf(input)}`);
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
