import type { MarkupElement, MarkupNode } from "../document/index.js";
import { UsageError } from "../errors.js";
import { checkNode, type XPathNode } from "./arguments.js";
import { INTO_TEMPLATES } from "./functions.js";
import { memory, recall } from "./memory.js";
import { NameTests } from "./name-tests.js";
import { localNameOf } from "./names.js";
import { isXMLDeclaration } from "./nodes.js";
import { isSpellable } from "./syntax.js";

type Test = [spelling: string, matches: (sibling: MarkupNode) => boolean];

/** For each parent and node test: the position of each child that passes it. */
const positions = memory(() => new Map<MarkupElement, Map<string, Map<MarkupNode, number>>>());
const families = memory(() => new Map<MarkupElement, Map<string, MarkupNode[]>>());

/** An XPath that finds just this node, from any node of its document and without options. */
export function pathOf(node: XPathNode): string {
  const start = checkNode(node, "the node");
  if (!start.isConnected) {
    throw new UsageError(
      "removed-node",
      "this node has been removed from its document, so no path leads to it",
    );
  }
  const names = new NameTests(start.tree.container, new Map());
  const steps: string[] = [];
  let inTemplate = false;
  for (let at: MarkupNode = start; at.up !== null; at = at.up) {
    steps.push(stepTo(at, at.up, names));
    inTemplate ||= at.up.kind.inert;
  }
  return `${inTemplate ? `${INTO_TEMPLATES}(/)` : ""}/${steps.reverse().join("/")}`;
}

function stepTo(node: MarkupNode, parent: MarkupElement, names: NameTests): string {
  const [spelling, matches] = testFor(node, names);
  const known = recall(positions(node.document), parent, () => new Map());
  const numbered: Map<MarkupNode, number> = recall(known, spelling, () => {
    const candidates =
      node.type === "element" && spelling !== "*" ? namesakesOf(node, parent) : parent.childNodes;
    return new Map(candidates.filter(matches).map((sibling, index) => [sibling, index + 1]));
  });
  return numbered.size > 1 ? `${spelling}[${numbered.get(node)}]` : spelling;
}

/** The siblings that a name could match too. Trying them all would be quadratic where each has its own name. */
function namesakesOf(element: MarkupElement, parent: MarkupElement): readonly MarkupNode[] {
  const keyOf = (node: MarkupNode): string => localNameOf(node).replace(/^.*:/s, "").toLowerCase();
  const groups = recall(families(element.document), parent, () => {
    const byName = new Map<string, MarkupNode[]>();
    for (const child of parent.childNodes) recall(byName, keyOf(child), () => []).push(child);
    return byName;
  });
  return groups.get(keyOf(element)) ?? [];
}

function testFor(node: MarkupNode, names: NameTests): Test {
  if (node.type === "element") return testForElement(node, names);
  if (node.type === "doctype") return ["node()", (sibling) => !isXMLDeclaration(sibling)];
  if (isXMLDeclaration(node)) return ["processing-instruction('xml')", isXMLDeclaration];
  const spelling = node.type === "instruction" ? "processing-instruction()" : `${node.type}()`;
  return [spelling, (sibling) => sibling.type === node.type && !isXMLDeclaration(sibling)];
}

/** Outside XML, the path does without prefixes, so that a browser's `document.evaluate` takes it as it is. */
function testForElement(element: MarkupElement, names: NameTests): Test {
  const { name } = element;
  const colon = name.indexOf(":");
  if (isSpellable(name) && (colon < 0 || element.tree.syntax.declaresNamespaces)) {
    const isNamed = names.testFor("element", name.slice(0, Math.max(colon, 0)), name.slice(colon + 1));
    if (isNamed(element)) return [name, (sibling) => sibling.type === "element" && isNamed(sibling)];
  }
  if (/['\0]/.test(name)) return ["*", (sibling) => sibling.type === "element"];
  return [`*[name()='${name}']`, (sibling) => sibling.type === "element" && sibling.name === name];
}
