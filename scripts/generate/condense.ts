/** DTD text without its comments and layout, which mean nothing to the loader. Literals are left alone. */
export function condense(text: string): string {
  return text.replace(
    /("[^"]*"|'[^']*')|(?:<!--.*?--\s*>|(?<![\w-])--.*?--|\s)+/gs,
    (_, literal) => literal ?? " ",
  );
}

/** As `condense`, for a whole file. The texts of its parameter entities are DTD text too, so they are condensed. */
export function condenseFile(text: string): string {
  return condense(text)
    .replace(
      /(<!ENTITY % \S+ )(["'])(.*?)\2/gs,
      (_, start, quote, value) => start + quote + condense(value) + quote,
    )
    .trim();
}
