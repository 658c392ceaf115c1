import { UsageError } from "../errors.js";
import {
  checkInput,
  checkOptions,
  checkStillDeclared,
  concatenate,
  givenDTD,
  type Input,
  isAuto,
  kindOf,
  misread,
  misreadingOf,
  refuseOption,
  resolveLimits,
} from "../parser/internal.js";
import { bodyOf, encodingOf, isResponse, isStream } from "./handlers/content.js";
import { encodingOfWhole } from "./input/decoding.js";
import type {
  Built,
  DocumentHandlers,
  ElementHandlers,
  RewriterOptions,
  WebResponse,
  WebStream,
} from "./interface.js";
import { checkSelector, Rules } from "./matching/rules.js";
import { Rewriting } from "./rewriting.js";
import { rewriteStream, withBody, xmlGrammarOf } from "./streams.js";

/** Changes markup as it passes, in flat memory. One rewriter can transform any number of inputs, also at once. */
export class HTMLRewriter {
  readonly #options: RewriterOptions;
  #rules: Rules;

  constructor(options: RewriterOptions = {}) {
    checkOptions(options);
    givenDTD(options);
    resolveLimits(options.limits);
    const { namespaces = {}, ...rest } = options;
    this.#options = rest;
    this.#rules = new Rules(prefixesOf(namespaces));
  }

  /** Adds handlers for the elements that match a selector. One that depends on what follows a tag is refused. */
  on(selector: string, handlers: ElementHandlers): this {
    if (typeof selector !== "string") {
      throw new UsageError("invalid-selector", `the selector must be a string, not ${kindOf(selector)}`);
    }
    checkSelector(selector);
    const { prefixes, elements, documents } = this.#rules;
    const rule = { selector, handlers: bound(handlers, ["element", "text", "comments"]) };
    this.#rules = new Rules(prefixes, [...elements, rule], documents);
    return this;
  }

  /** Adds handlers for the whole input. They are called after those of elements. */
  onDocument(handlers: DocumentHandlers): this {
    const { prefixes, elements, documents } = this.#rules;
    const added = bound(handlers, ["doctype", "text", "comments", "end"]);
    this.#rules = new Rules(prefixes, elements, [...documents, added]);
    return this;
  }

  /** Gives the same kind of thing as it is given. Only on a response or a stream may handlers be async. */
  transform(input: WebResponse): WebResponse;
  transform<Stream extends WebStream>(input: Stream): Stream;
  transform(input: string | Built): string;
  transform(input: Uint8Array): Uint8Array;
  transform(
    input: Response | ReadableStream<Input> | Input | Built,
  ): Response | ReadableStream<Input> | Input {
    if (isStream(input)) return rewriteStream(this.begin(), input);
    if (isResponse(input)) {
      const body = bodyOf(input);
      const encoding = this.#options.encoding ?? encodingOf(input);
      const { dtd: given } = this.#options;
      const dtd = given === undefined || isAuto(this.#options) ? (xmlGrammarOf(input) ?? given) : given;
      return body === null ? input : withBody(input, rewriteStream(this.begin({ encoding, dtd }), body));
    }
    const whole = checkInput(input);
    return typeof whole === "string" ? this.begin().all(whole).join("") : this.#transformBytes(whole);
  }

  /** @internal Starts on one input. The command passes over the content of a `template`, as a document does. */
  begin(options: RewriterOptions = {}, entersTemplates = true): Rewriting {
    return new Rewriting(this.#rules, { ...this.#options, ...options }, entersTemplates);
  }

  #transformBytes(bytes: Uint8Array): Uint8Array {
    const options = this.#options;
    const encoding = encodingOfWhole(bytes, options);
    const chunks = this.begin({ encoding }).all(bytes) as Uint8Array[];
    const output = chunks.length === 1 ? chunks[0] : concatenate(chunks);
    if (encoding === "utf-8") checkStillDeclared(bytes, output, options);
    // The beginning usually tells, which saves decoding all of it.
    if (encoding === undefined || encodingOfWhole(output, options) === encoding) return output;
    const readAs = misreadingOf(output, encoding, options);
    if (readAs !== null) throw misread(encoding, readAs);
    return output;
  }
}

function prefixesOf(namespaces: Readonly<Record<string, string>>): Map<string, string> {
  const isRecord = typeof namespaces === "object" && namespaces !== null && !(Symbol.iterator in namespaces);
  if (!isRecord || Object.values(namespaces).some((namespace) => typeof namespace !== "string"))
    refuseOption("namespaces", "an object that gives each prefix its URI", namespaces);
  return new Map(Object.entries(namespaces));
}

/** The methods as they are now. An object may later keep its own data under such a name, as in `this.text`. */
function bound<Handlers extends object>(
  handlers: Handlers,
  names: readonly (keyof Handlers & string)[],
): Handlers {
  if (typeof handlers !== "object" || handlers === null) {
    const message = `the handlers must be an object with some of ${names.join(", ")}, not ${kindOf(handlers)}`;
    throw new UsageError("invalid-callback", message);
  }
  const methods = names.map((name) => {
    const handler: unknown = handlers[name] ?? undefined;
    if (handler !== undefined && typeof handler !== "function") {
      throw new UsageError("invalid-callback", `${name} must be a function, not ${kindOf(handler)}`);
    }
    return [name, handler?.bind(handlers)];
  });
  return Object.fromEntries(methods);
}
