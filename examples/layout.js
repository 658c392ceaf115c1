// Writes a page with a table of records. Layouts and components are plain functions.
//   node examples/layout.js > stock.html
import { html, indent, tags } from "tagwright/build";

const { a, h1, p, table, tbody, td, th, thead, tr } = tags;

const layout = ({ title }, ...content) => html`<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <title>${title}</title>
    <style>th, td { padding: 0.25em 1em; text-align: left }</style>
  </head>
  <body><main>${h1(title)}${content}</main></body>
</html>`;

/** `columns` maps each heading to the function that gives a record's cell. */
function dataTable(records, columns) {
  const headings = Object.keys(columns).map((heading) => th({ scope: "col" }, heading));
  const row = (record) => tr(Object.values(columns).map((cell) => td(cell(record))));
  return table(thead(tr(headings)), tbody(records.map(row)));
}

const parts = [
  { id: 1, name: "Nuts & bolts", count: 120 },
  { id: 2, name: 'Hinge, 3" <brass>', count: 0 },
];

const page = layout(
  { title: "Parts in stock" },
  dataTable(parts, {
    Part: ({ id, name }) => a({ href: `/parts/${id}` }, name),
    Count: ({ count }) => count,
  }),
  parts.some(({ count }) => count === 0) && p("Some parts have run out."),
);

console.log(indent(page).trimEnd());
