// A chunk that is replaced by a changed copy of its text keeps the spelling of what stays.

import { shareOut } from "../../markup/differences.js";
import { respell, withChanges } from "../../markup/respelling.js";
import { partsOf, type Reading } from "../handlers/leaves.js";
import { isASCII } from "../output/repertoire.js";
import type { Work } from "../pause.js";
import type { Session } from "./session.js";

const [OPENING, CLOSING] = ["<![CDATA[", "]]>"];

/** Writes `text` for `old`, which is the source at the writer's cursor. */
export function* replaceChunk(session: Session, old: string, reading: Reading, text: string): Work {
  const { writer, source, grammar } = session;
  const { dtd, language } = grammar;
  const parts = text === "" ? [] : partsOf(old, reading, dtd);
  const sources = parts.map(({ spelling }, at) => (at % 2 === 1 ? OPENING + spelling + CLOSING : spelling));
  // SGML's other sections and its short references mean what they do only in their place.
  const isTraceable =
    sources.join("") === old && !old.replaceAll(OPENING, "").includes("<![") && !dtd.tables.shortReferences;
  const isCode = language?.countReserved(text, reading === "cdata" ? "scripts" : "text");
  if (old === "" || !isTraceable || isCode || writer.dropper !== null) {
    writer.skip(writer.cursor + old.length);
    return yield* session.insert([{ form: "text", content: text }]);
  }
  const shares = shareOut(
    parts.map((part) => part.text),
    text,
    (at) => at % 2 === 1,
  );
  for (const [at, part] of parts.entries()) {
    const [start, share] = [writer.cursor, shares[at]];
    const end = start + sources[at].length;
    let changes =
      share === part.text ? [] : respell(part, [0, part.text.length, share], dtd, (piece) => piece);
    if (at % 2 === 1 && changes.length > 0) {
      const added = changes.map(([, , piece]) => piece).join("");
      const isWritable = (yield* session.repertoireFor(added)) === null || isASCII(added);
      if (isWritable && !/\]\]>|\r/.test(share) && session.hiders.length === 0) {
        session.checkCharacters(added);
        session.plainText.keep(share, part.text, "scripts");
        const inside = changes.map(
          ([from, to, piece]) => [OPENING.length + from, OPENING.length + to, piece] as const,
        );
        writer.markup(withChanges(source.passage(start, end), inside), end, null, true, null);
        continue;
      }
      changes = [[0, end - start, share]];
    }
    for (const [from, to, content] of changes) {
      writer.keep(start + from, null, true);
      writer.skip(start + to);
      yield* session.insert([{ form: "text", content }]);
    }
    writer.keep(end, null, true);
  }
}
