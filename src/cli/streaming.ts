// `tagwright edit --stream`.

import { createHash, type Hash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { HTMLDocument } from "../document/index.js";
import { UsageError } from "../errors.js";
import { doubt, doubtAboutEnds, SAMPLE_BYTES } from "../node/doubt.js";
import { type Diagnostic, type ParserOptions, parse } from "../parser/index.js";
import { concatenate, givenDTD, grammarOf } from "../parser/internal.js";
import { type Element, HTMLRewriter } from "../rewrite/index.js";
import { rivalFor } from "./choice.js";
import { STANDARD_INPUT } from "./files/inputs.js";
import { checkMakesMarkup } from "./files/languages.js";
import type { InputFlags } from "./options.js";
import { type Edges, isElsewhere, mayBePartial } from "./partials.js";
import { checkIsFile, type Destination, type OutputFlags, rewrite, Unchanged } from "./rewriting.js";
import type { XPathFlags } from "./selection.js";
import type { Session, Source } from "./session.js";
import type { Encoded } from "./terminal.js";

export interface StreamFlags extends InputFlags, OutputFlags, XPathFlags {
  readonly select: string;
  readonly setAttr?: [string, string][];
  readonly removeAttr?: string[];
  readonly setText?: string;
  readonly setInnerHtml?: string;
  readonly insertAfterStart?: string;
  readonly insertBeforeEnd?: string;
  readonly insertBeforeStart?: string;
  readonly insertAfterEnd?: string;
  readonly setOuterHtml?: string;
  readonly remove?: boolean;
}

const HTML = { html: true };
/** The faults of new markup that would reach into the old, or that XML does not bear. */
const INCOMPLETE =
  /^(?:unclosed-|stray-end-tag|eof-in-|malformed-|undeclared-entity|unescaped-character|unquoted-value)/;

/** As with grep, the exit code is 1 only if no file has a match. */
export function editStreams(
  session: Session,
  files: readonly string[],
  flags: StreamFlags,
  options: ParserOptions,
  edges: Edges,
): Promise<void> {
  // A bad selector is reported once, before any input is read.
  new HTMLRewriter().on(flags.select, {});
  return rewrite(session, files, flags, async (inputs, destination) => {
    let matched = false;
    await session.eachSource(inputs, async (source) => {
      const job = new StreamEdit(session, source, flags, options, edges);
      await (flags.inPlace ? job.replace(destination) : job.print()).finally(() => {
        matched ||= job.matched || job.passedOver;
        if (job.passedOver) session.countPartial();
      });
      if (!job.matched && !source.oneOfMany)
        session.terminal.say(`${source.name}: nothing matches ${flags.select}`);
    });
    if (matched) return;
    if (inputs.many && inputs.paths.length > 0) session.terminal.say(`nothing matches ${flags.select}`);
    session.noteFindings();
  });
}

/** A document completes the markup that it is given. A stream writes it as it is, so it must be complete. */
function checkMarkup(flags: StreamFlags, options: ParserOptions, first?: Uint8Array): void {
  // A bank statement that begins with an XML declaration is for readers of XML, though SGML reads it here.
  const declaresXML = /^\s*<\?xml\s/.test(new TextDecoder().decode(first?.subarray(0, 1024)));
  const dtd = declaresXML && grammarOf(givenDTD(options)).features.records ? "xml" : options.dtd;
  const { setInnerHtml, insertAfterStart, insertBeforeEnd, insertBeforeStart, insertAfterEnd, setOuterHtml } =
    flags;
  const handleError = ({ code, message }: Diagnostic): void => {
    if (!INCOMPLETE.test(code)) return;
    throw new UsageError(
      "inexpressible-edit",
      `the new markup is not well-formed, as --stream needs it: ${message}`,
    );
  };
  for (const markup of [
    setInnerHtml,
    insertAfterStart,
    insertBeforeEnd,
    insertBeforeStart,
    insertAfterEnd,
    setOuterHtml,
  ]) {
    if (markup !== undefined) parse(markup, { handleError }, { dtd, fragment: true });
  }
}

/** The edit of one input. */
class StreamEdit {
  matched = false;
  /** Whether a match was left alone, since its tag is in another file. */
  passedOver = false;
  private readonly givenOptions: ParserOptions;
  /** The first chunk of the input. */
  private sample: Uint8Array | undefined;

  constructor(
    private readonly session: Session,
    private readonly source: Source,
    private readonly flags: StreamFlags,
    private options: ParserOptions,
    private readonly edges: Edges,
  ) {
    this.givenOptions = options;
    if (options.dtd !== "auto") this.options = session.optionsFor(source, new Uint8Array(0), options);
  }

  async print(): Promise<void> {
    for await (const encoded of this.edited(this.source.chunks()))
      await this.session.terminal.writeBytes(encoded);
  }

  /** The file is first read as far as its first match, so that one without any is not touched. */
  async replace(destination: Destination): Promise<void> {
    checkIsFile(this.source.path);
    for await (const _ of this.edited(this.source.chunks())) if (this.matched) break;
    if (!this.matched) return this.session.count("unchanged");
    const before = createHash("sha256");
    await destination.replaceWith(this.source, this.changed(before), async (path) => {
      const now = createHash("sha256");
      for await (const chunk of createReadStream(path)) now.update(chunk);
      return now.digest().equals(before.digest());
    });
  }

  /** The result. `before` is given the bytes that it is made from. */
  private async *changed(before: Hash): AsyncGenerator<Uint8Array> {
    const after = createHash("sha256");
    for await (const { bytes } of this.edited(this.source.chunks(), (chunk) => before.update(chunk))) {
      after.update(bytes);
      yield bytes;
    }
    if (before.copy().digest().equals(after.digest())) throw new Unchanged();
  }

  private async *edited(
    input: AsyncIterable<Uint8Array>,
    see?: (chunk: Uint8Array) => void,
  ): AsyncGenerator<Encoded> {
    const chunks = this.withSampleFirst(input);
    try {
      let next = await chunks.next();
      this.sample = next.value ?? undefined;
      checkMarkup(this.flags, this.options, this.sample);
      const rewriting = new HTMLRewriter({ ...this.options, namespaces: this.flags.namespace })
        .on(this.flags.select, { element: (element) => this.edit(element) })
        .begin({}, false);
      for (; ; next = await chunks.next()) {
        if (!next.done) see?.(next.value);
        for await (const output of rewriting.feed(next.done ? null : next.value)) {
          yield { bytes: output as Uint8Array, encoding: rewriting.encoding ?? "utf-8" };
        }
        if (next.done) return;
      }
    } finally {
      await chunks.return();
    }
  }

  /** If the input is to choose its DTD, the first chunk is long enough for that, and the choice is made. */
  private async *withSampleFirst(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
    const held: Uint8Array[] = [];
    let length = 0;
    const choose = (): Uint8Array => {
      const sample = concatenate(held.splice(0));
      const options = this.session.optionsFor(this.source, sample, this.options);
      // A stream cannot be edited both ways, to see whether the choice matters.
      const rival = rivalFor(givenDTD(options), this.source, sample, this.options);
      if (rival !== undefined) throw doubt(givenDTD(options), rival, "--dtd");
      const aboutEnds =
        options.dtdFromDoctype &&
        doubtAboutEnds(HTMLDocument.parse(sample, options), this.source.path, "--dtd");
      if (aboutEnds) throw aboutEnds;
      this.options = options;
      return sample;
    };
    for await (const chunk of input) {
      length += chunk.length;
      if (this.options.dtd !== "auto") yield chunk;
      else if (held.push(chunk) && length >= SAMPLE_BYTES) yield choose();
    }
    if (this.options.dtd === "auto") yield choose();
  }

  /** A file too large for one chunk is taken for a whole page. */
  private isElsewhere({ tagName }: Element): boolean {
    const { source, sample = new Uint8Array(0) } = this;
    if (!source.oneOfMany || !/^(?:html|head|body)$/.test(tagName) || source.path === STANDARD_INPUT)
      return false;
    if (statSync(source.path).size !== sample.length) return false;
    const document = HTMLDocument.parse(sample, this.options);
    const element = document.querySelector(tagName);
    return element !== null && mayBePartial(document, source) && isElsewhere(document, element, this.edges);
  }

  private edit(element: Element): void {
    const { flags } = this;
    if (this.isElsewhere(element)) {
      this.passedOver = true;
      return;
    }
    if (!this.matched) checkMakesMarkup(this.source.path, this.givenOptions);
    this.matched = true;
    const inner = flags.setText ?? flags.setInnerHtml;
    if ((inner ?? flags.insertAfterStart ?? flags.insertBeforeEnd) !== undefined && !element.canHaveContent) {
      throw new UsageError("inexpressible-edit", `<${element.tagName}> is empty, and cannot have content`);
    }
    for (const name of flags.removeAttr ?? []) element.removeAttribute(name);
    for (const [name, value] of flags.setAttr ?? []) element.setAttribute(name, value);
    if (inner !== undefined) element.setInnerContent(inner, { html: flags.setText === undefined });
    if (flags.insertAfterStart !== undefined) element.prepend(flags.insertAfterStart, HTML);
    if (flags.insertBeforeEnd !== undefined) element.append(flags.insertBeforeEnd, HTML);
    if (flags.insertBeforeStart !== undefined) element.before(flags.insertBeforeStart, HTML);
    if (flags.insertAfterEnd !== undefined) element.after(flags.insertAfterEnd, HTML);
    if (flags.setOuterHtml !== undefined) element.replace(flags.setOuterHtml, HTML);
    if (flags.remove) element.remove();
  }
}
