import type { Element, Root } from "hast";
import { type DocumentOptions, HTMLDocument } from "../document/index.js";
import { invalid } from "../document/internal.js";
import { UsageError } from "../errors.js";
import { HAST, HAST_WITH_MARKUP } from "./hast.js";
import { Notes } from "./notes.js";
import { pageAround } from "./pages.js";
import { Session } from "./session.js";

/** The options of a document, and those of rehype-parse and rehype-stringify that still have a meaning. */
export interface RehypeOptions extends DocumentOptions {
  /** Reports the faults of the input as the file's messages. */
  readonly emitParseErrors?: boolean;
  /** With `"svg"`, a fragment is the content of an `svg`. */
  readonly space?: "html" | "svg";
  /** Writes the raw nodes that plug-ins add as markup. By default they are text. */
  readonly allowDangerousHtml?: boolean;
}

// The little that is used of unified and vfile, so that neither need be installed for these types.
interface File {
  readonly value: unknown;
  readonly path?: string | undefined;
  message(reason: string, options: object): unknown;
}

interface Processor {
  parser?: (text: string, file: File) => Root;
  compiler?: (tree: Root | Element, file: File) => string | Uint8Array;
  data(key: "settings"): object | undefined;
}

const SVG = { name: "svg", namespace: "http://www.w3.org/2000/svg" };

/** By file and by root, since a plug-in may return another root, and `stringify` may be called without the file. */
const sessions = new Notes<Session>();

/**
 * A unified plug-in that takes the place of both rehype-parse and rehype-stringify. The output is the input with only
 * the changes that the other plug-ins made. Bytes stay bytes, in their encoding.
 */
export function rehypeTagwright(this: unknown, options?: RehypeOptions | null): undefined {
  const processor = this as Processor;
  if (typeof processor?.data !== "function") {
    throw new UsageError(
      "invalid-argument",
      "rehypeTagwright is a plug-in; give it to the use method of a processor",
    );
  }
  if (typeof (options ?? {}) !== "object") throw invalid("the options", "an object", options);
  const { emitParseErrors, space, allowDangerousHtml, ...rest }: RehypeOptions = {
    ...processor.data("settings"),
    ...options,
  };

  processor.parser = (text, file) => {
    const context = space === "svg" && rest.fragment ? SVG : undefined;
    const input = ArrayBuffer.isView(file.value) ? (file.value as Uint8Array) : text;
    const document = HTMLDocument.parse(input, { fileName: file.path, context, history: false, ...rest });
    for (const { message, code, line, column, start } of emitParseErrors ? document.diagnostics : [])
      file.message(message, { place: { line, column, offset: start }, ruleId: code, source: "tagwright" });
    const session = new Session(document, allowDangerousHtml ? HAST_WITH_MARKUP : HAST);
    const root = session.root as Root;
    for (const key of [file, root, root.data as object]) sessions.set(key, session);
    return root;
  };

  processor.compiler = (tree, file) => {
    const session = sessions.get(tree) ?? sessions.get(file) ?? sessions.get(tree.data);
    if (session === undefined) {
      throw new UsageError(
        "foreign-node",
        "rehypeTagwright writes only what it has parsed; give stringify the file that parse had",
      );
    }
    // A plug-in may return one element as the whole tree.
    const root: Root = tree.type === "root" ? tree : { type: "root", children: [tree] };
    const page = pageAround(root, session);
    if (page !== null) return page;
    const { document } = session;
    const declared = charsetOf(document);
    session.apply(root);
    if (document.encoding === null) return document.toHTML();
    // The caller cannot ask for another encoding, so the bytes follow what a plug-in has declared.
    const encoding = charsetOf(document);
    // What a sanitizer leaves of a page is a part, to be put in another page that declares it.
    const isPart =
      document.encoding === "utf-8" &&
      encoding !== declared &&
      !/<(?:!doctype|html|head|body|meta)\b/i.test(document.toHTML());
    const bytes = isPart
      ? new TextEncoder().encode(document.toHTML())
      : document.toBytes(encoding === declared ? undefined : { encoding });
    giveText(file, bytes, document.toHTML());
    return bytes;
  };
}

/** vfile reads all bytes as UTF-8. This makes `String(file)` give the text of these, for as long as they are its value. */
function giveText(file: File, bytes: Uint8Array, text: string): void {
  const decode = Object.getPrototypeOf(file).toString;
  const value = (encoding?: string): string =>
    file.value === bytes && encoding === undefined ? text : decode.call(file, encoding);
  Reflect.defineProperty(file, "toString", { value, configurable: true, writable: true });
}

/** What a page that came as bytes declares with `<meta charset>`. */
function charsetOf(document: HTMLDocument): string | undefined {
  if (document.encoding === null || !document.tree.syntax.recoversLikeBrowser) return undefined;
  return document.querySelector("meta[charset]")?.getAttribute("charset")?.toLowerCase();
}
