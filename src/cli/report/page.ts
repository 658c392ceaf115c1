import { createHash } from "node:crypto";
import type { HTMLDocument } from "../../document/index.js";
import type { Diagnostic, ParserOptions } from "../../parser/index.js";
import { plural } from "../terminal.js";
import { asProse, asText } from "./markup.js";
import { Model } from "./model.js";
import { SCRIPT } from "./script.js";
import { renderSource } from "./source-pane.js";
import { STYLE } from "./style.js";
import { renderTree } from "./tree-pane.js";

/** One self-contained page about a document. The document is only ever text in it, and it may load nothing. */
export function renderReport(document: HTMLDocument, name: string, options: ParserOptions): string {
  const model = new Model(document, options);
  const { rows, impliedTags, repairs } = model;
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const elements = rows.filter((row) => row.node.type === "element").length;
  const facts = [document.dtd.name, document.encoding ?? "utf-8", plural(elements, "element")];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asText(name)} · Tagwright</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>${asText(name)}</h1>
<p>${facts.map(asText).join(" · ")}</p>
<label><input type="checkbox" id="ghosts" checked> <span class="ghost" data-text="${plural(impliedTags.length, "implied tag")}"></span></label>
</header>
<main>
<section><h2>Source</h2><div id="source" class="pane" tabindex="0">${renderSource(model)}</div></section>
<section><h2>Tree</h2><div id="tree" class="pane" role="tree" aria-label="Tree" tabindex="0">${renderTree(model)}</div></section>
</main>
<p id="note" aria-live="polite">Click in the source or the tree to find the same node in the other, and to see how it came about.</p>
<footer>
<h2>${repairs.length === 0 ? "Nothing needed repair" : plural(repairs.length, "repair")}</h2>
<div id="repairs">${repairs.map(renderRepair).join("")}</div>
</footer>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

function renderRepair({ line, column, message, code }: Diagnostic, index: number): string {
  return (
    `<button type="button" data-repair="${index}"><span class="pin" data-text="${index + 1}"></span>` +
    `<span class="place">${line}:${column}</span><span class="message">${asProse(message)}</span>` +
    `<span class="code">${asText(code)}</span></button>`
  );
}
