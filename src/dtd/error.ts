import { TagwrightError } from "../errors.js";

/** A place in DTD or catalog text. Lines and columns count from 1. */
export interface Place {
  /** The name of the DTD, or the location of the external entity or catalog. */
  readonly source: string;
  readonly line: number;
  readonly column: number;
}

/** A declaration that was passed over, because it needs an SGML feature that Tagwright leaves out. */
export interface DTDWarning extends Place {
  readonly code: string;
  readonly message: string;
}

/** A fault in the text of a DTD or catalog. */
export class DTDError extends TagwrightError {
  override name = "DTDError";
  /** The name of the DTD, or the location of the external entity or catalog. */
  readonly source: string;
  readonly line: number;
  readonly column: number;
  /** The message without its place. */
  readonly reason: string;

  /** @internal */
  constructor(code: string, reason: string, { source, line, column }: Place) {
    super(code, `${source}:${line}:${column}: ${reason}`);
    this.source = source;
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}

export function placeIn(source: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split("\n");
  return { source, line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
}
