import { UsageError } from "../../errors.js";
import { encodingNamed, isBuilt, kindOf } from "../../parser/internal.js";
import type { Content, ContentOptions } from "../interface.js";

/** Content that a handler has given. "built" is markup from the builder, which knows of no template's code. */
export interface Insertion {
  readonly form: "text" | "html" | "built";
  readonly content: string | ContentStream;
}

export interface ContentStream {
  readonly reader: ReadableStreamDefaultReader<Uint8Array | string>;
  readonly encoding: string;
}

const RAW = Symbol.for("tagwright.raw");

export function isRaw(value: unknown): boolean {
  return isBuilt(value) && Reflect.get(value as object, RAW) === true;
}

/** Unlike `instanceof`, these also hold for the objects of another realm or of a library. */
export function isStream(value: unknown): value is ReadableStream<Uint8Array | string> {
  return typeof (value as ReadableStream | null)?.getReader === "function";
}

export function isResponse(value: unknown): value is Response {
  return typeof (value as Response | null)?.headers?.get === "function" && "status" in (value as Response);
}

/** The encoding that a response's `Content-Type` names, if it is a known one. */
export function encodingOf({ headers }: Response): string | undefined {
  const label = /;\s*charset\s*=\s*"?([^\s";,]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  return encodingNamed(label ?? "") ?? undefined;
}

export function readerOf(stream: ReadableStream<Uint8Array | string>): ContentStream["reader"] {
  if (stream.locked) throw new UsageError("invalid-input", "the stream has been read, or is being read");
  return stream.getReader();
}

export function bodyOf(response: Response): ReadableStream<Uint8Array> | null {
  if (response.bodyUsed) throw new UsageError("invalid-input", "the body of the response has been read");
  return response.body;
}

/** `streams` gains any stream that is opened, so that it can be cancelled if it is never written. */
export function insertionOf(
  given: Content,
  options: ContentOptions | undefined,
  streams: Set<ContentStream>,
): Insertion {
  const form = options?.html ? "html" : "text";
  if (typeof given === "string") return { form, content: given };
  if (isBuilt(given)) return { form: isRaw(given) ? "html" : "built", content: String(given) };
  if (!isStream(given) && !isResponse(given)) return { form, content: textOf(given, "the content") };
  const body = isStream(given) ? given : bodyOf(given);
  if (body === null) return { form, content: "" };
  const encoding = isResponse(given) ? encodingOf(given) : undefined;
  const content = { reader: readerOf(body), encoding: encoding ?? "utf-8" };
  streams.add(content);
  return { form, content };
}

/** A string, or what obviously stands for one. `undefined` or a promise is a mistake that should not reach a page. */
export function textOf(value: unknown, what: string): string {
  if (typeof value === "string") return value;
  if (["number", "bigint", "boolean"].includes(typeof value) || value instanceof URL) return String(value);
  throw new UsageError("invalid-argument", `${what} must be a string, not ${kindOf(value)}`);
}
