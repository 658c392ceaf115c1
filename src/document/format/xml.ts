import type { MarkupElement } from "../elements/element.js";
import { siblings } from "../model/cursor.js";
import { htmlNameOf, isHTMLDocument } from "../model/html.js";
import { type NodeReader, traverse } from "../model/traversal.js";
import type { DoctypeNode, MarkupNode, ParentNode, TextNode } from "../nodes/node.js";
import { redeclared } from "./declarations.js";
import { escaperForXML } from "./escaping.js";
import { withSections } from "./sections.js";
import { legalName, legalText, Namespaces, type QualifiedName, qualify } from "./xml-names.js";

/** Goes around a whole document whose top level is not a single element. */
const WRAPPER = "document";

const PUBLIC_ID = /^[-a-zA-Z0-9 \r\n'()+,./:=?;!*#@$_%]*$/;

/** Well-formed XML with its namespaces declared. Of a fragment, it is fit to be the content of an element. */
export function toXML(root: ParentNode): string {
  const whole = root.type === "document" && !root.isFragment;
  const single = whole && hasSingleRoot(siblings(root.firstChild));
  const writer = new XMLWriter(single);
  traverse(root, writer);
  return whole && !single ? `<${WRAPPER}>${writer.xml}</${WRAPPER}>` : writer.xml;
}

function hasSingleRoot(nodes: readonly MarkupNode[]): boolean {
  const content = nodes.filter(
    (node) => node.type === "element" || (node.type === "text" && /[^ \t\n]/.test(node.text)),
  );
  return content.length === 1 && content[0].type === "element";
}

class XMLWriter implements NodeReader {
  xml = "";
  readonly #escaper = escaperForXML();
  readonly #namespaces = new Namespaces();
  readonly #endTags: string[] = [];
  #takesDoctype: boolean;

  constructor(takesDoctype: boolean) {
    this.#takesDoctype = takesDoctype;
  }

  enter(node: MarkupNode): boolean {
    if (node.type === "element") this.#open(node);
    else if (node.type === "text") this.xml += this.#text(node);
    else if (node.type === "comment") this.xml += comment(node.text);
    else if (node.type === "instruction") this.xml += instruction(node.text);
    else if (this.#takesDoctype) this.xml += doctype(node);
    if (node.type === "element" || node.type === "doctype") this.#takesDoctype = false;
    return true;
  }

  leave(): void {
    this.xml += this.#endTags.pop();
    this.#namespaces.leave();
  }

  #text(node: TextNode): string {
    const escaped = (text: string): string => this.#escaper.text(legalText(text));
    return withSections(node, escaped, legalText) ?? escaped(node.text);
  }

  #open(element: MarkupElement): void {
    const namespaces = this.#namespaces;
    const name = nameOf(element);
    namespaces.enter();
    const attributes = this.#declareNamespaces(element);
    for (const { prefix } of [name, ...attributes.keys()]) namespaces.require(prefix);
    let tag = `<${spell(name)}`;
    for (const [prefix, uri] of namespaces.own)
      tag += this.#attribute(prefix ? `xmlns:${prefix}` : "xmlns", uri);
    const taken = new Map<string, number>();
    for (const [{ prefix, local }, value] of attributes) {
      const uri = prefix === "" ? "" : namespaces.uriOf(prefix);
      tag += this.#attribute(spell({ prefix, local: unique(local, `${uri} `, taken) }), value);
    }
    // `<script/>` would not end the element if the result were read as HTML.
    const selfClosing =
      element.firstChild === null && (element.kind.type.empty || htmlNameOf(element) === "");
    this.xml += tag + (selfClosing ? "/>" : ">");
    this.#endTags.push(selfClosing ? "" : `</${spell(name)}>`);
  }

  /** Takes in the element's namespace and its `xmlns` attributes, and gives the other attributes. */
  #declareNamespaces(element: MarkupElement): Map<QualifiedName, string> {
    const namespaces = this.#namespaces;
    const { namespace } = element;
    const others = new Map<QualifiedName, string>();
    const { prefix } = element.kind.type;
    if (namespace !== "" && namespace !== namespaces.uriOf(prefix)) namespaces.declare(prefix, namespace);
    // The result is to be stored as UTF-8, whatever the page declared.
    const declarations = redeclared(element, "utf-8");
    for (const [written, value] of element.attributes) {
      const name = qualify(written);
      if (name.prefix === "xmlns") namespaces.declare(name.local, value);
      else if (written !== "xmlns") others.set(name, declarations.get(written) ?? value);
      else if (namespace === "" || element.tree.syntax.declaresNamespaces) {
        namespaces.declare("", value);
      }
    }
    // An element that is written alone takes along what its ancestors declare.
    if (this.#endTags.length === 0 && element.tree.syntax.declaresNamespaces) {
      for (const [name, uri] of element.tree.lookups.namespaces.inScope(element))
        namespaces.declare(name, uri);
    }
    return others;
  }

  #attribute(name: string, value: string): string {
    return ` ${name}="${this.#escaper.value(legalText(value))}"`;
  }
}

/** XHTML is in lower case, however HTML's DTD declares it. A prefix is spelled as its `xmlns` attribute is. */
function nameOf(element: MarkupElement): QualifiedName {
  const { prefix, local } = qualify(element.name.replace(/^xmlns:/, "xmlns_"));
  return { prefix, local: htmlNameOf(element) === "" ? element.kind.type.dtd.spellName(local) : local };
}

function spell({ prefix, local }: QualifiedName): string {
  return prefix === "" ? local : `${prefix}:${local}`;
}

/** Two names can become one, by repair or through two prefixes for one namespace. The later gets a number. */
function unique(name: string, space: string, taken: Map<string, number>): string {
  let count = taken.get(space + name) ?? 0;
  let free = name;
  while (taken.has(space + free)) free = `${name}_${++count}`;
  taken.set(space + free, 0).set(space + name, count);
  return free;
}

function comment(text: string): string {
  return `<!--${legalText(text).replace(/-(?=-|$)/g, "- ")}-->`;
}

/** The XML declaration is left out: what it says of the encoding need not be true of the result. */
function instruction(text: string): string {
  const [target] = text.split(/[ \t\r\n]/, 1);
  if (target.toLowerCase() === "xml") return "";
  return target === legalName(target)
    ? `<?${legalText(text).replaceAll("?>", "? >")}?>`
    : comment(`?${text}`);
}

/** Only an XML DTD is named, since an XML parser might try to read it. */
function doctype({ name, publicId, systemId, document }: DoctypeNode): string {
  const isXML = document.dtd.syntax === "xml";
  if (name !== legalName(name) || !(isXML || isHTMLDocument(document))) return "";
  if (!isXML || !/^[ !#-~]+$/.test(systemId) || !PUBLIC_ID.test(publicId)) return `<!DOCTYPE ${name}>`;
  return `<!DOCTYPE ${name} ${publicId === "" ? "SYSTEM" : `PUBLIC "${publicId}"`} "${systemId}">`;
}
