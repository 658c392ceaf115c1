// Changing one attribute in a tag of a template, and leaving its code as it is.

import { lowerAscii } from "../dtd/naming.js";
import { UsageError } from "../errors.js";
import {
  type Code,
  CodeReader,
  combine,
  effectOf,
  type Grammar,
  type Language,
  scanTag,
  type TemplateSpan,
  type TemplateTag,
  templateTagOf,
} from "../parser/internal.js";
import { escaperOf } from "./escaping.js";
import type { Passage } from "./passage.js";
import { respellValue } from "./value-spelling.js";

/** A value as text, or as source that its author vouches for. */
export type Value = string | { readonly source: string };

/** Code in a tag stands in the way of a change. `offset` is in the tag's text. */
export class CodeInTheWay extends Error {
  constructor(
    readonly offset: number,
    why: string,
  ) {
    super(why);
  }
}

/** The tag with one attribute set, or removed if the value is null. The code in the values of `original` stays code. */
export function withTemplateAttribute(
  passage: Passage,
  grammar: Grammar,
  name: string,
  value: Value | null,
  original: string,
): Passage {
  const tag = templateTagOf(passage.text, grammar);
  if (tag === null || grammar.language === null) throw new CodeInTheWay(0, "the tag is cut short");
  if (tag.effect !== "") throw new CodeInTheWay(tag.codes[0].start, "a block reaches out of this tag");
  const spans = tag.spans.filter((span) => lowerAscii(span.name) === lowerAscii(name));
  checkNotBound(passage.text, tag, grammar.language, name);
  if (value === null) {
    for (const span of spans) checkStaysApart(passage.text, tag, span);
    return spans.reduceRight(withoutSpan, passage);
  }
  if (typeof value !== "string") checkClosed(value.source, grammar.language);
  const [span] = spans;
  if (span?.conditional) {
    throw new CodeInTheWay(span.start, `the branch that is taken decides on the attribute "${name}"`);
  }
  const spread = tag.loose.find(
    ({ kind, start, inner }) => kind.overrides && start > span?.start && inner.trimStart().startsWith("..."),
  );
  if (spread !== undefined)
    throw new CodeInTheWay(
      spread.start,
      `this code may override the attribute "${name}"; remove that, and set it anew`,
    );
  const { spelling, codes } = spellValue(passage.text, span, value, grammar, original);
  let result: Passage;
  if (span === undefined) {
    const at = placeForNew(tag);
    result = passage.replace(at, at, ` ${name}=${spelling}`);
  } else if (span.valueStart < 0) result = passage.replace(span.end, span.end, `=${spelling}`);
  else result = passage.respell(span.valueStart - span.quote.length, span.end, spelling);
  checkReadsBack(result.text, tag, grammar, name, value, codes);
  return result;
}

/** A delimiter that is not closed reads as text here, but stops the engine. */
function checkClosed(source: string, language: Language): void {
  const reader = new CodeReader(language, source, true);
  reader.all(0, source.length, "tags");
  if (reader.unclosed.length > 0) throw new CodeInTheWay(0, "the value opens code that it does not close");
}

function checkNotBound(text: string, tag: TemplateTag, language: Language, name: string): void {
  const bindings = language.bindingsOf(name);
  const spellings = [
    ...tag.spans.map(({ start, name }) => ({ start, name })),
    ...tag.loose.map(({ start, end }) => ({ start, name: text.slice(start, end).replace(/\s/g, "") })),
  ];
  // A modifier can follow the name, as in `:value.prop`.
  const bound = spellings.find((each) => bindings.some((word) => `${each.name}.`.startsWith(`${word}.`)));
  if (bound === undefined) return;
  throw new CodeInTheWay(bound.start, `the attribute "${name}" is set by ${bound.name}; change that`);
}

/** Code such as `{%- if a -%}` swallows the space around it, so only a closing quote parts it from what is before. */
function checkStaysApart(text: string, { loose }: TemplateTag, { start, end }: TemplateSpan): void {
  const next = loose.find((code) => code.start >= end);
  if (next === undefined || text.slice(end, next.start).trim() !== "") return;
  if (/["']\s*$/.test(text.slice(0, start)) || !/^\W\W[-~_]/.test(text.slice(next.start))) return;
  const after = text.slice(next.end);
  if (effectOf(next) !== "" && /^\s/.test(after) && !/[-~_]$/.test(next.inner)) return;
  throw new CodeInTheWay(
    next.start,
    "this code swallows white space, and would join what is before the attribute",
  );
}

function withoutSpan(passage: Passage, { start, end, codes }: TemplateSpan): Passage {
  const { text } = passage;
  if (codes.map((code) => effectOf(code)).reduce(combine, "") !== "") {
    throw new CodeInTheWay(codes[0].start, "a block reaches out of the attribute");
  }
  // The space before it stays unless another follows, or the end of the tag.
  const before = text.slice(0, start).trimEnd();
  // Code such as PHP's swallows a line end that comes right after it.
  const follows = before.endsWith(">") || before.endsWith("%}") ? /^[ \t>]/ : /^[\s>]/;
  const from = follows.test(text.slice(end)) ? before.length : start;
  return passage.replace(from, end, "");
}

/**
 * A new attribute comes last, or else before the first code that stands between attributes. That code may write the
 * same attribute, and of two a browser takes the first. It may also swallow the space after it.
 */
function placeForNew({ spans, loose, nameEnd }: TemplateTag): number {
  const limit = loose.find(({ kind }) => !kind.overrides)?.start ?? Number.POSITIVE_INFINITY;
  const cut = spans.find(({ conditional, valueStart, valueEnd, quote }) => {
    return conditional || (quote === "" && valueStart >= 0 && valueStart === valueEnd);
  });
  const parts = [...spans, ...loose].filter(({ end }) => end <= Math.min(limit, cut?.start ?? limit));
  return Math.max(nameEnd, ...parts.map(({ end }) => end));
}

interface Spelled {
  /** With its quotes. */
  readonly spelling: string;
  /** The code that it is meant to have, or null for whatever it has. */
  readonly codes: readonly string[] | null;
}

function spellValue(
  text: string,
  span: TemplateSpan | undefined,
  value: Value,
  grammar: Grammar,
  original: string,
): Spelled {
  const isBare = span !== undefined && span.valueStart >= 0 && span.quote === "";
  if (typeof value !== "string") {
    const quotes = [...(isBare ? [""] : []), span?.quote || '"', '"', "'"];
    const spellings = quotes.map((quote) => quote + value.source + quote);
    return { spelling: spellings.find((each) => isOneValue(each, grammar)) ?? spellings[1], codes: null };
  }
  const own = (span?.codes ?? []).filter(({ start }) => span !== undefined && start >= span.valueStart);
  const ownPieces = own.map(({ start, end }) => text.slice(start, end));
  const pieces = [
    ...new Set([...ownPieces, ...[text, original].flatMap((tag) => codeInValuesOf(tag, grammar))]),
  ];
  // While the text is escaped, each piece of the old code has a stand-in that no value can hold.
  const mask = (source: string): string =>
    pieces
      .map((piece, number) => ({ piece, standIn: `\0${number}\0` }))
      .sort((a, b) => b.piece.length - a.piece.length)
      .reduce((rest, { piece, standIn }) => rest.replaceAll(piece, standIn), source);
  const masked = mask(value);
  const codes = [...masked.matchAll(/\0(\d+)\0/g)].map(([, number]) => pieces[Number(number)]);
  if (ownPieces.some((piece) => !codes.includes(piece)) && looksLikeCode(masked, grammar)) {
    throw new CodeInTheWay(
      own[0].start,
      "the new value seems to change the code in the old; pass it as raw()",
    );
  }
  const { dtd } = grammar;
  const quote = span?.quote || '"';
  const old =
    span === undefined || span.valueStart < 0 ? "" : mask(text.slice(span.valueStart, span.valueEnd));
  const escaper = escaperOf(dtd);
  const plain = escaper.value(masked, quote);
  const kept = escaper.defuse(respellValue(old, masked, quote, dtd) ?? plain, "tags");
  if (isBare && own.length > 0 && codes.length > 0 && masked !== old && /["']/.test(old)) {
    throw new CodeInTheWay(own[0].start, "the quotes of this value are in its branches; pass it as raw()");
  }
  const spell = (escaped: string): string => {
    // A language that compiles its tags allows nothing beside the code in a value without quotes.
    const standsAlone = codes.length > 0 && grammar.language?.keepsCase;
    const staysBare = standsAlone ? masked === old : /^[^\s"'=<>`]+$/.test(escaped);
    const around = isBare && staysBare ? "" : quote;
    return around + escaped.replace(/\0(\d+)\0/g, (_, number) => pieces[number]) + around;
  };
  const apart = plain.replace(/[\\{}%#$@](?=\0\d+\0)|(?<=\0\d+\0)[{}%]/g, (each) =>
    escaper.referenceTo(each),
  );
  const readsBack = (spelling: string): boolean => {
    const reader = grammar.language && new CodeReader(grammar.language, `<a a=${spelling}>`, true);
    const tag = reader && scanTag(reader, 0, grammar);
    if (reader?.unclosed.length !== 0) return false;
    const read = tag?.codes.map(({ start, end }) => reader.source.slice(start, end));
    return tag?.attributes.get("a") === value && read?.join("\0") === codes.join("\0");
  };
  const ways = kept.split("</").length <= old.split("</").length ? [kept, plain] : [plain];
  // The last way escapes the characters that could join the code beside them.
  return { spelling: ways.map(spell).find(readsBack) ?? spell(apart), codes };
}

/** The pieces of code in the values of a start tag. */
export function codeInValuesOf(tag: string, grammar: Grammar): string[] {
  return (templateTagOf(tag, grammar)?.spans ?? []).flatMap(({ codes, valueStart }) =>
    codes.flatMap(({ start, end }) => (valueStart >= 0 && start >= valueStart ? tag.slice(start, end) : [])),
  );
}

function looksLikeCode(text: string, { language }: Grammar): boolean {
  return language !== null && language.kindsOpenedIn(text, "tags").length > 0;
}

function isOneValue(spelling: string, grammar: Grammar): boolean {
  const text = `<a a=${spelling}>`;
  const [span] = templateTagOf(text, grammar)?.spans ?? [];
  return span?.end === text.length - 1 && spelling !== "";
}

function checkReadsBack(
  text: string,
  before: TemplateTag,
  grammar: Grammar,
  name: string,
  value: Value,
  codes: readonly string[] | null,
): void {
  const tag = templateTagOf(text, grammar);
  const span = tag?.spans.find((each) => lowerAscii(each.name) === lowerAscii(name));
  const inValue = span?.codes.filter(({ start }) => start >= span.valueStart) ?? [];
  const spelled = ({ start, end }: Code): string => text.slice(start, end);
  const isRight =
    tag?.end === text.length &&
    tag.effect === "" &&
    tag.loose.length === before.loose.length &&
    tag.attributes.size === before.attributes.size + (before.attributes.has(name) ? 0 : 1) &&
    (typeof value === "string"
      ? tag.attributes.get(name) === value && inValue.map(spelled).join("\0") === codes?.join("\0")
      : text.slice(span?.valueStart, span?.valueEnd) === value.source);
  if (isRight) return;
  throw new UsageError(
    "inexpressible-edit",
    `this value of "${name}" would not read back as it is given: it would join or cut the code beside it`,
  );
}
