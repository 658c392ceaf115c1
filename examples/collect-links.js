// Prints the address and the text of each link in a page, streaming, so that its size does not matter.
//
//   node examples/collect-links.js examples/messy.html https://example.com/
import { createReadStream } from "node:fs";
import { streamEvents } from "tagwright";

const [file, base] = process.argv.slice(2);
if (file === undefined) {
  console.error("usage: collect-links.js FILE [BASE-URL]");
  process.exit(2);
}

let link = null;
for await (const event of streamEvents(createReadStream(file), { whitespace: "collapse" })) {
  // An implied `a` continues a link that was left open, and is no new one.
  if (event.type === "startTag" && event.name === "a" && !event.implied && event.attributes.has("href")) {
    link = { href: event.attributes.get("href"), text: "", serial: event.serial };
  } else if (event.type === "text" && link !== null) {
    link.text += event.text;
  } else if (event.type === "endTag" && event.serial === link?.serial) {
    console.log(`${URL.parse(link.href, base) ?? link.href}\t${link.text.trim()}`);
    link = null;
  }
}
