import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { DTD } from "../../../src/dtd/dtd.js";
import { describeWithHtml5lib, treeCases } from "../../support/html5lib.js";
import { dump, treeOf } from "../../support/tree.js";

/** The DOM, not the parser, copies the selected option into `<selectedcontent>`. These cases expect that copy. */
const knownFailures = () => [
  ...new Set(
    treeCases()
      .filter(({ tree }) => /<selectedcontent>\n\| {9,}\S/.test(tree))
      .map(({ id }) => id),
  ),
];

const failing = (cases, build) => [
  ...new Set(cases.filter((each) => build(each) !== each.tree).map(({ id }) => id)),
];

/** The tree with the marks of renaming taken out again. */
function restored(node) {
  const plain = (text) => text?.replaceAll("zq", "");
  const attributes = [...(node.attributes ?? [])].map((pair) => pair.map(plain));
  return {
    ...node,
    name: plain(node.name),
    text: plain(node.text),
    attributes,
    childNodes: node.childNodes?.map(restored),
  };
}

describeWithHtml5lib("the html5lib tree-construction cases", () => {
  it.each([
    ["without", {}],
    ["with", { handleError() {} }],
  ])("give their trees %s a handler for errors", (_, extra) => {
    const cases = treeCases();
    expect(cases.length).toBeGreaterThan(2000);
    const failed = failing(cases, ({ input, context, scripting }) =>
      dump(treeOf(input, { context, scripting }, extra)),
    );
    expect(failed).toEqual(knownFailures());
  });

  it("give the same trees, renamed, when every element is renamed in the DTD and in the input", () => {
    const names = new Set([
      "image",
      ...DTD.get("html5").elements.map(({ localName }) => localName.toLowerCase()),
    ]);
    const renamed = (name) => (names.has(name.toLowerCase()) ? `zq${name}` : name);
    // Identifiers, attribute tests, parameter entities and attribute names are passed over.
    const text = readFileSync(new URL("../../../dtds/html5.dtd", import.meta.url), "utf8")
      .replace(/<!--.*?-->/gs, "")
      .replace(/"(?:http|-\/\/)[^"]*"|\[[^\]]*\]|%\s*[\w.-]+|\w+ +CDATA +#|[A-Za-z][\w.-]*/g, (word) =>
        word === word.toUpperCase() ? word : renamed(word),
      );
    const dtd = DTD.parse(text);
    expect(dtd.getElement("table")).toBeUndefined();
    expect(dtd.getElement("zqtable")).toBeDefined();

    const failed = failing(treeCases(), ({ input, context, scripting }) => {
      const source = input.replace(/(<\/?)([A-Za-z][\w-]*)/g, (_, open, name) => open + renamed(name));
      const inside = context?.name
        ? { ...context, name: renamed(context.name) }
        : context && renamed(context);
      const tree = treeOf(source, { dtd, context: inside, scripting });
      return dump(restored(tree));
    });
    expect(failed).toEqual(knownFailures());
  });
});
