/** All that a DTD declares, as plain data to compare. */
export const factsOf = (dtd) => ({
  syntax: dtd.syntax,
  root: dtd.root,
  rules: dtd.rules,
  // As JSON, which compares many times faster than maps of objects do.
  elements: dtd.elements.map((element) =>
    JSON.stringify({ ...element, attributes: [...element.attributes] }),
  ),
  entities: dtd.entities.map((entity) => JSON.stringify(entity)),
  notations: dtd.notations,
});
