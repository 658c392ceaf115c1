import type { ElementDefinition, SchemaDefinition } from "./definition.js";
import { DraftMarkup, drafter } from "./draft.js";
import { Vocabulary } from "./vocabulary.js";
import { sourceOfDraft } from "./writer.js";

/** Makes the tag functions of an XML Schema. It is called by the module that `generateTags` writes. */
export function defineSchemaTags<Tags>(definition: SchemaDefinition): Tags {
  const vocabulary = new Vocabulary(definition);
  const tags = Object.create(null);
  const define = (key: string, namesakes: readonly ElementDefinition[], enumerable: boolean): void => {
    const draftOf = drafter(vocabulary, namesakes);
    const value = (...given: unknown[]): DraftMarkup => {
      const draft = draftOf(given);
      return new DraftMarkup(draft, sourceOfDraft(draft));
    };
    Object.defineProperty(tags, key, { value, enumerable });
  };
  for (const [name, namesakes] of vocabulary.elements) {
    define(name, namesakes, true);
    for (const prefix of new Set(namesakes.map((element) => element.prefix))) {
      define(
        `${prefix}:${name}`,
        namesakes.filter((element) => element.prefix === prefix),
        false,
      );
    }
  }
  return Object.freeze(tags);
}
