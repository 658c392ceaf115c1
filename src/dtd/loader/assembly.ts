import { TEXT } from "../automaton.js";
import type {
  AttributeDeclaration,
  ContentModel,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
  Syntax,
} from "../declarations.js";
import { featureRuleIn, featuresOf } from "../features.js";
import { lowerAscii, Naming, upperCase } from "../naming.js";
import { type Rule, subjectsOf, takesPatterns } from "../rules.js";
import type { ShortReferenceTables } from "../short-references.js";
import { traitsOf } from "../syntax.js";
import { ALL_ELEMENTS, type AttributeList, elementDeclaration, type Tables } from "../tables.js";
import type { Definitions, ElementDefinition } from "./definitions.js";

/** What a caller settles, whatever the text says. */
export interface Overrides {
  readonly syntax?: Syntax | undefined;
  readonly root?: string | undefined;
}

/** Normalizes the names in `definitions` and lays them over the `inherited` DTD, which is left as it is. */
export function assemble(
  definitions: Definitions,
  inherited: Tables | undefined,
  overrides: Overrides,
): Tables {
  const syntax = syntaxOf(definitions, inherited, overrides);
  const all = [...(inherited?.rules ?? []), ...definitions.rules];
  const features = syntax === "sgml" ? featureRuleIn(all) : undefined;
  const rules = all.filter((rule) => rule.name !== "features" || rule === features);
  const foldsEntities = featuresOf({ syntax, rules }).has("folds-entities");
  const naming = new Naming(syntax, rules);
  const root = overrides.root ?? definitions.doctypeName ?? definitions.root ?? inherited?.root;
  const keepsNames =
    syntax === inherited?.syntax && !definitions.rules.some(({ name }) => name === "namespace");
  const { elements, spareAttributes } = assembleElements(definitions, inherited, naming, keepsNames);

  const entities = new Map<string, EntityDeclaration>();
  for (const [name, entity] of [...(inherited?.entities ?? []), ...definitions.entities]) {
    const notation = entity.notation && naming.fold(entity.notation);
    entities.set(name, notation === entity.notation ? entity : Object.freeze({ ...entity, notation }));
  }
  const notations = new Map<string, NotationDeclaration>();
  for (const list of [inherited?.notations.values() ?? [], definitions.notations]) {
    const folded = [...list].map((notation) =>
      Object.freeze({ ...notation, name: naming.fold(notation.name) }),
    );
    for (const notation of firstOfEachName(folded)) notations.set(notation.name, notation);
  }

  return {
    syntax,
    root: root && naming.normalize(root),
    upperCaseTags:
      traitsOf({ syntax, rules }).spellsNamesAsDeclared &&
      !rules.some(({ name }) => name === "namespace") &&
      (inherited?.elementNames.length ? inherited.upperCaseTags : declaresInUpperCase(definitions)),
    rules: rules.map((rule) => normalizeRule(rule, naming)),
    warnings: Object.freeze([...(inherited?.warnings ?? []), ...definitions.warnings]),
    elementNames: [...elements.keys()],
    element: (name) => elements.get(name),
    spareAttributes,
    entity: (name) => entities.get(foldsEntities ? lowerAscii(name) : name),
    entities,
    entityBases: new Map([...(inherited?.entityBases ?? []), ...definitions.entityBases]),
    parameters: new Map([...(inherited?.parameters ?? []), ...definitions.parameters]),
    notations,
    shortReferences: syntax === "sgml" ? assembleMaps(definitions, inherited, naming) : undefined,
  };
}

function assembleMaps(
  { maps, mapUses }: Definitions,
  inherited: Tables | undefined,
  naming: Naming,
): ShortReferenceTables | undefined {
  const old = inherited?.shortReferences;
  // In a map the last of two keys counts, and here the first of the new ones must.
  const named = maps.map(([name, map]) => [naming.normalize(name), map] as const).reverse();
  const used = mapUses
    .map(([name, map]) => [naming.normalize(name), naming.normalize(map)] as const)
    .reverse();
  if (old === undefined && !named.some(([, map]) => map.size > 0)) return undefined;
  return { maps: new Map([...(old?.maps ?? []), ...named]), uses: new Map([...(old?.uses ?? []), ...used]) };
}

export function syntaxOf(
  definitions: Definitions,
  inherited: Tables | undefined,
  overrides: Overrides,
): Syntax {
  return overrides.syntax ?? definitions.syntax ?? inherited?.syntax ?? inferSyntax(definitions);
}

/** A DTD that needs nothing beyond XML is taken for one. Above all, XML has no omission flags. */
function inferSyntax({ usesSGML, declaresXML, elements }: Definitions): Syntax {
  return !usesSGML && (declaresXML || elements.length > 0) ? "xml" : "sgml";
}

/** A few names in another case, as a document's subset may add, do not decide. */
function declaresInUpperCase({ elements }: Definitions): boolean {
  const names = elements.flatMap((element) => element.names);
  const upper = names.filter((name) => name === upperCase(name) && name !== lowerAscii(name));
  return upper.length * 2 > names.length;
}

function assembleElements(
  definitions: Definitions,
  inherited: Tables | undefined,
  naming: Naming,
  keepsNames: boolean,
): { elements: Map<string, ElementDeclaration>; spareAttributes: Tables["spareAttributes"] } {
  const declared = new Map<string, Structure>();
  for (const definition of definitions.elements) {
    const structure = normalizeStructure(definition, naming);
    for (const written of definition.names) {
      const name = naming.normalize(written);
      if (!declared.has(name)) declared.set(name, structure);
      else if (definition.duplicateError) throw definition.duplicateError(written);
    }
  }
  const lists = listsByElement(definitions.attributeLists, naming);
  const oldLists = listsByElement(inherited?.spareAttributes ?? [], naming);

  const listed = (from: typeof lists, ...names: string[]): AttributeDeclaration[] => {
    const attributes = names.flatMap((name) => from.get(name)?.flat() ?? []);
    return normalizeAttributes(attributes, naming, names[0]);
  };
  // A custom element has the global attributes before it is declared, and keeps them.
  const custom = inherited?.element([...subjectsOf(inherited.rules, "custom")].at(-1) ?? "");
  const startingAttributes = (name: string): AttributeDeclaration[] => [
    ...(custom !== undefined && naming.prefixOf(name) === "" ? custom.attributes.values() : []),
    ...listed(oldLists, name, ALL_ELEMENTS),
  ];
  const declare = (name: string, structure: Structure, old?: ElementDeclaration): ElementDeclaration =>
    elementDeclaration({ ...structure, name, ...naming.split(name) }, () => [
      ...(old ? normalizeAttributes([...old.attributes.values()], naming, name) : startingAttributes(name)),
      ...listed(lists, name, ALL_ELEMENTS),
    ]);

  const elements = new Map<string, ElementDeclaration>();
  for (const oldName of inherited?.elementNames ?? []) {
    const old = inherited?.element(oldName);
    if (old === undefined) continue;
    const name = naming.normalize(oldName);
    const untouched = keepsNames && !declared.has(name) && !lists.has(name) && !lists.has(ALL_ELEMENTS);
    elements.set(
      name,
      untouched ? old : declare(name, declared.get(name) ?? normalizeStructure(old, naming), old),
    );
  }
  for (const [name, structure] of declared)
    if (!elements.has(name)) elements.set(name, declare(name, structure));

  // The newer lists go first, since the first definition of an attribute counts.
  const spareAttributes = [...definitions.attributeLists, ...(inherited?.spareAttributes ?? [])]
    .map((list) => ({
      ...list,
      elements: list.elements.filter((name) => !elements.has(naming.normalize(name))),
    }))
    .filter((list) => list.elements.length > 0);
  return { elements, spareAttributes };
}

type Structure = Omit<ElementDefinition, "names" | "duplicateError">;

function normalizeStructure(structure: Structure, naming: Naming): Structure {
  const { omitStart, omitEnd, content, inclusions, exclusions } = structure;
  return {
    omitStart,
    omitEnd,
    content: typeof content === "string" ? content : normalizeModel(content, naming),
    inclusions: inclusions.map((name) => naming.normalize(name)),
    exclusions: exclusions.map((name) => naming.normalize(name)),
  };
}

function normalizeModel(model: ContentModel, naming: Naming): ContentModel {
  if (model.type === "text") return Object.freeze(model);
  if (model.type === "element") return Object.freeze({ ...model, name: naming.normalize(model.name) });
  return Object.freeze({
    ...model,
    items: Object.freeze(model.items.map((item) => normalizeModel(item, naming))),
  });
}

function listsByElement(
  lists: readonly AttributeList[],
  naming: Naming,
): Map<string, AttributeList["attributes"][]> {
  const byElement = new Map<string, AttributeList["attributes"][]>();
  for (const { elements, attributes } of lists) {
    for (const written of elements) {
      const name = written === ALL_ELEMENTS ? written : naming.normalize(written);
      const own = byElement.get(name) ?? [];
      own.push(attributes);
      byElement.set(name, own);
    }
  }
  return byElement;
}

function normalizeAttributes(
  attributes: readonly AttributeDeclaration[],
  naming: Naming,
  element: string,
): AttributeDeclaration[] {
  const fold = (word: string): string => naming.foldOn(element, word);
  return firstOfEachName(
    attributes.map(({ name, type, values, presence, defaultValue }) => {
      const keepsCase =
        defaultValue === undefined || type === "CDATA" || type === "ENTITY" || type === "ENTITIES";
      return Object.freeze({
        name: fold(name),
        type,
        values: Object.freeze([...new Set(values.map(fold))]),
        presence,
        defaultValue: keepsCase ? defaultValue : fold(defaultValue),
      });
    }),
  );
}

function firstOfEachName<Item extends { readonly name: string }>(items: readonly Item[]): Item[] {
  const seen = new Set<string>();
  return items.filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** Folds the words that are element names: not URIs, entity names or the conditions in `[...]`. */
function normalizeRule(rule: Rule, naming: Naming): Rule {
  if (["namespace", "unterminated", "features"].includes(rule.name) || takesPatterns(rule.name)) return rule;
  const normalize = (word: string): string =>
    word === TEXT
      ? word
      : word.replace(
          /^(-?)([^[/]+)(?=\[|$)/,
          (_, sign: string, name: string) => sign + naming.normalize(name),
        );
  return { name: rule.name, subjects: rule.subjects.map(normalize), values: rule.values.map(normalize) };
}
