// Replaces a phrase wherever a reader would see it, even if tags or line breaks run through it in the source,
// and writes the page to standard output.
//
//   node examples/replace-phrase.js examples/messy.html "Old Town Quay" "New Pier"
import { readDocument } from "tagwright/node";

const [file, phrase, replacement] = process.argv.slice(2);
if (replacement === undefined) {
  console.error("usage: replace-phrase.js FILE PHRASE REPLACEMENT");
  process.exit(2);
}

const doc = await readDocument(file);
// From the last match to the first, so that the offsets of those still to come stay right.
for (const { offset, length } of [...doc.findAllText(phrase)].reverse()) {
  doc.replace(offset, length, replacement);
}
process.stdout.write(doc.toBytes());
