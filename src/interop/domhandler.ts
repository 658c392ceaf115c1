// The tree of cheerio and domutils, in the form in which cheerio's own parser makes it.

import {
  type AnyNode,
  type ChildNode,
  Comment,
  Document,
  Element,
  ProcessingInstruction,
  Text,
} from "domhandler";
import type { DoctypeNode } from "../document/index.js";
import { invalid, refusal, type Tree } from "../document/internal.js";
import { codeIn, disguise, splitAtCode } from "./code-comments.js";
import type { Dialect, Reading } from "./dialect.js";
import { SourceCodeLocation } from "./places.js";
import { type Attribute, elementOf, foreignChildrenOf, type Original, standFor, Wanted } from "./shapes.js";

const DOCTYPE = "!doctype";
const XHTML = "http://www.w3.org/1999/xhtml";
const XLINK = "http://www.w3.org/1999/xlink";
const NAMESPACES: Readonly<Record<string, string>> = {
  xlink: XLINK,
  xml: "http://www.w3.org/XML/1998/namespace",
  xmlns: "http://www.w3.org/2000/xmlns/",
};
/** On a foreign element, cheerio has these attributes under their local names. */
const PREFIXED = /^(?:xlink:(?:actuate|arcrole|href|role|show|title|type)|xml:(?:lang|space)|xmlns:xlink)$/;
const LOOKS_LIKE_MARKUP = /<[a-z!/?]|&[#\w]+;/i;

/** Like `Object.create(null)`, its objects inherit no names, but they take a fraction of the room. */
function Attribs(): void {}
Attribs.prototype = Object.create(null);

// Types are compared as strings, since the caller's nodes may come from another copy of domhandler.
const typeOf = (node: AnyNode): string => node?.type;

export const DOMHANDLER: Dialect<AnyNode> = {
  disguisesCode: true,
  hiddenIn: () => [],

  create(original, text, tree) {
    if (original.parent !== null) return nodeFor(original, text, tree);
    const root = adopt(new Document(foreignChildrenOf(original)));
    if (!tree.isFragment && tree.syntax.targetsBrowsers) root["x-mode"] = tree.doctype?.mode ?? "quirks";
    return root;
  },

  locate(node, start, end, places) {
    node.startIndex = start;
    node.endIndex = end - 1;
    node.sourceCodeLocation = new SourceCodeLocation(start, end, places);
  },

  rangeOf({ startIndex, endIndex }) {
    return typeof startIndex === "number" && typeof endIndex === "number" ? [startIndex, endIndex + 1] : null;
  },

  isUnchanged(node, original) {
    const { type, text, name, attributes } = original;
    if (type !== "element") return (node as Text).data === text && typeOf(node) === type;
    const { attribs, children } = node as Element;
    const isPlain = (node as Element).name === name && (node as Element)["x-attribsPrefix"] === undefined;
    return isPlain && hasJust(attribs, attributes) && standFor(children, original.children);
  },

  parsingOf(node) {
    // Of cheerio's two parsers, only that for HTML gives the namespaces of attributes.
    const { namespace, "x-attribsNamespace": namespaces } = node as Element;
    if (namespaces === undefined) return "exact";
    return namespace === undefined ? "astray" : namespace === XHTML ? "folded" : "exact";
  },

  childrenOf(node, wanted, reading) {
    let children: readonly AnyNode[] = (node as Element).children;
    if (!Array.isArray(children)) throw invalid("the children of a node", "an array", children);
    if (children.some(isGroup))
      children = children.flatMap((child) => (isGroup(child) ? child.children : child));
    if (children.length === 0) return children;
    const { tree } = reading;
    const { origin, name } = wanted;
    const { type } = origin?.name === name ? elementOf(origin).kind : tree.kinds.of(name);
    if (type.rawWhenScripting && tree.options.scripting !== true)
      return children.flatMap((child) => inNoscript(child, wanted, reading));
    if (type.rawText === null || tree.grammar.language === null) return children;
    return children.flatMap((child) => inRawText(child, reading));
  },

  read(node, parent, tree) {
    const type = typeOf(node);
    if (parent === null) return new Wanted("element", node, null);
    if (type === "tag" || type === "script" || type === "style") {
      const element = new Wanted("element", node, parent);
      element.name = (node as Element).name;
      return element;
    }
    if (type !== "text" && type !== "comment" && type !== "directive")
      throw invalid("each child", "a node of domhandler", node);
    const data = String((node as Text).data);
    const isTemplate = tree.grammar.language !== null;
    const code = type === "comment" && isTemplate ? codeIn(data) : null;
    const isDoctype = type === "directive" && (node as ProcessingInstruction).name.toLowerCase() === DOCTYPE;
    const leaf = new Wanted(
      isDoctype ? "doctype" : type === "directive" || code !== null ? "instruction" : type,
      node,
      parent,
    );
    if (type !== "directive") leaf.text = code ?? data;
    else if (isDoctype || isTemplate) leaf.text = `<${data}>`;
    else leaf.text = data.replace(tree.syntax.instructionEnd === "?>" ? /^\?|\?$/g : /^\?/, "");
    return leaf;
  },

  attributesOf(node, { origin }) {
    const { attribs = {}, "x-attribsPrefix": prefixes } = node as Element;
    if (origin !== null && prefixes === undefined && hasJust(attribs, origin.attributes))
      return origin.attributes;
    const attributes = new Map<string, string>();
    for (const [key, value] of Object.entries(attribs)) {
      const prefix = prefixes?.[key];
      if (value !== undefined && value !== null)
        attributes.set(typeof prefix === "string" && prefix !== "" ? `${prefix}:${key}` : key, String(value));
    }
    return [...attributes];
  },
};

function nodeFor(original: Original, text: string, tree: Tree): ChildNode {
  const { node } = original;
  if (node.type === "text") return new Text(text);
  if (node.type === "element") return elementFor(original, tree);
  if (node.type === "comment") return new Comment(text);
  if (node.type === "doctype") return doctypeFor(node, original);
  if (tree.grammar.language !== null) return new Comment(disguise(text));
  return new ProcessingInstruction(
    `?${/^\S*/.exec(text)?.[0]}`,
    `?${text}${tree.syntax.instructionEnd.slice(0, -1)}`,
  );
}

function elementFor(original: Original, tree: Tree): Element {
  const { kind, namespace } = elementOf(original);
  const attribs: Record<string, string> = new (Attribs as unknown as new () => Record<string, string>)();
  const element = new Element(
    original.name,
    attribs,
    foreignChildrenOf(original),
    tree.syntax.targetsBrowsers ? undefined : ("tag" as Element["type"]),
  );
  // cheerio looks for the content of HTML's `template` in a `Document`, which a component of that name does not have.
  if (namespace && (kind.inert || original.name !== "template")) element.namespace = namespace;
  const splitsNames = kind.type.foreign && tree.syntax.recoversLikeBrowser;
  for (const [name, value] of original.attributes) {
    const [prefix, local] = splitsNames && PREFIXED.test(name) ? name.split(":") : NO_PREFIX;
    if (prefix === undefined || original.attributes.some(([other]) => other === local)) attribs[name] = value;
    else {
      attribs[local] = value;
      element["x-attribsPrefix"] = { ...element["x-attribsPrefix"], [local]: prefix };
      element["x-attribsNamespace"] = { ...element["x-attribsNamespace"], [local]: NAMESPACES[prefix] };
    }
  }
  if (kind.inert) element.children = [adopt(new Document(element.children))];
  return adopt(element);
}

const NO_PREFIX: readonly string[] = [];

function doctypeFor({ name, publicId, systemId }: DoctypeNode, original: Original): ProcessingInstruction {
  const quoted = (id: string): string => (id === "" ? "" : id.includes('"') ? ` '${id}'` : ` "${id}"`);
  const keyword = publicId !== "" ? " PUBLIC" : systemId !== "" ? " SYSTEM" : "";
  const doctype = new ProcessingInstruction(
    DOCTYPE,
    `!DOCTYPE ${name}${keyword}${quoted(publicId)}${quoted(systemId)}`,
  );
  original.text = `<${doctype.data}>`;
  return Object.assign(doctype, { "x-name": name, "x-publicId": publicId, "x-systemId": systemId });
}

/** Links the children of a new node to it and to each other. */
function adopt<Parent extends Element | Document>(parent: Parent): Parent {
  let previous: ChildNode | null = null;
  for (const child of parent.children) {
    child.parent = parent;
    child.prev = previous;
    if (previous !== null) previous.next = child;
    previous = child;
  }
  return parent;
}

/** A template's content, a root that was inserted, or a CDATA section: only its children count. */
function isGroup(node: AnyNode): node is Document {
  return typeOf(node) === "root" || typeOf(node) === "cdata";
}

function hasJust(attribs: Record<string, string>, attributes: readonly Attribute[]): boolean {
  let count = 0;
  for (const name in attribs) {
    const attribute: Attribute | undefined = attributes[count++];
    if (attribute?.[0] !== name || attribute[1] !== attribs[name]) return false;
  }
  return count === attributes.length;
}

/** cheerio parses the content of a `noscript` as one text, and writes that text unescaped. */
function inNoscript(child: AnyNode, noscript: Wanted, reading: Reading<AnyNode>): readonly AnyNode[] {
  const { data } = child as Text;
  if (typeOf(child) !== "text" || !LOOKS_LIKE_MARKUP.test(data) || reading.knows(child)) return [child];
  reading.requireUnchanged(
    noscript,
    `cheerio gives .text() and .html() of a <${noscript.name}> the same node; ` +
      "for markup, load the tree with { scriptingEnabled: false }; for text, use the document's setText",
  );
  return reading.parse(data, noscript, false);
}

/** Code that `.html()` has written and parsed again. Since it may as well be a user's text, it must be known code. */
function inRawText(child: AnyNode, { originals }: Reading<AnyNode>): readonly AnyNode[] {
  const parts = typeOf(child) === "text" ? splitAtCode(String((child as Text).data)) : [];
  if (parts.length <= 1) return [child];
  return parts.map((part, at) => {
    if (at % 2 === 0) return new Text(part);
    const code = codeIn(part);
    const isIt = ({ type, text, parent }: Original): boolean =>
      type === "instruction" && text === code && elementOf(parent as Original).kind.type.rawText !== null;
    if (originals.some(isIt)) return new Comment(part);
    throw refusal("text would be read as template code");
  });
}
