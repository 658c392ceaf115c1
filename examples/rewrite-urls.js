// Moves a site to a new address. Only the changed URLs differ afterwards: quotes, white space, omitted tags
// and each file's encoding stay as they were.
//
//   node examples/rewrite-urls.js FOLDER http://old.example.com/ https://example.com/
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { readDocument, writeDocument } from "tagwright/node";

const URL_ATTRIBUTES = ["href", "src", "action", "poster", "cite"];

const [folder, from, to] = process.argv.slice(2);
if (to === undefined) {
  console.error("usage: rewrite-urls.js FOLDER OLD-PREFIX NEW-PREFIX");
  process.exit(2);
}

for (const name of await readdir(folder, { recursive: true })) {
  if (!/\.html?$/i.test(name)) continue;
  const path = join(folder, name);
  const doc = await readDocument(path);
  let changes = 0;
  for (const attribute of URL_ATTRIBUTES) {
    for (const element of doc.querySelectorAll(`[${attribute}]`)) {
      const url = element.getAttribute(attribute);
      if (!url.startsWith(from)) continue;
      doc.setAttribute(element, attribute, to + url.slice(from.length));
      changes++;
    }
  }
  if (changes === 0) continue;
  await writeDocument(path, doc);
  console.log(`${name}: ${changes} changed`);
}
