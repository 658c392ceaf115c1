const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", '"': "&quot;" };

/** The inspected page's characters, as inert text or attribute value. Control characters become their pictures. */
export function asText(text: string): string {
  return text.replace(/[&<"]|[^\P{Cc}\t\n]/gu, (character) => {
    const code = character.charCodeAt(0);
    return ESCAPES[character] ?? (code < 0x20 ? String.fromCharCode(0x2400 + code) : "\uFFFD");
  });
}

/** A message, with what it quotes in backticks set as code. */
export function asProse(message: string): string {
  return asText(message).replace(/`([^`]+)`/g, "<code>$1</code>");
}

export function shortened(text: string, length: number): string {
  const line = text.replace(/[\t\n\f\r ]+/g, " ");
  return line.length > length ? `${line.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : line;
}
