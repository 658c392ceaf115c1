import { checkOptions, refuseOption } from "../driver/arguments.js";
import { DocumentParser, type SourceCallback } from "../driver/parser.js";
import { grammarOf } from "../grammar/grammar.js";
import type { AnyInput } from "../input/input.js";
import { VALIDATING } from "../input/options.js";
import type { Diagnostic } from "../output/callback.js";
import { Findings } from "./findings.js";
import { type ValidationOptions, Validator } from "./validator.js";

/**
 * All that is wrong with a document under its DTD, in source order: the parser's repairs, and whatever breaks a
 * declaration. A valid document gives none. `strict` and `whitespace` have no effect here.
 */
export function validate(input: AnyInput, options: ValidationOptions = {}): Diagnostic[] {
  checkOptions(options);
  if (options.obsolete !== undefined && typeof options.obsolete !== "boolean") {
    refuseOption("obsolete", "true or false", options.obsolete);
  }
  const findings = new Findings();
  let made: Validator | undefined;
  let range = { start: 0, end: 0 };
  // A DOCTYPE may choose the DTD, which is known by the first callback.
  const validator = (): Validator => {
    made ??= new Validator(grammarOf(parser.dtd), findings, options);
    return made;
  };
  const callback: SourceCallback = {
    handleSource: (text) => findings.addSource(text),
    handleError: (error) => findings.add(error),
    handleDoctype: (doctype) => validator().doctype(doctype),
    handleStartTag: (tag) => validator().startTag(tag),
    handleEndTag: (tag) => validator().endTag(tag),
    handleSourceRange(start, end) {
      range = { start, end };
    },
    handleText: (text) => validator().text(text, range),
    handleComment: () => validator().text("", range),
    handleProcessingInstruction: () => validator().instruction(),
    handleMove: (move) => validator().moved(move),
    flush: () => validator().finish(),
  };
  const parser = new DocumentParser(callback, {
    ...options,
    strict: false,
    whitespace: "preserve",
    [VALIDATING]: true,
  });
  parser.read(input);
  return findings.inSourceOrder();
}
