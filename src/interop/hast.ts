// The tree of rehype, in the form in which rehype-parse makes it.

import type { Element, ElementContent, Literal, Nodes, Root } from "hast";
import { invalid, type Tree } from "../document/internal.js";
import { CodeReader } from "../parser/internal.js";
import type { Dialect } from "./dialect.js";
import { attributesFor, hiddenAmong, propertiesOf, schemaOf } from "./properties.js";
import {
  elementOf,
  foreignChildrenOf,
  NO_ATTRIBUTES,
  type Original,
  sameAttributes,
  standFor,
  Wanted,
} from "./shapes.js";

/** Markup that stands for itself. remark-rehype has the same node. */
interface Raw extends Literal {
  type: "raw";
}

type Node = Nodes | Raw;

const SVG = "http://www.w3.org/2000/svg";
/** The elements of SVG whose content is HTML again. */
const HOLDS_HTML = new Set(["foreignObject", "desc", "title"]);
/** hast does not tell one doctype from another. */
const DOCTYPE = "<!doctype html>";

/** With `parsesRaw`, a new raw node is markup. Without, it is text, as rehype-stringify has it. */
function dialectOf(parsesRaw: boolean): Dialect<Node> {
  return {
    disguisesCode: false,
    parsingOf: () => "exact",
    hiddenIn: ({ attributes, namespace }) => hiddenAmong([...attributes], schemaOf(namespace === SVG)),

    create(original, text, tree) {
      if (original.parent !== null) return nodeFor(original, text, tree);
      const quirksMode = !tree.isFragment && tree.doctype?.mode !== "no-quirks";
      return { type: "root", children: foreignChildrenOf(original), data: { quirksMode } };
    },

    locate(node, start, end, places) {
      const [from, to] = [places.of(start), places.of(end)];
      node.position = {
        start: { line: from.line, column: from.column, offset: start },
        end: { line: to.line, column: to.column, offset: end },
      };
    },

    rangeOf({ position }) {
      const [start, end] = [position?.start?.offset, position?.end?.offset];
      return start === undefined || end === undefined ? null : [start, end];
    },

    isUnchanged(node, original) {
      const { type, text, name, attributes } = original;
      if (node.type !== type) return false;
      if (node.type !== "element") return (node as Literal).value === text;
      if (node.tagName !== name || node.content || !standFor(node.children, original.children)) return false;
      return sameAttributes(
        attributesFor(node.properties ?? {}, schemaOf(isSVG(original)), attributes),
        attributes,
      );
    },

    childrenOf(node, wanted, reading) {
      const { content, children: own = [] } = node as Element;
      if (!Array.isArray(own)) throw invalid("the children of a node", "an array", own);
      const children: readonly Node[] = content ? [...content.children, ...own] : own;
      if (!children.some((child) => child?.type === "root" || child?.type === "raw")) return children;
      return children.flatMap((child) => {
        if (child?.type === "root") return (child as Root).children;
        const isMarkup =
          parsesRaw && child?.type === "raw" && instructionIn(child.value, reading.tree) === null;
        return isMarkup ? reading.parse(child.value, wanted, true) : child;
      });
    },

    read(node, parent, tree) {
      if (parent === null) return new Wanted("element", node, null);
      const type: string = node?.type;
      if (type === "element")
        return Object.assign(new Wanted(type, node, parent), { name: (node as Element).tagName });
      if (type === "doctype") return Object.assign(new Wanted(type, node, parent), { text: DOCTYPE });
      if (type !== "text" && type !== "comment" && type !== "raw")
        throw invalid("each child", "a node of hast", type ?? node);
      const value = String((node as Literal).value);
      const instruction = type === "raw" ? instructionIn(value, tree) : null;
      const leaf = new Wanted(
        type !== "raw" ? type : instruction === null ? "text" : "instruction",
        node,
        parent,
      );
      leaf.text = instruction ?? value;
      return leaf;
    },

    attributesOf(node, wanted) {
      const old = wanted.origin?.attributes ?? NO_ATTRIBUTES;
      return attributesFor((node as Element).properties ?? {}, schemaOf(isSVG(wanted)), old);
    },
  };
}

export const HAST = dialectOf(false);
export const HAST_WITH_MARKUP = dialectOf(true);

function nodeFor(original: Original, value: string, tree: Tree): Node {
  const { type } = original;
  if (type === "text" || type === "comment") return { type, value };
  if (type === "instruction")
    return {
      type: "raw",
      value: tree.grammar.language === null ? `<?${value}${tree.syntax.instructionEnd}` : value,
    };
  if (type === "doctype") {
    original.text = DOCTYPE;
    return { type };
  }
  const { kind, namespace } = elementOf(original);
  const properties = propertiesOf(original.attributes, schemaOf(namespace === SVG));
  const children = foreignChildrenOf<ElementContent>(original);
  if (!kind.inert) return { type, tagName: original.name, properties, children };
  const content: Root = { type: "root", children, data: { quirksMode: false } };
  return { type, tagName: original.name, properties, children: [], content };
}

/** The text of the instruction that a raw node is, or null if it is anything else. */
function instructionIn(value: string, { grammar: { language }, syntax }: Tree): string | null {
  if (language === null) {
    const end = value.length - syntax.instructionEnd.length;
    const isOne =
      !syntax.recoversLikeBrowser &&
      value.startsWith("<?") &&
      value.indexOf(syntax.instructionEnd, 2) === end;
    return isOne ? value.slice(2, end) : null;
  }
  const isCodeIn = (place: "text" | "scripts"): boolean =>
    new CodeReader(language, value, true).at(0, place)?.end === value.length;
  return isCodeIn("text") || isCodeIn("scripts") ? value : null;
}

/** An element is asked before its children are, so the answer is kept for them. */
function isSVG(element: Wanted): boolean {
  const { origin, name, parent } = element;
  element.isSVG =
    origin === null
      ? name === "svg" || (parent?.isSVG === true && !HOLDS_HTML.has(parent.name))
      : elementOf(origin).namespace === SVG;
  return element.isSVG;
}
