import fc from "fast-check";

const tag = fc.record({
  name: fc.constantFrom("a", "a", "b", "A", "p:a", "q:a", "q:b"),
  declaration: fc.constantFrom("", "", "", ' xmlns="urn:one"', ' xmlns=""', ' xmlns:p="urn:two"'),
  attributes: fc.constantFrom("", ' k="1"', ' p:k="2" k="x"', ' q:k="3" id="x"', ' xml:lang="en-GB"'),
});
const spell = ({ name, declaration, attributes }, content, more = "") =>
  `<${name}${declaration}${attributes}${more}>${content.join("")}</${name}>`;

const { content } = fc.letrec((tie) => ({
  content: fc.array(
    fc.oneof(
      { maxDepth: 3, depthIdentifier: "xml" },
      fc.constantFrom("1", "2", "\n ", "x&amp;", "<!--3-->", "<?go  on?>", "<?stop?>"),
      tie("element"),
      tie("element"),
    ),
    { minLength: 1, maxLength: 4 },
  ),
  element: fc.tuple(tag, tie("content")).map(([each, inside]) => spell(each, inside)),
}));

/** Well-formed XML with a default namespace that comes and goes, and a prefix that is bound again. */
export const xmlDocument = fc
  .tuple(
    fc.constantFrom("", '<?xml version="1.0"?>\n', '<?xml version="1.0"?>\n<?go?>\n<!DOCTYPE a>\n<!--c-->'),
    tag,
    content,
  )
  .map(([prolog, root, inside]) => {
    const prefixes = `${root.declaration.includes(":p") ? "" : ' xmlns:p="urn:one"'} xmlns:q="urn:two"`;
    return `${prolog}${spell(root, inside, prefixes)}\n`;
  });
