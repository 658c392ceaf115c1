import type { MarkupElement, MarkupNode } from "../../document/index.js";
import { asText, shortened } from "./markup.js";
import type { Model, Row } from "./model.js";

/** The tree as a flat list of rows, since a browser would not nest them as deeply as a document may go. */
export function renderTree(model: Model): string {
  return model.rows.map((row, index) => renderRow(model, row, index)).join("");
}

function renderRow(model: Model, { node, depth, repairs }: Row, index: number): string {
  const expanded = model.rows[index + 1]?.depth > depth ? ' aria-expanded="true"' : "";
  const pins = repairs.map(
    (repair) => `<span class="pin" data-repair="${repair}" data-text="${repair + 1}"></span>`,
  );
  return (
    `<div role="treeitem" id="row-${index}" data-row="${index}" aria-level="${depth + 1}"${expanded}` +
    ` style="--depth:${depth}" data-note="${asText(noteOn(model, node))}">` +
    `<span class="twisty"></span><span class="label">${labelOf(model, node)}</span>${pins.join("")}</div>`
  );
}

function labelOf(model: Model, node: MarkupNode): string {
  if (node.type === "text") return asText(shortened(node.text, 120).trim());
  if (node.type === "doctype") return `<span class="comment">doctype ${asText(node.name)}</span>`;
  if (node.type !== "element")
    return `<span class="comment">${node.type} ${asText(shortened(node.text, 80))}</span>`;
  const attributes = [...node.attributes].map(([name, value]) =>
    node.attributes.hasValue(name) ? ` ${name}="${shortened(value, 40)}"` : ` ${name}`,
  );
  const badge = node.implied ? "implied" : model.lacksEndTag(node) ? "end implied" : "";
  return (
    `<b class="${node.implied ? "implied" : "tag"}">${asText(node.name)}</b>` +
    `<span class="attributes">${asText(shortened(attributes.join(""), 100))}</span>` +
    (badge && ` <span class="badge">${badge}</span>`)
  );
}

/** What the report says of a node when it is selected. */
function noteOn(model: Model, node: MarkupNode): string {
  const { line, column } = node.sourceRange;
  if (node.type !== "element")
    return `${node.type[0].toUpperCase()}${node.type.slice(1)} at ${line}:${column}.`;
  return `${startNote(model, node)} ${endNote(model, node)}`.trim();
}

function startNote(model: Model, element: MarkupElement): string {
  const { line, column, start } = element.sourceRange;
  const tag = `\`<${element.name}>\``;
  if (!element.implied) return `${tag} starts at ${line}:${column}.`;
  return `${tag} is not in the source. It is implied at ${line}:${column}, ${placeOf(model, start)}${reasonFor(element)}.`;
}

function reasonFor({ kind, firstChild, endTagRange }: MarkupElement): string {
  if (kind.type.reopens) return ", to carry on the formatting of an earlier one that was closed too soon";
  if (firstChild !== null) return ", which belongs inside one";
  return endTagRange === null ? ", since the grammar requires one" : ", which has no start tag";
}

function endNote(model: Model, element: MarkupElement): string {
  const range = element.endTagRange;
  if (range !== null) return `It ends with its end tag at ${range.line}:${range.column}.`;
  if (!model.lacksEndTag(element)) return "It is empty, and takes no end tag.";
  const { endLine, endColumn, end } = element.sourceRange;
  const optional = model.document.dtd.getElement(element.name, element.namespace)?.omitEnd;
  const verdict = optional ? ", as the grammar allows" : "";
  return `Its end tag is implied at ${endLine}:${endColumn}, ${placeOf(model, end)}${verdict}.`;
}

/** Names a place by what comes next in the source. */
function placeOf({ source }: Model, offset: number): string {
  if (offset === source.length) return "at the end of the input";
  const [next] = /^<[^\s>`]*>?|^[^<`]*/.exec(source.slice(offset, offset + 40)) ?? [""];
  if (next.startsWith("<")) return `before \`${next.endsWith(">") ? next : `${next} …>`}\``;
  return next.trim() === "" ? "before white space" : `before the text “${shortened(next, 20).trim()}”`;
}
