/** The base of every error that Tagwright throws. `code` is stable; `message` is for people. */
export class TagwrightError extends Error {
  override name = "TagwrightError";
  readonly code: string;

  constructor(code: string, message: string, options?: { readonly cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A call that cannot be carried out as given. Nothing was changed. */
export class UsageError extends TagwrightError {
  override name = "UsageError";
}

/** Input went past one of the configurable limits. */
export class LimitError extends TagwrightError {
  override name = "LimitError";
  /** The key of the `limits` option that raises it. */
  readonly limit: string;
  readonly maximum: number;

  constructor(limit: string, maximum: number, what: string) {
    super("limit-exceeded", `${what} is past the limit of ${maximum}; raise limits.${limit} to allow it`);
    this.limit = limit;
    this.maximum = maximum;
  }
}
