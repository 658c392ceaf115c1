// Makes random documents by a schema's model. Only a validator can tell whether they, and so the model, are right.

const SAMPLES = {
  boolean: false,
  date: "2026-01-02",
  dateTime: "2026-01-02T03:04:05Z",
  duration: "P1D",
  base64Binary: "AAAA",
  hexBinary: "00",
  anyURI: "http://example.com/?a&b",
  language: "en",
  QName: "xs:string",
  string: "a < b & c",
};

/** Makes the function that builds a document from a root, and gives it with the paths that it has. */
export function instanceMaker(schema, tags, seed) {
  const { model } = schema;
  let state = seed;
  let ids = 0;
  const below = (count) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % count;
  };
  const pick = (items) => items[below(items.length)];

  const sampleOf = ({ enumeration, memberTypes, itemType, builtIn, facets }) => {
    if (enumeration) return pick(enumeration);
    if (memberTypes) return sampleOf(pick(memberTypes));
    if (itemType) return [sampleOf(itemType), sampleOf(itemType)];
    if (builtIn === "ID") return `id${ids++}`;
    return (
      SAMPLES[builtIn] ??
      (/decimal|int|short|long|byte|float|double/i.test(builtIn) ? Number(facets.minInclusive ?? 1) : "word")
    );
  };

  /** The fewest elements that a particle needs, as far as is known yet. */
  const costs = new Map();
  const typesOf = (element) => [
    ...(element.schemaType.abstract ? [] : [element.schemaType]),
    ...model.derivedTypesOf(element),
  ];
  const costOfElement = (element) => Math.min(...typesOf(element).map((type) => costs.get(type) ?? Infinity));
  const optionsOf = (leaf) =>
    leaf.kind === "any" ? model.matching(leaf.wildcard) : model.substitutesFor(leaf.element);
  const costOfOne = (particle) => {
    if (!particle.items) return Math.min(...optionsOf(particle).map(costOfElement));
    const each = particle.items.map(costOf);
    return particle.kind === "choice" ? Math.min(...each) : each.reduce((a, b) => a + b, 0);
  };
  const costOf = (particle) => (particle?.min ? particle.min * costOfOne(particle) : 0);
  for (let round = 0; round < 8; round++) {
    for (const type of schema.elements.flatMap(typesOf))
      costs.set(type, 1 + costOf(model.structureOf(type).particle));
  }

  return (root) => {
    const paths = new Set();
    let budget = 60;
    const choose = (items, cost) => {
      const least = Math.min(...items.map(cost));
      return pick(items.filter((item) => (budget > 0 ? cost(item) < Infinity : cost(item) === least)));
    };
    const expand = (particle, path) => {
      const more = budget > 0 && particle.max > particle.min && costOfOne(particle) < Infinity ? below(2) : 0;
      return Array.from({ length: particle.min + more }, () => {
        if (particle.kind === "choice") return expand(choose(particle.items, costOf), path);
        if (particle.items) return particle.items.map((item) => expand(item, path));
        const element = choose(optionsOf(particle), costOfElement);
        if (particle.kind === "element") return build(element, path && `${path}/${element.name}`);
        if (path) paths.add(`${path}/*`);
        return build(element, "", model.qualify(element.name, element.namespace));
      });
    };
    const build = (element, path, key = element.name) => {
      budget--;
      if (path) paths.add(path);
      const type = choose(typesOf(element), (each) => costs.get(each) ?? Infinity);
      const { particle, attributes } = model.structureOf(type);
      const given =
        type === element.schemaType ? {} : { "xsi:type": model.qualify(type.name, type.namespace) };
      for (const { name, namespace, required, schemaType, fixedValue } of attributes.values()) {
        // Its value would have to be declared in a DOCTYPE.
        if (schemaType.builtIn === "ENTITY") continue;
        if (!required && below(Math.max(attributes.size, 2)) > 0) continue;
        given[model.qualify(name, namespace)] = fixedValue ?? (name === "lang" ? "en" : sampleOf(schemaType));
        if (path) paths.add(`${path}/@${name}`);
      }
      if (type.content === "text") return tags[key](given, element.fixedValue ?? sampleOf(type));
      return tags[key](given, type.content === "mixed" && "text", particle && expand(particle, path));
    };
    return { markup: build(root, root.name), paths };
  };
}
