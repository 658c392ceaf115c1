import { UsageError } from "../../errors.js";
import {
  ASCII,
  byteOrderMark,
  canEncode,
  concatenate,
  type Diagnostic,
  type DocumentParser,
  declaresUnknownEncoding,
  decodeBytes,
  encodePieces,
  encodeText,
  encodingOption,
  type Input,
  parse,
  type SourceCallback,
} from "../../parser/internal.js";
import { siblings } from "../model/cursor.js";
import type { Encoded } from "../source/bytes.js";
import type { History } from "../state/history.js";
import type { Tree } from "../state/tree.js";
import { BatchedCalls } from "./batched-calls.js";
import { Builder } from "./builder.js";

const TOKEN_THRESHOLD = 1000;
const NO_BYTES = new Uint8Array(0);

/** Fills a blank document from a parser's calls, and keeps what there is to know about its input. */
export class Loader {
  /** The input if it came whole. It is then built in one go, and its faults are looked for only on demand. */
  whole: Input | null = null;
  encoding: string | null = null;
  #parser: DocumentParser | null = null;
  #reserved = false;
  #faults: Diagnostic[] | null = null;
  #bytes: Uint8Array[] = [];
  #builder: Builder | null = null;
  readonly #history: History;
  /** Makes the edits that the options ask for, once the whole input has been read. */
  readonly #tidyUp: () => void;

  constructor(
    readonly tree: Tree,
    history: History,
    tidyUp: () => void,
  ) {
    this.#history = history;
    this.#tidyUp = tidyUp;
  }

  get diagnostics(): readonly Diagnostic[] {
    const { whole } = this;
    if (whole === null) return this.#faults ?? [];
    if (this.#faults === null) {
      const faults: Diagnostic[] = [];
      const asBytes = typeof whole === "string" && this.encoding !== null;
      const input = asBytes ? encodePieces({ ...this.encodedFor(whole), text: "" }, [whole]) : whole;
      parse(input, { handleError: (fault) => faults.push(fault) }, { ...this.tree.options, strict: false });
      this.#faults = faults;
    }
    return this.#faults;
  }

  /**
   * How to write the document, which is now `text`. If it never was bytes, that is the encoding which the options
   * or the page name. If that lacks some of the input, it is UTF-8 with a byte-order mark, which overrules the page.
   */
  encodedFor(text: string): Encoded {
    if (this.#bytes.length > 1) this.#bytes = [concatenate(this.#bytes)];
    if (this.encoding !== null)
      return { encoding: this.encoding, bytes: this.#bytes[0] ?? NO_BYTES, isGuess: this.#hasGuessed(text) };
    const { encoding: given } = this.tree.options;
    if (given !== undefined) return { encoding: encodingOption("encoding", given), bytes: NO_BYTES };
    // A mark that the string begins with overrules the page too, and is written with the rest of the text.
    if (text.startsWith("\uFEFF")) return { encoding: "utf-8", bytes: NO_BYTES };
    const { encoding } = decodeBytes(encodeText(text.replace(/[^\0-\x7f]+/g, "é"), "utf-8"), {
      dtd: this.tree.dtd,
    });
    if (encoding === "utf-8" || canEncode(typeof this.whole === "string" ? this.whole : text, encoding)) {
      return { encoding, bytes: NO_BYTES };
    }
    return { encoding: "utf-8", bytes: encodeText("\uFEFF", "utf-8") };
  }

  /** Sound UTF-8 beyond ASCII shows what it is, whatever it declares, and so does a byte-order mark. */
  #hasGuessed(text: string): boolean {
    const { syntax, options } = this.tree;
    if (!syntax.hasProlog || options.encoding !== undefined || !declaresUnknownEncoding(text)) return false;
    if (byteOrderMark(this.#bytes[0] ?? NO_BYTES) !== null) return false;
    return typeof this.whole !== "string" || canEncode(this.whole, ASCII);
  }

  /** Gives the document the elements that its DTD implies. */
  makeBlank(): void {
    const { tree } = this;
    this.#readNothing(new Builder(tree.container, tree.source));
    if (tree.options.content !== undefined) tree.layout.fill();
  }

  /** Keeps edits and other loads out while a stream has yet to give its first chunk. */
  reserve(): void {
    this.#checkBlank();
    this.#history.setLoading(true);
    this.#reserved = true;
  }

  #checkBlank(): void {
    this.#history.checkClosed("load");
    if (this.tree.source.length > 0) {
      throw new UsageError("document-not-blank", "only a new document can be loaded; this one has content");
    }
  }

  /** A load has begun, and nothing has been read yet. */
  get awaitsInput(): boolean {
    return this.#reserved && this.#builder === null;
  }

  report(fault: Diagnostic): void {
    this.#faults ??= [];
    this.#faults.push(fault);
  }

  /** The caller may fill its buffer again, so the bytes are copied. */
  keepBytes(bytes: Uint8Array): void {
    this.#bytes.push(new Uint8Array(bytes));
  }

  /** Gives the callback for a parser that is about to pass on its first text. */
  begin(parser: DocumentParser, text: string): SourceCallback {
    if (!this.#reserved) this.#checkBlank();
    const { tree } = this;
    const history = this.#history;
    if (tree.source.count > 0) history.announce(() => this.#clear());
    const builder = new Builder(tree.container, tree.source);
    this.#builder = builder;
    this.#parser = parser;
    this.encoding = parser.encoding;
    builder.tokens.keepsOrigins = this.#bytes.length > 0 && !this.#forgetsBytes(text);
    history.setLoading(true);
    if (this.whole !== null && tree.activeLayout === null) {
      builder.handleParser(parser);
      return builder;
    }
    const threshold = tree.options.tokenThreshold ?? TOKEN_THRESHOLD;
    return new BatchedCalls(builder, parser, threshold, (calls) => this.#runBatch(builder, calls));
  }

  /** Takes back a load that failed, since a parser that broke off leaves a tree that its source does not spell. */
  abandon(): void {
    const { tree } = this;
    const history = this.#history;
    this.#builder?.tokens.seal();
    this.#builder = this.#parser = this.whole = this.encoding = this.#faults = null;
    this.#reserved = false;
    tree.repairs.clear();
    history.setLoading(false);
    this.#bytes = [];
    history.clear();
    const builder = new Builder(tree.container, tree.source);
    this.#runBatch(builder, () => {
      this.#clear();
      this.#readNothing(builder);
    });
  }

  /** The same for a parser that the user drives. `load` sees to its own, and a failed `parse` gives no document. */
  abandonUsersParse(): void {
    if (this.#builder !== null && !this.#reserved && this.whole === null) this.abandon();
  }

  /** The input has ended. */
  finish(): void {
    const { tree } = this;
    const history = this.#history;
    const builder = this.#builder;
    if (this.#reserved) history.setLoading(false);
    this.#reserved = false;
    if (builder === null) return;
    // The bytes of a stream may settle their encoding only at its end.
    this.encoding = this.#parser?.encoding ?? null;
    this.#builder = this.#parser = null;
    builder.tokens.seal();
    tree.lookups.forgetAll();
    history.setLoading(false);
    this.#tidyUp();
    history.clear();
    if (tree.options.content !== undefined) tree.layout.fill();
  }

  /** Sound UTF-8 gives the same bytes when it is encoded again, so only its mark need be kept. */
  #forgetsBytes(text: string): boolean {
    if (this.whole === null) return false;
    const [bytes] = this.#bytes;
    const sound = this.encoding === "utf-8" && !text.includes("\uFFFD");
    if (sound) this.#bytes = [bytes.slice(0, byteOrderMark(bytes)?.length ?? 0)];
    this.whole = sound ? text : bytes;
    return sound;
  }

  #runBatch(builder: Builder, calls: () => void): void {
    builder.tokens.live = this.tree.activeLayout !== null;
    this.#history.announce(() => {
      calls();
      builder.tokens.seal();
      if (!builder.tokens.live) this.tree.lookups.forgetAll();
    });
  }

  #readNothing(builder: Builder): void {
    parse("", builder, { ...this.tree.options, strict: false });
  }

  #clear(): void {
    const { tree } = this;
    for (const node of siblings(tree.container.first)) tree.detach(node);
    tree.splice(0, tree.source.count, []);
  }
}

/** All of a stream, for a parser that takes no chunks. */
export async function wholeOf(chunks: AsyncIterable<Input>): Promise<Input> {
  const pieces: Input[] = [];
  for await (const chunk of chunks) pieces.push(typeof chunk === "string" ? chunk : new Uint8Array(chunk));
  const bytes = pieces.filter((piece) => typeof piece !== "string");
  return bytes.length > 0 ? concatenate(bytes) : pieces.join("");
}
