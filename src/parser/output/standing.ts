/** Facts about the parser's state just after a token, as bits. A document keeps them, to check its edits quickly. */
export const Standing = {
  /**
   * The open elements say all about the state: a new parser that read only their start tags would treat the coming
   * tokens in the same way. Progress through content models is left out of this.
   */
  Settled: 1,
  /** No repair waits for the next token: an element that fits here would simply go into the innermost open one. */
  Calm: 2,
  /** The page has content, after which no element `replaces` the one that holds it. */
  Committed: 4,
} as const;
