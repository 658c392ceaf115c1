import { asText } from "./markup.js";
import type { Model } from "./model.js";

/**
 * The source, line by line. Implied tags, the numbers of repairs and of lines are drawn by the style sheet, so
 * that what is copied from the pane is the source.
 */
export function renderSource(model: Model): string {
  const { source, impliedTags, repairs } = model;
  const faulty = new Uint8Array(source.length);
  for (const { start, end } of repairs) faulty.fill(1, start, end);

  let line = 1;
  let html = '<div class="line" data-line="1">';
  let nextTag = 0;
  let nextRepair = 0;
  for (let at = 0; ; ) {
    for (; impliedTags[nextTag]?.at <= at; nextTag++) {
      const { text, row } = impliedTags[nextTag];
      html += `<span class="ghost" data-row="${row}" data-text="${asText(text)}"></span>`;
    }
    for (; repairs[nextRepair]?.start <= at; nextRepair++) {
      html += `<span class="pin" data-repair="${nextRepair}" data-text="${nextRepair + 1}"></span>`;
    }
    if (at === source.length) return `${html}</div>`;
    if (isLineEnd(source[at])) {
      html += `</div><div class="line" data-line="${++line}">`;
      at += source.startsWith("\r\n", at) ? 2 : 1;
      continue;
    }
    const token = model.tokenAt(at);
    const limit = Math.min(
      source.length,
      impliedTags[nextTag]?.at ?? Infinity,
      repairs[nextRepair]?.start ?? Infinity,
    );
    let end = at + 1;
    while (
      end < limit &&
      !isLineEnd(source[end]) &&
      model.tokenAt(end) === token &&
      faulty[end] === faulty[at]
    )
      end++;
    const text = source.slice(at, end);
    const kind = token?.kind ?? (text.trim() === "" ? "text" : "ignored");
    const row = token === undefined || token.row < 0 ? "" : ` data-row="${token.row}"`;
    const attributes = faulty[at]
      ? `class="${kind} fault" data-fault="${nextRepair - 1}"`
      : `class="${kind}"`;
    html += `<span ${attributes}${row}>${asText(text)}</span>`;
    at = end;
  }
}

function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}
