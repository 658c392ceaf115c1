import { UsageError } from "../../errors.js";
import { isBuilt, kindOf } from "../../parser/internal.js";

/** What `tagwright/build` makes. */
export interface BuiltMarkup {
  toString(): string;
}

/** Markup to insert: a string of it, or what the builder made. */
export type MarkupInput = string | BuiltMarkup;

export function markupOf(input: MarkupInput): string {
  if (typeof input === "string") return input;
  if (isBuilt(input)) return String(input);
  throw invalid("the markup", "a string or built markup", input);
}

export function checkString(value: unknown, what: string): string {
  if (typeof value !== "string") throw invalid(what, "a string", value);
  return value;
}

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== "function") throw invalid(what, "a function", value);
}

/** Checks that `length` characters at `offset` lie within `total`. */
export function checkRange(offset: number, length: number, total: number): void {
  if (!Number.isInteger(offset)) throw invalid("the offset", "a whole number", offset);
  if (!Number.isInteger(length)) throw invalid("the length", "a whole number", length);
  if (offset >= 0 && length >= 0 && offset + length <= total) return;
  const what = length === 0 ? `offset ${offset}` : `the range of length ${length} at offset ${offset}`;
  throw new UsageError("offset-out-of-range", `${what} is outside the text, whose length is ${total}`);
}

export function invalid(what: string, expected: string, value: unknown): UsageError {
  return new UsageError("invalid-argument", `${what} must be ${expected}, not ${kindOf(value)}`);
}
