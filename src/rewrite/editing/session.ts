import { isXMLText } from "../../dtd/xml-characters.js";
import { LimitError, UsageError } from "../../errors.js";
import { codesOf } from "../../markup/blocks.js";
import type { Passage } from "../../markup/passage.js";
import { PlainText } from "../../markup/plain-text.js";
import { isReadByXML } from "../../markup/well-formed.js";
import {
  checkInput,
  decoderFor,
  type ElementType,
  type Grammar,
  type ParserOptions,
  repertoireOfXML,
  resolveLimits,
} from "../../parser/internal.js";
import type { ContentStream, Insertion } from "../handlers/content.js";
import type { UnitEdit } from "../handlers/unit.js";
import type { Decoding } from "../input/decoding.js";
import { Source } from "../input/source.js";
import { Tokens } from "../input/tokens.js";
import type { Frame } from "../matching/frame.js";
import { Frames } from "../matching/frames.js";
import type { Rules } from "../matching/rules.js";
import { DoubtfulEnds } from "../output/doubtful-ends.js";
import type { Lead } from "../output/omitted-tags.js";
import { OtherCode } from "../output/other-code.js";
import { encodable, isASCII, type Repertoire } from "../output/repertoire.js";
import { Template } from "../output/template.js";
import { Writer } from "../output/writer.js";
import { XMLGuard } from "../output/xml.js";
import { awaited, isPromise, type Work } from "../pause.js";

/** How far the input is read for its encoding, when a character beyond ASCII is to be written and none is known. */
const ENCODING_LOOKAHEAD = 65_536;

/** What the parts share in the rewriting of one input. */
export class Session {
  readonly streams = new Set<ContentStream>();
  readonly frames: Frames;
  readonly source = new Source();
  readonly tokens: Tokens;
  readonly writer: Writer = new Writer(this, this.source);
  readonly otherCode: OtherCode = new OtherCode(this);
  readonly ends: DoubtfulEnds = new DoubtfulEnds(this);
  /** Null for an input of strings. */
  decoding: Decoding | null = null;
  template: Template | null = null;
  /** Null unless the input is XML. */
  xml: XMLGuard | null = null;
  /** Up to this offset, the source is known to read alike as HTML and as foreign content. */
  readsAlikeUntil = 0;
  /** The offset of the token at hand. */
  offset = 0;
  /** The open elements that a browser may read as text, as it does a `noscript`, and whose end tag has not come. */
  hiders: readonly string[] = [];
  /** Enough of the beginning for an XML declaration. */
  private head = "";
  private isForXMLReaders = false;
  private plain: PlainText | null = null;

  /** The most characters that may be held. */
  private readonly limit: number;

  constructor(
    readonly rules: Rules,
    readonly options: ParserOptions,
    entersTemplates: boolean,
  ) {
    this.limit = resolveLimits(options.limits).tokenSize;
    this.tokens = new Tokens(this.source, options, rules.has("text"));
    this.frames = new Frames(rules, this.tokens, entersTemplates);
  }

  get grammar(): Grammar {
    return this.tokens.grammar;
  }

  get plainText(): PlainText {
    this.plain ??= new PlainText(this.grammar, this.options, () => this.otherCode.noteMustache());
    return this.plain;
  }

  /** To be called before the first token, when the DTD is known. */
  begin(): void {
    const { language, syntax } = this.grammar;
    if (language !== null) this.template = new Template(this, language);
    this.source.countsLines = language !== null;
    this.head = this.source.slice(0, 1024);
    if (syntax.tokenizer === "xml") this.xml = new XMLGuard(this);
    this.isForXMLReaders = isReadByXML(this.grammar, () => this.head);
    this.writer.hasShortTags = syntax.hasShortTags;
  }

  /** Whether this is a tag of HTML in which the DTD sees no template code. */
  knowsNoCodeIn(tag: string): boolean {
    const { language, syntax } = this.grammar;
    if (syntax.tokenizer !== "html") return false;
    return language === null || codesOf(tag, "tags", language).length === 0;
  }

  /** The error for an edit that cannot be made, by default at the token at hand. */
  refusal(why: string, place = this.source.describe(this.offset)): UsageError {
    return new UsageError("inexpressible-edit", `the edit cannot be made at ${place}: ${why}`);
  }

  refuseIf(fault: string | null | undefined): void {
    if (fault) throw this.refusal(fault);
  }

  /** Refuses the characters that XML cannot hold, not even as references. */
  checkCharacters(text: string): void {
    if (this.isForXMLReaders && !isXMLText(text))
      throw this.refusal("this has a character that XML cannot hold");
  }

  checkHeld(length: number): void {
    if (length > this.limit) throw new LimitError("tokenSize", this.limit, "what the rewriter must hold");
  }

  watchesTextIn(frame: Frame | null): boolean {
    return this.frames.handlersIn(frame).text.length > 0;
  }

  /** Takes note of a start tag or an end tag of a type that can hide markup. */
  noteHider({ name }: ElementType, opens: boolean): void {
    this.hiders = [...this.hiders.filter((other) => other !== name), ...(opens ? [name] : [])];
  }

  /** The name of one of the `hiders` whose end tag is in this text. */
  hiderEndedIn(text: string): string | undefined {
    return this.hiders.find((name) => text.toLowerCase().includes(`</${name}`));
  }

  /** To be called after text that ends at `end`. If the input ends in a CDATA section, nothing may be added to it. */
  noteOpenSection(end: number): void {
    const { tokens, writer } = this;
    if (tokens.gaps.inSection && this.endsInput(end) && writer.dropper === null) writer.closer = "]]>";
  }

  endsInput(offset: number): boolean {
    return offset === this.source.end && this.tokens.hasEnded;
  }

  /** Calls handlers one after the other, and then closes the edit to further changes. */
  *call<Handler>(edit: UnitEdit, handlers: readonly Handler[], call: (handler: Handler) => unknown): Work {
    for (const handler of handlers) {
      const result = call(handler);
      if (isPromise(result)) yield result;
    }
    edit.isOpen = false;
  }

  /** The characters that `text` may be written with. It waits until those, and the file's line end, are known. */
  *repertoireFor(text: string): Work<Repertoire> {
    const { decoding, source } = this;
    while (this.writer.awaitsLineEnd(text) && !this.tokens.hasEnded) yield null;
    if (decoding === null || isASCII(text)) return null;
    if (decoding.encoding === "utf-8" && decoding.foundAt <= ENCODING_LOOKAHEAD) return null;
    const horizon = this.offset + ENCODING_LOOKAHEAD;
    while (decoding.encoding === null && source.end < horizon + 4096) yield null;
    const { encoding, foundAt } = decoding;
    if (encoding === null || foundAt > horizon) return "unknown";
    return this.grammar.syntax.tokenizer === "xml" ? repertoireOfXML(this.head, encoding) : encoding;
  }

  /** Writes a tag in place of the source up to `end`. No reference can stand in its new `names`. */
  *writeTag(tag: Passage, names: readonly string[], end: number, lead: Lead, implies: boolean): Work {
    const repertoire = yield* this.repertoireFor(tag.text);
    encodable(names.join(" "), repertoire, "literal");
    this.writer.markup(tag, end, lead, implies, repertoire);
  }

  *insert(insertions: readonly Insertion[], old = ""): Work {
    if (this.writer.dropper !== null) return;
    for (const { content, form } of insertions) {
      if (typeof content === "string") yield* this.write(content, form, old);
      else yield* this.pour(content, form);
    }
  }

  cancelStreams(reason?: unknown): void {
    for (const { reader } of this.streams) reader.cancel(reason).catch(() => {});
    this.streams.clear();
  }

  private *write(content: string, form: Insertion["form"], old = ""): Work {
    const { template, writer } = this;
    if (form === "built" && !this.plainText.isIn(content))
      throw this.refusal("this built markup has what would be read as template code; give code as HTML");
    if (template !== null) {
      if (form !== "text") template.checkMarkup(content, writer.raw === null ? "text" : "scripts");
      template.chain.noteInserted(content, form !== "text");
    }
    const text =
      form === "text" ? content : (this.xml?.outline.insert(content, this.offset === 0) ?? content);
    writer.insert(text, form !== "text", yield* this.repertoireFor(text), old);
    this.checkHeld(writer.raw?.length ?? 0);
  }

  /** Writes a stream as it comes, unless it is markup that must be seen whole to be written rightly. */
  private *pour(stream: ContentStream, form: Insertion["form"]): Work {
    const decoder = decoderFor(stream.encoding);
    const isLegacy = this.decoding !== null && this.decoding.encoding?.startsWith("utf-") !== true;
    let held = "";
    for (let first = true, done = false; !done; ) {
      const result = yield* awaited(stream.reader.read());
      const chunk = result.done ? new Uint8Array(0) : checkInput(result.value);
      done = result.done;
      held += typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: !done });
      if (first && held !== "") [held, first] = [held.replace(/^\uFEFF/, ""), false];
      this.checkHeld(held.length);
      const needsRest =
        this.template !== null ||
        (form !== "text" && (this.xml !== null || (isLegacy && /<(?:script|style|!)|<[^>]*$/i.test(held))));
      if (!done && (needsRest || /^<[^\s/>]*$|[\r\ud800-\udbff]$/.test(held))) continue;
      yield* this.write(held, form);
      held = "";
    }
    this.streams.delete(stream);
  }
}
