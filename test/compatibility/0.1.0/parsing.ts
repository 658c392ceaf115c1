import {
  type Attributes,
  type ChunkSource,
  type Context,
  type Diagnostic,
  type Doctype,
  DocumentParser,
  events,
  LimitError,
  type Limits,
  type Move,
  ParseError,
  type ParserCallback,
  type ParserEvent,
  type ParserOptions,
  parse,
  parseStream,
  streamEvents,
  type Tag,
  TagwrightError,
  UsageError,
  validate,
} from "tagwright";
import { found, same, thrown } from "./same.js";

const calls: string[] = [];
const callback: ParserCallback = {
  handleDoctype: ({ name, publicId, systemId, mode, start, end }: Doctype) =>
    calls.push(`${name} ${publicId} ${systemId} ${mode} ${start}-${end}`),
  handleStartTag: (tag: Tag) => calls.push(tag.implied ? `(${tag.name})` : `<${tag.name}>`),
  handleEndTag: (tag) => calls.push(`/${tag.name}`),
  handleSimpleTag: (tag) => calls.push(`${tag.name}/`),
  handleText: (text, position) => calls.push(`${text}@${position}`),
  handleComment: (text, position) => calls.push(`!${text}@${position}`),
  handleProcessingInstruction: (text, position) => calls.push(`?${text}@${position}`),
  handleError: (error: Diagnostic) => calls.push(error.code),
  handleEndOfLineString: (eol) => calls.push(JSON.stringify(eol)),
  flush: () => calls.push("flush"),
};
const taken = (): string => calls.splice(0).join(" ");

parse('<!DOCTYPE html PUBLIC "p" "s"><p>a<br><!--c--></i>', callback);
same(
  taken(),
  'html p s no-quirks 0-30 (html) (head) /head (body) <p> a@33 br/ !c@38 stray-end-tag /p /body /html "\\n" flush',
);
const source: ChunkSource = ["<b>a<?", "pi></b>"];
await parseStream(source, callback, { dtd: "html32", fragment: true });
same(taken(), '<b> a@3 ?pi@4 /b "\\n" flush');
parse("<p>a&amp;b", { handleSourceRange: (start, end) => calls.push(`${start}-${end}`), handleText() {} });
same(taken(), "3-10");

const moves: Move[] = [];
parse("<table>a</table><body id=b>", { handleMove: (move) => moves.push(move) });
same(
  moves.map((move) => (move.type === "enclose" ? "" : `${move.type} ${move.target?.name}`)),
  ["before table", "attributes body"],
);
same(
  moves.map((move) => move.type === "attributes" && move.source.attributes.get("id")),
  [false, "b"],
);

const parser = new DocumentParser(
  {
    handleTitle(title) {
      calls.push(title);
      parser.stop();
    },
  },
  { encoding: "latin1" },
);
parser.write(Buffer.from("<title>caf\xe9", "latin1"));
parser.end(Buffer.from("</title>"));
same([taken(), parser.stopped, parser.encoding, parser.dtd.name], ["café", true, "windows-1252", "html5"]);

const [first]: Iterable<ParserEvent> = events("<a href=x download>", { context: "p" });
const tag: Tag = found(first?.type === "startTag" ? first : null);
same(
  [tag.namespace, tag.start, tag.end, typeof tag.serial],
  ["http://www.w3.org/1999/xhtml", 0, 19, "number"],
);
const attributes: Attributes = tag.attributes;
same(
  [attributes.size, attributes.get("id"), attributes.has("download"), attributes.hasValue("download")],
  [2, null, true, false],
);
same(
  [...attributes],
  [
    ["href", "x"],
    ["download", ""],
  ],
);

async function textsOf(input: string | Uint8Array, options: ParserOptions): Promise<string[]> {
  const texts: string[] = [];
  for await (const event of streamEvents([input], options)) if (event.type === "text") texts.push(event.text);
  return texts;
}
const context: Context = { name: "svg", namespace: "http://www.w3.org/2000/svg" };
same(await textsOf("<![CDATA[a]]>", { context }), ["a"]);
same(await textsOf("<p> a  b ", { whitespace: "collapse" }), ["a b"]);
same(await textsOf("<noscript><b></noscript>", { scripting: true }), ["<b>"]);
same(await textsOf(Uint8Array.of(0xe0), { defaultEncoding: "windows-1251" }), ["а"]);

const fault = found(validate("\n</i>", { fragment: true })[0]);
same([fault.code, fault.line, fault.column, fault.start, fault.end], ["stray-end-tag", 2, 1, 1, 5]);
same(new ParseError(fault).message.includes(fault.message), true);
const strict = thrown(ParseError, () => parse("\n</i>", {}, { fragment: true, strict: true }));
same(
  [strict.name, strict.code, strict.line, strict.column, strict.start, strict.end],
  ["ParseError", "stray-end-tag", 2, 1, 1, 5],
);

const limits: Limits = {
  depth: 3,
  documentSize: 99,
  entityExpansion: 99,
  nodesPerCharacter: 2,
  tokenSize: 99,
};
const limit = thrown(LimitError, () => parse("<i><i><i>", {}, { limits }));
same([limit.name, limit.limit, limit.maximum], ["LimitError", "depth", 3]);
same(new LimitError("mine", 1, "things").limit, "mine");
const usage = thrown(UsageError, () => parse("", {}, { limits: { depth: 0 } }));
same([usage.name, usage.code, usage instanceof TagwrightError], ["UsageError", "invalid-option", true]);
const own = new TagwrightError("mine", "message", { cause: usage });
same([own.code, own.message, own.cause], ["mine", "message", usage]);
