import fc from "fast-check";
import { expect, it } from "vitest";
import { HTMLDocument } from "../../src/index.js";
import { pathOf, xpath } from "../../src/xpath/index.js";
import { nodesOf } from "../support/documents.js";
import { pages } from "../support/pages.js";
import { runs } from "../support/runs.js";
import { soup } from "../support/soup.js";
import { xmlDocument } from "./xml-documents.js";

function expectPathsToFind(doc) {
  const nodes = [doc, ...nodesOf(doc)];
  for (const node of nodes) {
    const path = pathOf(node);
    for (const asked of [doc, nodes.at(-1)]) {
      const found = xpath(asked, path);
      if (found.length !== 1 || found[0] !== node) expect.fail(`${path} finds ${found.map(pathOf)}`);
    }
  }
  return nodes.length;
}

const AWKWARD = [
  ...[
    "<text>",
    "<node>",
    "<or>",
    "<div>",
    "<o:p>",
    "<O:P>",
    "<a:b:c>",
    "<svg:a>",
    "<a'b>",
    '<a"b>',
    "<a[1]>",
    "<a𐐀>",
  ],
  ...[
    "<é>",
    "<aÉ>",
    "<Button>",
    "<My-Part>",
    "<my-part>",
    "<template>",
    "{{ a }}",
    "{% if a %}",
    "<h{{ n }}>",
    "<?php a ?>",
  ],
];

it("pathOf finds just its node, in soup under any DTD", () => {
  const dtd = fc.constantFrom("html5", "html5", "html401-transitional", "jinja", "php", "vue", "svelte");
  fc.assert(
    fc.property(soup(AWKWARD), dtd, fc.boolean(), (text, dtd, fragment) => {
      expectPathsToFind(HTMLDocument.parse(text, { dtd, fragment }));
    }),
    runs(200),
  );
});

it("pathOf finds just its node, in XML whose prefixes change their meaning or have none", () => {
  const undeclared = xmlDocument.map((text) => text.replace(/ xmlns:q="[^"]*"/, ""));
  fc.assert(
    fc.property(fc.oneof(xmlDocument, undeclared), fc.constantFrom("xml", "xhtml"), (text, dtd) => {
      expectPathsToFind(HTMLDocument.parse(text, { dtd }));
    }),
    runs(150),
  );
});

it("pathOf finds just its node, in real pages", () => {
  for (const { text } of pages.filter((_, index) => index % 100 === 0)) {
    expect(expectPathsToFind(HTMLDocument.parse(text()))).toBeGreaterThan(100);
  }
});
