// Builds and renders a table of 1,000 rows. Both libraries do the same work: from records to one string.
const records = Array.from({ length: 1000 }, (_, index) => ({
  id: index,
  name: index % 10 === 0 ? `Nuts & bolts <M${index}>` : `Part number ${index}`,
  note: "Kept in the north warehouse, second aisle",
  price: ((index * 37) % 1000) / 10,
}));

const HEADINGS = ["No.", "Name", "Note", "Price", "In stock"];

/** Reading a character makes the engine join the string, a cost that would otherwise be left to its user. */
function finished(text) {
  text.charCodeAt(text.length >> 1);
  return text;
}

export async function tagwright() {
  const { tags } = await import("tagwright/build");
  const { a, input, table, tbody, td, th, thead, tr } = tags;
  const row = ({ id, name, note, price }) =>
    tr(
      { class: id % 2 ? "odd" : "even", "data-id": id },
      td(id),
      td(a({ href: `/parts/${id}` }, name)),
      td(note),
      td({ class: "price" }, price),
      td(input({ type: "checkbox", checked: id % 3 === 0 })),
    );
  return () => finished(String(table(thead(tr(HEADINGS.map((text) => th(text)))), tbody(records.map(row)))));
}

export async function preact() {
  const { h } = await import("preact");
  const { renderToString } = await import("preact-render-to-string");
  const row = ({ id, name, note, price }) =>
    h(
      "tr",
      { class: id % 2 ? "odd" : "even", "data-id": id },
      h("td", null, id),
      h("td", null, h("a", { href: `/parts/${id}` }, name)),
      h("td", null, note),
      h("td", { class: "price" }, price),
      h("td", null, h("input", { type: "checkbox", checked: id % 3 === 0 })),
    );
  const head = () => h("thead", null, h("tr", null, ...HEADINGS.map((text) => h("th", null, text))));
  return () => finished(renderToString(h("table", null, head(), h("tbody", null, records.map(row)))));
}
