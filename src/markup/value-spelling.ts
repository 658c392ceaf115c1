import type { DTD } from "../dtd/dtd.js";
import { traitsOf } from "../dtd/syntax.js";
import { replaceReferences } from "../parser/internal.js";
import { escaperOf } from "./escaping.js";
import { Passage } from "./passage.js";
import { respell, withChanges } from "./respelling.js";

/**
 * A spelling for `value` that follows the old one wherever the two values agree, or null if the old one has nothing
 * to keep. Old and new parts can run into one another, so the caller must see that it reads as `value`.
 */
export function respellValue(old: string, value: string, quote: '"' | "'", dtd: DTD): string | null {
  if (!/[&<>\t\n\r]/.test(old)) return null;
  const spell = (text: string): string => escaperOf(dtd).value(text, quote);
  const spaced = traitsOf(dtd).normalizesValues ? old.replace(/\r\n?|[\t\n]/g, " ") : old;
  const text = replaceReferences(spaced, dtd, true);
  const changes = respell({ spelling: old, text, isRaw: false }, [0, text.length, value], dtd, spell);
  // A value that had no quotes may hold the one that it is about to get.
  const kept = withChanges(new Passage(old), changes).text.replaceAll(quote, spell(quote));
  return kept === spell(value) ? null : kept;
}
