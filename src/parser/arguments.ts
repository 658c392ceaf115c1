import { DTD } from "../dtd/dtd.js";
import { UsageError } from "../errors.js";
import type { ParserCallback } from "./callback.js";
import { encodingOption } from "./decoding/encodings.js";
import { kindOf } from "./input.js";
import type { Context, ParserOptions } from "./options.js";

export function checkCallback(callback: ParserCallback): void {
  if (typeof callback !== "object" || callback === null) {
    throw new UsageError(
      "invalid-callback",
      `the callback must be an object with methods such as handleStartTag, not ${kindOf(callback)}`,
    );
  }
}

/** Checks the types of the options. The DTD's name and the limits are checked where they are resolved. */
export function checkOptions(options: ParserOptions): void {
  if (typeof options !== "object" || options === null) refuse("the options", "an object", options);
  const { dtd, context, whitespace, limits } = options;
  if (typeof dtd !== "string" && typeof dtd !== "function" && dtd !== undefined && !(dtd instanceof DTD)) {
    refuse("dtd", "a DTD or the name of one", dtd);
  }
  for (const name of ["fragment", "scripting", "strict"] as const) {
    const value = options[name];
    if (value !== undefined && typeof value !== "boolean") refuse(name, "true or false", value);
  }
  for (const name of ["encoding", "defaultEncoding"] as const) {
    const value = options[name];
    if (value === undefined) continue;
    if (typeof value !== "string") refuse(name, "the name of an encoding", value);
    encodingOption(name, value);
  }
  if (whitespace !== undefined && whitespace !== "preserve" && whitespace !== "collapse") {
    refuse("whitespace", '"preserve" or "collapse"', whitespace);
  }
  if (context !== undefined && !isContext(context)) {
    refuse("context", "an element's name or { name, namespace }", context);
  }
  if (limits !== undefined && (typeof limits !== "object" || limits === null)) {
    refuse("limits", "an object", limits);
  }
}

function isContext(context: Context): boolean {
  const name = typeof context === "string" ? context : context?.name;
  return typeof name === "string" && name !== "";
}

function refuse(name: string, expected: string, value: unknown): never {
  throw new UsageError("invalid-option", `${name} must be ${expected}, not ${kindOf(value)}`);
}
