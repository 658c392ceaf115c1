import { defaultTreeAdapter, parse, parseFragment } from "parse5";
import { TextParser } from "../../src/parser/driver/text-parser.js";

const HTML = "http://www.w3.org/1999/xhtml";
const PREFIXES = { "http://www.w3.org/2000/svg": "svg ", "http://www.w3.org/1998/Math/MathML": "math " };

/** The tree that a handler gets by applying every callback and move, checking their nesting as it goes. */
export function treeOf(input, options = {}, extra = {}) {
  const root = { type: "element", childNodes: [] };
  const open = [root];
  const bySerial = [];
  const nodeOf = (tag) => (tag === null ? root : bySerial[tag.serial]);
  const detach = (node) => node.parent.childNodes.splice(node.parent.childNodes.indexOf(node), 1);
  let place = null;
  let pending = null;

  const insert = (node) => {
    const before = place?.type === "before" ? nodeOf(place.target) : null;
    const parent = before?.parent ?? (place === null ? open.at(-1) : nodeOf(place.target));
    const index = before === null ? parent.childNodes.length : parent.childNodes.indexOf(before);
    const previous = parent.childNodes[index - 1];
    place = null;
    node.parent = parent;
    if (node.type === "text" && previous?.type === "text") previous.text += node.text;
    else parent.childNodes.splice(index, 0, node);
  };

  const parser = new TextParser(
    {
      handleStartTag({ name, namespace, attributes, serial, implied }) {
        const move = pending?.type;
        pending = null;
        if (move === "relocate") detach(bySerial[serial]);
        if (move !== "relocate" && move !== "resume") {
          const childNodes = move === "enclose" ? open.at(-1).childNodes.splice(0) : [];
          bySerial[serial] = {
            type: "element",
            name,
            namespace,
            attributes: new Map(attributes),
            childNodes,
            implied,
          };
          for (const child of childNodes) child.parent = bySerial[serial];
        }
        if (move !== "resume") insert(bySerial[serial]);
        open.push(bySerial[serial]);
      },
      handleEndTag(tag) {
        if (open.pop() !== bySerial[tag.serial])
          throw new Error(`</${tag.name}> does not end the open element`);
      },
      handleText: (text) => insert({ type: "text", text }),
      handleComment: (text) => insert({ type: "comment", text }),
      handleDoctype: (doctype) => insert({ type: "doctype", ...doctype }),
      handleMove(move) {
        if (move.type === "before" || move.type === "into") place = move;
        else if (move.type === "remove") detach(nodeOf(move.target));
        else if (move.type !== "attributes") pending = move;
        else {
          const { attributes } = nodeOf(move.target);
          for (const [name, value] of move.source.attributes)
            if (!attributes.has(name)) attributes.set(name, value);
        }
      },
      ...extra,
    },
    options,
  );
  parser.write(input);
  parser.end();
  if (open.length !== 1) throw new Error("elements are still open at the end");
  return root;
}

const ADJUSTED = /^(?:xlink:(?:actuate|arcrole|href|role|show|title|type)|xml:(?:lang|space)|xmlns:xlink)$/;

/** Any tree in the shape of the markup view, in the text format of html5lib's tree-construction cases. */
export function dump(parent, depth = 0, lines = []) {
  const indent = `| ${"  ".repeat(depth)}`;
  for (const node of parent.childNodes) {
    if (node.type === "text") lines.push(`${indent}"${node.text}"`);
    else if (node.type === "comment") lines.push(`${indent}<!-- ${node.text} -->`);
    else if (node.type === "instruction") lines.push(`${indent}<?${node.text}>`);
    else if (node.type === "doctype") {
      const ids = node.publicId || node.systemId ? ` "${node.publicId}" "${node.systemId}"` : "";
      lines.push(`${indent}<!DOCTYPE ${node.name}${ids}>`);
    } else {
      const prefix = PREFIXES[node.namespace] ?? "";
      lines.push(`${indent}<${prefix}${node.name}>`);
      const attributes = [...node.attributes].map(([name, value]) => [
        prefix && ADJUSTED.test(name) ? name.replace(":", " ") : name,
        value,
      ]);
      attributes.sort(([a], [b]) => (a < b ? -1 : 1));
      for (const [name, value] of attributes) lines.push(`${indent}  ${name}="${value}"`);
      const hasContent = node.name === "template" && prefix === "";
      if (hasContent) lines.push(`${indent}  content`);
      dump(node, depth + (hasContent ? 2 : 1), lines);
    }
  }
  return depth === 0 ? lines.join("\n") : "";
}

/** A tree on one line, as in `p("a" b("c"))`. */
export function sketch(parent) {
  return parent.childNodes
    .map((node) => {
      if (node.type === "text") return JSON.stringify(node.text);
      if (node.type !== "element") return `#${node.type}`;
      return node.childNodes.length === 0 ? node.name : `${node.name}(${sketch(node)})`;
    })
    .join(" ");
}

function fromParse5(node) {
  if (node.nodeName === "#text") return { type: "text", text: node.value };
  if (node.nodeName === "#comment") return { type: "comment", text: node.data };
  if (node.nodeName === "#documentType") return { ...node, type: "doctype" };
  return {
    type: "element",
    name: node.tagName,
    namespace: node.namespaceURI,
    attributes: node.attrs?.map(({ prefix, name, value }) => [prefix ? `${prefix}:${name}` : name, value]),
    childNodes: (node.content ?? node).childNodes.map(fromParse5),
  };
}

/** parse5's tree, in the shape of the markup view. */
export function parse5Tree(input, { context, scripting = false } = {}) {
  const options = { scriptingEnabled: scripting };
  if (context === undefined) return fromParse5(parse(input, options));
  const element = defaultTreeAdapter.createElement(context.name ?? context, context.namespace ?? HTML, []);
  return fromParse5(parseFragment(element, input, options));
}
