// Reads real templates with the lexer or parser of their own engine, since they need a whole site to be rendered.
// Each reader gives, for each file, the pieces of its code and a tree of its markup with all branches, or an error.

import { createRequire } from "node:module";
import { runScript } from "./programs.js";
import { element, treeOfPage } from "./trees.js";

const require = createRequire(import.meta.url);

const withTree = ({ html, code, error }) => (error ? { error } : { code, tree: treeOfPage(html) });

const each = (read) => (sources) =>
  sources.map((source) => {
    try {
      return read(source);
    } catch (error) {
      return { error: String(error.message) };
    }
  });

/** Collects markup and code. */
function parted(visit) {
  const parts = { html: "", code: [] };
  visit((text, isMarkup) => {
    if (isMarkup) parts.html += text;
    else parts.code.push(text);
  });
  return withTree(parts);
}

const nunjucks = (source) =>
  parted((add) => {
    const { lexer } = require("nunjucks");
    const tokens = lexer.lex(source);
    for (let token = tokens.nextToken(); token; token = tokens.nextToken()) {
      add(token.value, token.type === lexer.TOKEN_DATA);
    }
  });

const ejs = (source) =>
  parted((add) => {
    const { Template } = require("ejs");
    let inCode = false;
    for (const piece of new Template(source, {}).parseTemplateText()) {
      inCode ||= piece.startsWith("<%");
      add(piece, !inCode);
      inCode &&= !piece.endsWith("%>");
    }
  });

const handlebars = (source) =>
  parted((add) => {
    const visit = ({ program, inverse, body, ...node }) => {
      if (node.type === "ContentStatement") return add(node.original, true);
      add(JSON.stringify(node, (key, value) => (key === "loc" ? undefined : value)));
      for (const child of body ?? [program, inverse]) if (child) visit(child);
    };
    visit(require("handlebars").parse(source));
  });

function vue(source) {
  const { descriptor, errors } = require("vue/compiler-sfc").parse(source, { sourceMap: false });
  if (errors.length > 0) throw errors[0];
  const convert = ({ tag, props, children, loc }) => {
    if (tag === undefined) return loc.source;
    const attributes = props.map((prop) => [
      prop.rawName ?? prop.name,
      prop.value?.content ?? prop.exp?.content,
    ]);
    return element(tag, Object.fromEntries(attributes), children.map(convert));
  };
  const { template, script, scriptSetup, styles } = descriptor;
  const code = [script, scriptSetup, ...styles].map((block) => block?.content);
  return { code, tree: element("#file", {}, template?.ast.children.map(convert)) };
}

function svelte(source) {
  const textOf = (node) => node && source.slice(node.start, node.end);
  const convert = (node) => {
    const fragments = Object.values(node).filter((value) => value?.type === "Fragment");
    if (fragments.length === 0) return textOf(node);
    const attributes = (node.attributes ?? []).map((each) =>
      each.value?.length === 1 && each.value[0].type === "Text"
        ? [each.name, each.value[0].data]
        : [textOf(each)],
    );
    const children = fragments.flatMap(({ nodes }) => nodes.map(convert));
    if (node.attributes) return element(node.name, Object.fromEntries(attributes), children);
    return element(node.type, { code: textOf(node.test ?? node.expression) }, children);
  };
  const { fragment, instance, module, css } = require("svelte/compiler").parse(source, { modern: true });
  return {
    code: [instance, module, css].map(textOf),
    tree: element("#file", {}, fragment.nodes.map(convert)),
  };
}

export const readers = {
  django: (sources) => runScript("lex.py", sources).map(withTree),
  php: (sources) => runScript("lex.php", sources).map(withTree),
  nunjucks: each(nunjucks),
  ejs: each(ejs),
  handlebars: each(handlebars),
  vue: each(vue),
  svelte: each(svelte),
};
