import { SaxesParser } from "saxes";

/** The elements, attributes, texts and remarks that saxes reads, with their namespaces. It throws at any fault. */
export function readBySaxes(text, entities = {}) {
  const steps = [];
  let depth = 0;
  const parser = new SaxesParser({ xmlns: true });
  Object.assign(parser.ENTITIES, entities);
  const addText = (text) => depth > 0 && add(steps, text);
  parser.on("opentag", ({ name, uri, attributes }) => {
    depth++;
    steps.push([name, uri, ...Object.values(attributes).map(({ name, value }) => `${name}=${value}`)]);
  });
  parser.on("closetag", () => {
    depth--;
    steps.push([]);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("comment", (text) => steps.push(["#comment", text]));
  parser.write(text).close();
  return steps;
}

/** What `xhtml` takes for the namespace of a root that declares none. */
const SUPPLIED = "http://www.w3.org/1999/xhtml";

/** The same of a document. */
export function stepsOf(doc) {
  const steps = [];
  doc.walk({
    enter(node) {
      if (node.type === "text") add(steps, node.text);
      else if (node.type === "comment") steps.push(["#comment", node.text]);
      else if (node.type === "element")
        steps.push([
          node.name,
          node.namespace.replace(SUPPLIED, ""),
          ...[...node.attributes].map((pair) => pair.join("=")),
        ]);
    },
    leave: (node) => void (node.type === "element" && steps.push([])),
  });
  return steps;
}

function add(steps, text) {
  if (typeof steps.at(-1) === "string") steps[steps.length - 1] += text;
  else if (text !== "") steps.push(text);
}
