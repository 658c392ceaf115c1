// XML beside saxes and fast-xml-parser, on the schemas, catalogs and drawings that the tests read too.
import { XMLParser } from "fast-xml-parser";
import { SaxesParser } from "saxes";
import { HTMLDocument, parse } from "../dist/bundle/index.js";
import { contest, inProcess, table, wantsRow, warmTime } from "./measure.js";

/** Every job reads each name, attribute and text, and gives their total length. */
const JOBS = {
  "callbacks: tagwright"(text) {
    let sum = 0;
    const callback = {
      handleStartTag(tag) {
        sum += tag.name.length;
        for (const [name, value] of tag.attributes) sum += name.length + value.length;
      },
      handleEndTag: (tag) => (sum += tag.name.length),
      handleText: (text) => (sum += text.length),
    };
    parse(text, callback, { dtd: "xml" });
    return sum;
  },
  "callbacks: saxes"(text) {
    let sum = 0;
    // Its fastest set-up resolves no namespaces, where Tagwright does.
    const parser = new SaxesParser({ xmlns: false, position: false });
    parser.on("opentag", ({ name, attributes }) => {
      sum += name.length;
      for (const key in attributes) sum += key.length + attributes[key].length;
    });
    parser.on("closetag", ({ name }) => (sum += name.length));
    parser.on("text", (text) => (sum += text.length));
    parser.on("cdata", (text) => (sum += text.length));
    parser.write(text).close();
    return sum;
  },
  "tree: tagwright"(text) {
    let sum = 0;
    HTMLDocument.parse(text, { dtd: "xml" }).walk({
      enter(node) {
        if (node.type === "text") sum += node.text.length;
        if (node.type !== "element") return;
        sum += node.name.length;
        for (const [name, value] of node.attributes) sum += name.length + value.length;
      },
    });
    return sum;
  },
  "tree: fast-xml-parser"(text) {
    const options = { ignoreAttributes: false, parseTagValue: false, trimValues: false, preserveOrder: true };
    return lengthIn(new XMLParser(options).parse(text));
  },
};

function lengthIn(value) {
  if (typeof value === "string") return value.length;
  let sum = 0;
  for (const key in value) sum += key.length + lengthIn(value[key]);
  return sum;
}

function feed() {
  const item = (n) =>
    `  <item id="i${n}">\n    <title>Item ${n} &amp; more</title>\n    <link>https://example.org/${n}</link>\n` +
    `    <dc:creator>Author ${n % 40}</dc:creator>\n    <description>${"Some words of text. ".repeat(n % 9)}</description>\n  </item>\n`;
  const items = Array.from({ length: 12_000 }, (_, n) => item(n)).join("");
  return [`<?xml version="1.0"?>\n<rss xmlns:dc="http://purl.org/dc/elements/1.1/">\n${items}</rss>`];
}

async function real() {
  const { realFiles } = await (await import("./support.js")).support("real-xml");
  // Neither peer reads an internal subset whole.
  return realFiles
    .map(({ bytes }) => bytes.toString())
    .filter((text) => text !== "" && !text.includes("<!DOCTYPE"));
}

const INPUTS = { "real files": real, "a generated feed": feed };

export async function speedOf(job, input) {
  // A string that is decoded from bytes is flat, as a user's would be.
  const texts = (await INPUTS[input]()).map((text) => Buffer.from(text).toString());
  const size = texts.reduce((sum, text) => sum + text.length, 0);
  return size / 1000 / (await warmTime(() => texts.map(JOBS[job])));
}

export function report() {
  const rows = [];
  for (const [kind, peer] of [
    ["callbacks", "saxes"],
    ["tree", "fast-xml-parser"],
  ]) {
    for (const input of Object.keys(INPUTS)) {
      if (!wantsRow(`${kind}, ${input}`)) continue;
      const measure = (library) => inProcess(import.meta.url, "speedOf", [`${kind}: ${library}`, input]);
      const speeds = contest(["tagwright", peer], measure);
      rows.push([`${kind}, ${input}`, speeds.tagwright, peer, speeds[peer], speeds.tagwright / speeds[peer]]);
    }
  }
  table("XML, MB/s", ["job", "Tagwright", "peer", "its speed", "ratio"], rows);
}
