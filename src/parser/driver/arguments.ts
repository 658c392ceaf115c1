import { DTD } from "../../dtd/dtd.js";
import { UsageError } from "../../errors.js";
import { encodingOption } from "../decoding/encodings.js";
import { isAuto } from "../detection/choice.js";
import { kindOf } from "../input/input.js";
import { checkOptionNames } from "../input/option-names.js";
import type { Context, ParserOptions } from "../input/options.js";
import type { ParserCallback } from "../output/callback.js";

const METHODS: ReadonlySet<string> = new Set<keyof ParserCallback>([
  ...([
    "handleStartTag",
    "handleEndTag",
    "handleSimpleTag",
    "handleText",
    "handleComment",
    "handleDoctype",
  ] as const),
  ...([
    "handleProcessingInstruction",
    "handleTitle",
    "handleError",
    "handleMove",
    "handleSourceRange",
  ] as const),
  ...(["handleEndOfLineString", "flush"] as const),
]);

export function checkCallback(callback: ParserCallback): void {
  if (typeof callback !== "object" || callback === null) {
    throw new UsageError(
      "invalid-callback",
      `the callback must be an object with methods such as handleStartTag, not ${kindOf(callback)}`,
    );
  }
  for (const name in callback) {
    const method: unknown = callback[name as keyof ParserCallback];
    if (method !== undefined && method !== null && typeof method !== "function" && METHODS.has(name)) {
      throw new UsageError("invalid-callback", `${name} must be a function, not ${kindOf(method)}`);
    }
  }
}

/** Checks the types of the options. The DTD's name and the limits are checked where they are resolved. */
export function checkOptions(options: ParserOptions): void {
  if (typeof options !== "object" || options === null) refuseOption("the options", "an object", options);
  checkOptionNames(options);
  const { dtd, resolve, context, whitespace, limits } = options;
  if (typeof dtd !== "string" && dtd !== undefined && !(dtd instanceof DTD)) {
    refuseOption("dtd", "a DTD or the name of one", dtd);
  }
  if (isAuto(options) && typeof (options.fileName ?? "") !== "string") {
    refuseOption("fileName", "a string", options.fileName);
  }
  if (resolve !== undefined && typeof resolve !== "function") refuseOption("resolve", "a function", resolve);
  for (const name of ["dtdFromDoctype", "fragment", "scripting", "strict"] as const) {
    const value = options[name];
    if (value !== undefined && typeof value !== "boolean") refuseOption(name, "true or false", value);
  }
  for (const name of ["encoding", "defaultEncoding"] as const) {
    const value = options[name];
    if (value === undefined) continue;
    if (typeof value !== "string") refuseOption(name, "the name of an encoding", value);
    encodingOption(name, value);
  }
  if (whitespace !== undefined && whitespace !== "preserve" && whitespace !== "collapse") {
    refuseOption("whitespace", '"preserve" or "collapse"', whitespace);
  }
  if (context !== undefined && !isContext(context)) {
    refuseOption("context", "an element's name or { name, namespace }", context);
  }
  if (limits !== undefined && (typeof limits !== "object" || limits === null)) {
    refuseOption("limits", "an object", limits);
  }
}

function isContext(context: Context): boolean {
  const name = typeof context === "string" ? context : context?.name;
  return typeof name === "string" && name !== "";
}

export function refuseOption(name: string, expected: string, value: unknown): never {
  throw new UsageError("invalid-option", `${name} must be ${expected}, not ${kindOf(value)}`);
}
