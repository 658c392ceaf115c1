// Pieces of TypeScript's syntax.

/** A name as the key of a property. */
export function keyOf(name: string): string {
  // Unquoted, `new` would declare a constructor.
  return /^[A-Za-z_]\w*$/.test(name) && name !== "new" ? name : JSON.stringify(name);
}

export function unionOf(names: readonly string[]): string {
  return names.length === 0 ? "never" : names.map((name) => JSON.stringify(name)).join(" | ");
}

export function block(heading: string, lines: readonly string[]): string {
  const body = lines.length === 0 ? "{}" : `{\n${lines.map((line) => `  ${line}\n`).join("")}}`;
  return heading === "" ? body : `${heading} ${body}`;
}

/** A member of an interface, below the comment that an editor shows for it. */
export function documented(member: string, documentation: string | undefined): string {
  if (documentation === undefined) return member;
  // The compiler heeds directives such as `@ts-ignore` in any comment.
  const text = documentation.replace(/\s+/g, " ").replaceAll("*/", "*\\/").replaceAll("@", "\\@");
  return `/** ${text} */\n  ${member}`;
}

/** Hands out names for types, each only once: `SvgClipPath`. */
export class Identifiers {
  readonly #uses = new Map<string, number>();

  take(name: string): string {
    const words = name.match(/[A-Za-z0-9]+/g) ?? [];
    const joined = words.map((word) => word[0].toUpperCase() + word.slice(1)).join("");
    const identifier = /^[A-Z]/.test(joined) ? joined : `Element${joined}`;
    const uses = this.#uses.get(identifier) ?? 0;
    this.#uses.set(identifier, uses + 1);
    return identifier + this.suffix(uses);
  }

  /** What sets a name apart from so many earlier uses. */
  protected suffix(uses: number): string {
    return "_".repeat(uses);
  }
}
